// Twice the area of the convex hull of n points in a disc, found by gift wrapping.
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
  long x, y;
} Point;

static long cross(Point origin, Point a, Point b) {
  return (a.x - origin.x) * (b.y - origin.y) - (a.y - origin.y) * (b.x - origin.x);
}

static bool same(Point a, Point b) { return a.x == b.x && a.y == b.y; }

int main(int argc, char **argv) {
  long n = argc > 1 ? atol(argv[1]) : 3;
  Point *points = malloc(n * sizeof *points);
  for (long i = 0; i < n; i++) {
    double radius = 1000000 * sqrt((i + 0.5) / n);
    double angle = i * 2.399963;
    points[i] = (Point){lround(radius * cos(angle)), lround(radius * sin(angle))};
  }
  Point start = points[0];
  for (long i = 1; i < n; i++) {
    if (points[i].x < start.x || (points[i].x == start.x && points[i].y < start.y)) {
      start = points[i];
    }
  }
  long area = 0;
  Point corner = start;
  do {
    Point best = corner;
    for (long i = 0; i < n; i++) {
      if (same(best, corner) || cross(corner, best, points[i]) < 0) {
        best = points[i];
      }
    }
    area += cross(start, corner, best);
    corner = best;
  } while (!same(corner, start));
  printf("%ld\n", area);
  free(points);
  return 0;
}
