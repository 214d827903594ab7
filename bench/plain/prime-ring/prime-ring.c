// Counts, by backtracking, the rings of 1 to 2n in which each two neighbours add up to a prime.
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static long search(const bool *is_prime, bool *used, int length, int previous, int placed) {
  if (placed == length) {
    return is_prime[previous + 1];
  }
  long rings = 0;
  for (int next = 2; next <= length; next++) {
    if (!used[next] && is_prime[previous + next]) {
      used[next] = true;
      rings += search(is_prime, used, length, next, placed + 1);
      used[next] = false;
    }
  }
  return rings;
}

int main(int argc, char **argv) {
  int length = 2 * (argc > 1 ? atoi(argv[1]) : 1);
  bool *is_prime = calloc(2 * length + 1, sizeof *is_prime);
  bool *used = calloc(length + 1, sizeof *used);
  for (int k = 2; k <= 2 * length; k++) {
    int divisor = 2;
    while (k % divisor != 0) {
      divisor++;
    }
    is_prime[k] = divisor == k;
  }
  printf("%ld\n", search(is_prime, used, length, 1, 1));
  free(is_prime);
  free(used);
  return 0;
}
