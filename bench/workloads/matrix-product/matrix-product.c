#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

static double **matrix(int64_t n) {
  double **rows = malloc(n * sizeof *rows);
  for (int64_t i = 0; i < n; i++) rows[i] = malloc(n * sizeof **rows);
  return rows;
}

int main(int argc, char **argv) {
  int64_t n = atoll(argv[1]);
  double **a = matrix(n), **b = matrix(n), **c = matrix(n), total = 0;
  for (int64_t i = 0; i < n; i++)
    for (int64_t j = 0; j < n; j++) a[i][j] = (i - j) / 7.0, b[i][j] = (i + 2 * j) / 9.0;
  for (int64_t i = 0; i < n; i++)
    for (int64_t j = 0; j < n; j++) {
      double entry = 0;
      for (int64_t k = 0; k < n; k++) entry += a[i][k] * b[k][j];
      c[i][j] = entry;
    }
  for (int64_t i = 0; i < n; i++) {
    double row = 0;
    for (int64_t j = 0; j < n; j++) row += c[i][j];
    total += row;
  }
  printf("%.1f\n", total);
}
