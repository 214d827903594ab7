#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv) {
  int64_t n = atoll(argv[1]), capacity = 10000;
  int64_t *best = calloc(capacity + 1, sizeof *best);
  for (int64_t item = 0; item < n; item++) {
    int64_t weight = item * 37 % 101 + 1, value = item * 53 % 997 + 1;
    for (int64_t room = capacity; room >= weight; room--) {
      int64_t with = best[room - weight] + value;
      best[room] = best[room] >= with ? best[room] : with;
    }
  }
  printf("%" PRId64 "\n", best[capacity]);
}
