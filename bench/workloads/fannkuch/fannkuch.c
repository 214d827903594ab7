#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

static int64_t n, most, total;

static void swap(int64_t *stack, int64_t i, int64_t j) {
  int64_t upper = stack[i];
  stack[i] = stack[j];
  stack[j] = upper;
}

static int64_t flips(const int64_t *order) {
  int64_t stack[n], done = 0;
  for (int64_t i = 0; i < n; i++) stack[i] = order[i];
  for (; stack[0] != 0; done++)
    for (int64_t i = 0, j = stack[0]; i < j; i++, j--) swap(stack, i, j);
  return done;
}

static void visit(int64_t *stack, int64_t depth) {
  if (depth == n - 1) {
    int64_t needed = flips(stack);
    if (needed > most) most = needed;
    total += needed;
    return;
  }
  for (int64_t i = depth; i < n; i++) {
    swap(stack, depth, i);
    visit(stack, depth + 1);
    swap(stack, depth, i);
  }
}

int main(int argc, char **argv) {
  n = atoll(argv[1]);
  int64_t stack[n];
  for (int64_t i = 0; i < n; i++) stack[i] = i;
  visit(stack, 0);
  printf("(%" PRId64 ", %" PRId64 ")\n", most, total);
}
