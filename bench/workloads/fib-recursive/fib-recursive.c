#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

static int64_t fib(int64_t n, int64_t path) {
  int64_t left = path + n;
  return n < 2 ? path : fib(n - 1, left) + fib(n - 2, left + 1);
}

int main(int argc, char **argv) { printf("%" PRId64 "\n", fib(atoll(argv[1]), 1)); }
