// Counts the islands of a random n by n map, by flood fill with a stack.
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

struct point {
  int y;
  int x;
};

static long seed = 42;

static long next_random(void) {
  seed = seed * 48271 % 2147483647;
  return seed;
}

static void flood(bool *land, int n, struct point *stack, struct point start) {
  int top = 0;
  stack[top++] = start;
  while (top > 0) {
    struct point p = stack[--top];
    if (p.y < 0 || p.y >= n || p.x < 0 || p.x >= n || !land[p.y * n + p.x]) continue;
    land[p.y * n + p.x] = false;
    stack[top++] = (struct point){p.y, p.x + 1};
    stack[top++] = (struct point){p.y, p.x - 1};
    stack[top++] = (struct point){p.y + 1, p.x};
    stack[top++] = (struct point){p.y - 1, p.x};
  }
}

int main(int argc, char **argv) {
  int n = argc > 1 ? atoi(argv[1]) : 10;
  bool *land = malloc(n * n * sizeof *land);
  struct point *stack = malloc((3 * n * n + 1) * sizeof *stack);
  for (int i = 0; i < n * n; i++) land[i] = next_random() % 100 < 55;
  int islands = 0;
  for (int i = 0; i < n * n; i++) {
    if (land[i]) {
      flood(land, n, stack, (struct point){i / n, i % n});
      islands++;
    }
  }
  printf("%d\n", islands);
}
