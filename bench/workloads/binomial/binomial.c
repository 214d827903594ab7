#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

static int64_t c(int64_t n, int64_t k) {
  return k == 0 || k == n ? 1 : c(n - 1, k - 1) + c(n - 1, k);
}

int main(int argc, char **argv) {
  int64_t n = atoll(argv[1]);
  printf("%" PRId64 "\n", c(n, n / 2));
}
