// Counts by backtracking the rows of 1 to n that start with 1 and whose neighbours sum to primes.
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static long extend(int n, const bool *is_prime, bool *used, int previous, int placed) {
  if (placed == n) return 1;
  long rows = 0;
  for (int k = 2; k <= n; k++) {
    if (!used[k] && is_prime[previous + k]) {
      used[k] = true;
      rows += extend(n, is_prime, used, k, placed + 1);
      used[k] = false;
    }
  }
  return rows;
}

int main(int argc, char **argv) {
  int n = argc > 1 ? atoi(argv[1]) : 10;
  bool *is_prime = calloc(2 * n + 1, sizeof *is_prime);
  bool *used = calloc(n + 1, sizeof *used);
  for (int k = 2; k <= 2 * n; k++) {
    is_prime[k] = true;
    for (int d = 2; d < k; d++)
      if (k % d == 0) is_prime[k] = false;
  }
  printf("%ld\n", extend(n, is_prime, used, 1, 1));
}
