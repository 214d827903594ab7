// Factors a symmetric n by n matrix as L times its transpose, and sums the entries of L.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv) {
  long n = argc > 1 ? atol(argv[1]) : 1;
  double(*matrix)[n] = calloc(n, sizeof *matrix);
  double(*low)[n] = calloc(n, sizeof *low);
  for (long i = 0; i < n; i++) {
    for (long j = 0; j < n; j++) {
      matrix[i][j] = i == j ? n : 1.0 / (1 + labs(i - j));
    }
  }
  for (long i = 0; i < n; i++) {
    for (long j = 0; j <= i; j++) {
      double dot = 0;
      for (long k = 0; k < j; k++) {
        dot += low[i][k] * low[j][k];
      }
      double rest = matrix[i][j] - dot;
      low[i][j] = i == j ? sqrt(rest) : rest / low[j][j];
    }
  }
  double total = 0;
  for (long i = 0; i < n; i++) {
    double row = 0;
    for (long j = 0; j < n; j++) {
      row += low[i][j];
    }
    total += row;
  }
  printf("%ld\n", lround(1000 * total));
  free(matrix);
  free(low);
  return 0;
}
