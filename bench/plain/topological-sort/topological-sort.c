// Orders a random acyclic graph of n nodes by Kahn's algorithm, and prints a checksum of the order.
#include <stdio.h>
#include <stdlib.h>

struct node {
  int count;
  int targets[3];
};

static long seed = 42;

static long next_random(void) {
  seed = seed * 48271 % 2147483647;
  return seed;
}

int main(int argc, char **argv) {
  int n = argc > 1 ? atoi(argv[1]) : 10;
  struct node *nodes = calloc(n, sizeof *nodes);
  int *degree = calloc(n, sizeof *degree);
  int *queue = malloc(n * sizeof *queue);
  for (int i = 0; i < n; i++) {
    for (int k = 0; k < 3; k++) {
      int j = i + next_random() % 1000 + 1;
      if (j < n) nodes[i].targets[nodes[i].count++] = j;
    }
  }
  for (int i = 0; i < n; i++)
    for (int k = 0; k < nodes[i].count; k++) degree[nodes[i].targets[k]]++;
  int tail = 0;
  for (int i = 0; i < n; i++)
    if (degree[i] == 0) queue[tail++] = i;
  for (int head = 0; head < tail; head++) {
    const struct node *node = &nodes[queue[head]];
    for (int k = 0; k < node->count; k++)
      if (--degree[node->targets[k]] == 0) queue[tail++] = node->targets[k];
  }
  long total = 0;
  for (int i = 0; i < tail; i++) total = (total * 31 + queue[i]) % 1000000007;
  printf("%ld\n", total);
}
