#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

// The twin of examples/fib.gg. Unsigned, because Ginger's ints wrap.
int main(int argc, char **argv) {
  uint64_t a = 0, b = 1;
  for (int64_t n = atoll(argv[1]); n != 0; n--) {
    uint64_t next = a + b;
    a = b;
    b = next;
  }
  printf("%" PRId64 "\n", (int64_t)a);
}
