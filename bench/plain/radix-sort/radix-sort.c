// Sorts n random numbers with a radix sort, a byte at a time, and prints a checksum.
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
  long *out = malloc(n * sizeof *out);
  for (int i = 0; i < n; i++) a[i] = next_random();
  for (int shift = 0; shift < 32; shift += 8) {
    int slots[257] = {0};
    for (int i = 0; i < n; i++) slots[(a[i] >> shift & 255) + 1]++;
    for (int d = 1; d < 257; d++) slots[d] += slots[d - 1];
    for (int i = 0; i < n; i++) out[slots[a[i] >> shift & 255]++] = a[i];
    long *spare = a;
    a = out;
    out = spare;
  }
  long total = 0;
  for (int i = 0; i < n; i++) total = (total * 31 + a[i]) % 1000000007;
  printf("%ld\n", total);
}
