#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static double a(int64_t i, int64_t j) { return 1.0 / ((i + j) * (i + j + 1) / 2 + i + 1); }

static void step(int64_t n, const double *v, double *between, double *result) {
  for (int64_t i = 0; i < n; i++) {
    double total = 0;
    for (int64_t j = 0; j < n; j++) total += a(i, j) * v[j];
    between[i] = total;
  }
  for (int64_t i = 0; i < n; i++) {
    double total = 0;
    for (int64_t j = 0; j < n; j++) total += a(j, i) * between[j];
    result[i] = total;
  }
}

int main(int argc, char **argv) {
  int64_t n = atoll(argv[1]);
  double *u = malloc(3 * n * sizeof *u), *w = u + n, *between = w + n, wu = 0, uu = 0;
  for (int64_t i = 0; i < n; i++) u[i] = 1;
  for (int round = 0; round < 19; round++) step(n, u, between, u);
  step(n, u, between, w);
  for (int64_t i = 0; i < n; i++) wu += w[i] * u[i], uu += u[i] * u[i];
  printf("%.9f\n", sqrt(wu / uu));
}
