// Clusters n random points around 8 centres by 20 rounds of k-means, and sums the centres.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define K 8

struct point {
  double x;
  double y;
};

static long seed = 42;

static long next_random(void) {
  seed = seed * 48271 % 2147483647;
  return seed;
}

static int nearest(struct point p, const struct point *centres) {
  int best = 0;
  double least = INFINITY;
  for (int c = 0; c < K; c++) {
    double dx = p.x - centres[c].x;
    double dy = p.y - centres[c].y;
    double distance = dx * dx + dy * dy;
    if (distance < least) {
      least = distance;
      best = c;
    }
  }
  return best;
}

int main(int argc, char **argv) {
  int n = argc > 1 ? atoi(argv[1]) : 10;
  struct point *points = malloc(n * sizeof *points);
  for (int i = 0; i < n; i++) {
    long r = next_random();
    points[i] = (struct point){r % 1000 / 10.0, r / 1000 % 1000 / 10.0};
  }
  struct point centres[K];
  for (int c = 0; c < K; c++) centres[c] = points[c];
  for (int pass = 0; pass < 20; pass++) {
    struct point sums[K] = {{0, 0}};
    int members[K] = {0};
    for (int i = 0; i < n; i++) {
      int c = nearest(points[i], centres);
      sums[c].x += points[i].x;
      sums[c].y += points[i].y;
      members[c]++;
    }
    for (int c = 0; c < K; c++) {
      int count = members[c] > 0 ? members[c] : 1;
      centres[c] = (struct point){sums[c].x / count, sums[c].y / count};
    }
  }
  double total = 0;
  for (int c = 0; c < K; c++) total += centres[c].x + centres[c].y;
  printf("%ld\n", lround(1000 * total));
}
