// Counts the inversions among n random numbers with a Fenwick tree.
#include <stdio.h>
#include <stdlib.h>

#define LIMIT 65536

static long tree[LIMIT + 1];
static long seed = 42;

static long next_random(void) {
  seed = seed * 48271 % 2147483647;
  return seed;
}

static void bump(int i) {
  for (; i <= LIMIT; i += i & -i) tree[i]++;
}

static long prefix(int i) {
  long total = 0;
  for (; i > 0; i -= i & -i) total += tree[i];
  return total;
}

int main(int argc, char **argv) {
  int n = argc > 1 ? atoi(argv[1]) : 10;
  long total = 0;
  for (int seen = 0; seen < n; seen++) {
    int x = next_random() % LIMIT + 1;
    total += seen - prefix(x);
    bump(x);
  }
  printf("%ld\n", total);
}
