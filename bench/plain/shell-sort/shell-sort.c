// Sorts n random numbers in an array with Shell sort, and prints a checksum.
#include <stdio.h>
#include <stdlib.h>

static long seed = 42;

static long next_random(void) {
  seed = seed * 48271 % 2147483647;
  return seed;
}

int main(int argc, char **argv) {
  int n = argc > 1 ? atoi(argv[1]) : 10;
  long *a = malloc(n * sizeof *a);
  for (int i = 0; i < n; i++) a[i] = next_random();
  for (int gap = n / 2; gap > 0; gap = gap == 2 ? 1 : gap * 5 / 11) {
    for (int i = gap; i < n; i++) {
      long x = a[i];
      int j = i;
      for (; j >= gap && a[j - gap] > x; j -= gap) a[j] = a[j - gap];
      a[j] = x;
    }
  }
  long total = 0;
  for (int i = 0; i < n; i++) total = (total * 31 + a[i]) % 1000000007;
  printf("%ld\n", total);
}
