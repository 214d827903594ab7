// Steps the wave equation n times on a plucked string of 1000 points, and sums the squares.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define POINTS 1000

int main(int argc, char **argv) {
  int n = argc > 1 ? atoi(argv[1]) : 10;
  double *before = calloc(POINTS, sizeof *before);
  double *now = calloc(POINTS, sizeof *now);
  double *after = calloc(POINTS, sizeof *after);
  for (int i = 0; i < POINTS; i++) {
    now[i] = i < 300 ? i / 300.0 : (POINTS - 1 - i) / 699.0;
    before[i] = now[i];
  }
  for (int step = 0; step < n; step++) {
    for (int i = 1; i < POINTS - 1; i++)
      after[i] = 2 * now[i] - before[i] + 0.25 * (now[i - 1] - 2 * now[i] + now[i + 1]);
    double *spare = before;
    before = now;
    now = after;
    after = spare;
  }
  double total = 0;
  for (int i = 0; i < POINTS; i++) total += now[i] * now[i];
  printf("%ld\n", lround(1000 * total));
}
