// Finds the length of the longest increasing subsequence of n random numbers, by binary search.
#include <stdio.h>
#include <stdlib.h>

static long seed = 42;

static long next_random(void) {
  seed = seed * 48271 % 2147483647;
  return seed;
}

static int lower_bound(const long *tails, long x, int low, int high) {
  while (low < high) {
    int middle = (low + high) / 2;
    if (tails[middle] < x) low = middle + 1;
    else high = middle;
  }
  return low;
}

int main(int argc, char **argv) {
  int n = argc > 1 ? atoi(argv[1]) : 10;
  long *tails = malloc(n * sizeof *tails);
  int length = 0;
  for (int k = 0; k < n; k++) {
    long x = next_random();
    int i = lower_bound(tails, x, 0, length);
    tails[i] = x;
    if (i == length) length++;
  }
  printf("%d\n", length);
}
