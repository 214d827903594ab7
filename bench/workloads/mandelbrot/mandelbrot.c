#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

static int stays_bounded(double cr, double ci) {
  double zr = 0.0, zi = 0.0;
  for (int64_t rounds = 100;; rounds--) {
    double zr2 = zr * zr, zi2 = zi * zi;
    if (zr2 + zi2 > 4.0) return 0;
    if (rounds == 0) return 1;
    zi = 2.0 * zr * zi + ci;
    zr = zr2 - zi2 + cr;
  }
}

int main(int argc, char **argv) {
  int64_t size = atoll(argv[1]), count = 0;
  for (int64_t y = 0; y < size; y++) {
    double ci = 2.0 * y / size - 1.0;
    for (int64_t x = 0; x < size; x++) count += stays_bounded(2.0 * x / size - 1.5, ci);
  }
  printf("%" PRId64 "\n", count);
}
