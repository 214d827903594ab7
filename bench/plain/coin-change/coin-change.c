// Counts the ways to pay n with coins of the first 100 square values, modulo a prime.
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv) {
  int n = argc > 1 ? atoi(argv[1]) : 10;
  long *ways = calloc(n + 1, sizeof *ways);
  ways[0] = 1;
  for (int k = 1; k <= 100; k++) {
    int coin = k * k;
    for (int i = coin; i <= n; i++) ways[i] = (ways[i] + ways[i - coin]) % 1000000007;
  }
  printf("%ld\n", ways[n]);
}
