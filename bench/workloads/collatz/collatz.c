#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

static int64_t chain(int64_t n) {
  int64_t length = 1;
  for (; n != 1; length++) n = n % 2 == 0 ? n / 2 : 3 * n + 1;
  return length;
}

int main(int argc, char **argv) {
  int64_t limit = atoll(argv[1]), best = 1, best_length = 1;
  for (int64_t start = 1; start < limit; start++) {
    int64_t length = chain(start);
    if (length > best_length) {
      best = start;
      best_length = length;
    }
  }
  printf("(%" PRId64 ", %" PRId64 ")\n", best, best_length);
}
