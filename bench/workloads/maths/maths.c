#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static double sample(double x) {
  return exp(x) + log(x) + pow(x, 1.5 + x) + sin(9.0 * x) + cos(7.0 * x) + tan(x) + asin(x) +
         atan2(x, 0.3);
}

int main(int argc, char **argv) {
  int64_t size = atoll(argv[1]);
  double total = 0.0;
  for (int64_t i = 0; i < size; i++) total += sample((i + 0.5) / size);
  printf("%.0f\n", floor(total));
}
