#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

static int64_t c(int64_t n, int64_t k, int64_t path) {
  return k == 0 || k == n ? path : c(n - 1, k - 1, path + k) + c(n - 1, k, path + n);
}

int main(int argc, char **argv) {
  int64_t n = atoll(argv[1]);
  printf("%" PRId64 "\n", c(n, n / 2, 0));
}
