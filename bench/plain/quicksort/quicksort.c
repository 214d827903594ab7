// Sorts n random numbers in an array with quicksort, and prints a checksum.
#include <stdio.h>
#include <stdlib.h>

static long seed = 42;

static long next_random(void) {
  seed = seed * 48271 % 2147483647;
  return seed;
}

static void swap(long *a, int i, int j) {
  long saved = a[i];
  a[i] = a[j];
  a[j] = saved;
}

static void quicksort(long *a, int low, int high) {
  if (low >= high) return;
  long pivot = a[high];
  int store = low;
  for (int i = low; i < high; i++)
    if (a[i] < pivot) swap(a, store++, i);
  swap(a, store, high);
  quicksort(a, low, store - 1);
  quicksort(a, store + 1, high);
}

int main(int argc, char **argv) {
  int n = argc > 1 ? atoi(argv[1]) : 10;
  long *a = malloc(n * sizeof *a);
  for (int i = 0; i < n; i++) a[i] = next_random();
  quicksort(a, 0, n - 1);
  long total = 0;
  for (int i = 0; i < n; i++) total = (total * 31 + a[i]) % 1000000007;
  printf("%ld\n", total);
}
