// Solves n diagonally dominant linear equations by Gaussian elimination, and sums the solution.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv) {
  int n = argc > 1 ? atoi(argv[1]) : 10;
  double(*a)[n + 1] = malloc(n * sizeof *a);
  double *x = calloc(n, sizeof *x);
  for (long i = 0; i < n; i++) {
    for (long j = 0; j < n; j++)
      a[i][j] = (i * i * 31 + j * 17 + i * j) % 101 / 101.0 + (i == j ? n : 0);
    a[i][n] = 1000.0 * n;
  }
  for (int k = 0; k < n; k++) {
    for (int i = k + 1; i < n; i++) {
      double factor = a[i][k] / a[k][k];
      for (int j = k; j <= n; j++) a[i][j] -= factor * a[k][j];
    }
  }
  for (int i = n - 1; i >= 0; i--) {
    double known = 0;
    for (int j = i + 1; j < n; j++) known += a[i][j] * x[j];
    x[i] = (a[i][n] - known) / a[i][i];
  }
  double total = 0;
  for (int i = 0; i < n; i++) total += x[i];
  printf("%ld\n", lround(total));
}
