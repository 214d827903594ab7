// Finds the Levenshtein distance of two random sequences of n letters, a row at a time.
#include <stdio.h>
#include <stdlib.h>

static long seed = 42;

static long next_random(void) {
  seed = seed * 48271 % 2147483647;
  return seed;
}

static int min(int a, int b) { return a < b ? a : b; }

int main(int argc, char **argv) {
  int n = argc > 1 ? atoi(argv[1]) : 10;
  int *letters = malloc(2 * n * sizeof *letters);
  for (int i = 0; i < 2 * n; i++) letters[i] = next_random() % 4;
  const int *a = letters;
  const int *b = letters + n;
  int *above = malloc((n + 1) * sizeof *above);
  int *row = malloc((n + 1) * sizeof *row);
  for (int j = 0; j <= n; j++) above[j] = j;
  for (int i = 1; i <= n; i++) {
    row[0] = i;
    for (int j = 1; j <= n; j++) {
      int change = above[j - 1] + (a[i - 1] != b[j - 1]);
      row[j] = min(change, min(above[j], row[j - 1]) + 1);
    }
    int *spare = above;
    above = row;
    row = spare;
  }
  printf("%d\n", above[n]);
}
