// Joins n random pairs of n items by union-find with path halving, and counts the groups.
#include <stdio.h>
#include <stdlib.h>

static long seed = 42;

static long next_random(void) {
  seed = seed * 48271 % 2147483647;
  return seed;
}

static int root(int *parent, int x) {
  while (parent[x] != x) {
    parent[x] = parent[parent[x]];
    x = parent[x];
  }
  return x;
}

int main(int argc, char **argv) {
  int n = argc > 1 ? atoi(argv[1]) : 10;
  int *parent = malloc(n * sizeof *parent);
  int *sizes = malloc(n * sizeof *sizes);
  for (int i = 0; i < n; i++) {
    parent[i] = i;
    sizes[i] = 1;
  }
  int groups = n;
  for (int i = 0; i < n; i++) {
    int a = root(parent, next_random() % n);
    int b = root(parent, next_random() % n);
    if (a == b) continue;
    int small = sizes[a] < sizes[b] ? a : b;
    int big = small == a ? b : a;
    parent[small] = big;
    sizes[big] += sizes[small];
    groups--;
  }
  printf("%d\n", groups);
}
