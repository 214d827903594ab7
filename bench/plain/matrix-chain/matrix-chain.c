// Finds the cheapest order in which to multiply a chain of n matrices, by dynamic programming.
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

static long seed = 42;

static long next_random(void) {
  seed = seed * 48271 % 2147483647;
  return seed;
}

int main(int argc, char **argv) {
  int n = argc > 1 ? atoi(argv[1]) : 10;
  long *dims = malloc((n + 1) * sizeof *dims);
  for (int i = 0; i <= n; i++) dims[i] = next_random() % 90 + 10;
  long(*cost)[n] = calloc(n, sizeof *cost);
  for (int span = 1; span < n; span++) {
    for (int i = 0; i < n - span; i++) {
      int j = i + span;
      long best = LONG_MAX;
      for (int k = i; k < j; k++) {
        long split = cost[i][k] + cost[k + 1][j] + dims[i] * dims[k + 1] * dims[j + 1];
        if (split < best) best = split;
      }
      cost[i][j] = best;
    }
  }
  printf("%ld\n", cost[0][n - 1]);
}
