// Simulates n customers who queue for two tellers, and prints the total plus the longest wait.
#include <stdio.h>
#include <stdlib.h>

struct bank {
  long clock;
  long free_a;
  long free_b;
  long waited;
  long longest;
};

static long seed = 42;

static long next_random(void) {
  seed = seed * 48271 % 2147483647;
  return seed;
}

static void serve(struct bank *bank) {
  bank->clock += next_random() % 20;
  long *teller = bank->free_a <= bank->free_b ? &bank->free_a : &bank->free_b;
  long start = bank->clock > *teller ? bank->clock : *teller;
  long wait = start - bank->clock;
  *teller = start + next_random() % 35;
  bank->waited += wait;
  if (wait > bank->longest) bank->longest = wait;
}

int main(int argc, char **argv) {
  int n = argc > 1 ? atoi(argv[1]) : 10;
  struct bank bank = {0, 0, 0, 0, 0};
  for (int i = 0; i < n; i++) serve(&bank);
  printf("%ld\n", bank.waited + bank.longest);
}
