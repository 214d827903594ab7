// Sums the shortest distances in a random graph of n nodes, by Dijkstra with a binary heap.
#include <stdio.h>
#include <stdlib.h>

#define FAR 1000000000

struct edge {
  int to;
  int weight;
};

struct entry {
  int dist;
  int node;
};

static struct entry *heap;
static int heap_size;

static long scramble(long k) { return (k + 1) * (k + 1) % 1000003 * 48271 + k; }

static void swap(int i, int j) {
  struct entry saved = heap[i];
  heap[i] = heap[j];
  heap[j] = saved;
}

static void push(struct entry entry) {
  int i = heap_size++;
  heap[i] = entry;
  for (; i > 0 && heap[i].dist < heap[(i - 1) / 2].dist; i = (i - 1) / 2) swap(i, (i - 1) / 2);
}

static struct entry pop(void) {
  struct entry least = heap[0];
  heap[0] = heap[--heap_size];
  int i = 0;
  while (2 * i + 1 < heap_size) {
    int child = 2 * i + 1;
    if (child + 1 < heap_size && heap[child + 1].dist < heap[child].dist) child++;
    if (heap[child].dist >= heap[i].dist) break;
    swap(i, child);
    i = child;
  }
  return least;
}

int main(int argc, char **argv) {
  int n = argc > 1 ? atoi(argv[1]) : 10;
  struct edge(*edges)[4] = malloc(n * sizeof *edges);
  int *dist = malloc(n * sizeof *dist);
  heap = malloc((4 * n + 1) * sizeof *heap);
  for (int i = 0; i < n; i++) {
    dist[i] = FAR;
    for (int k = 0; k < 4; k++) {
      long r = scramble(4 * i + k);
      edges[i][k] = (struct edge){r % n, r / 1000 % 100 + 1};
    }
  }
  dist[0] = 0;
  push((struct entry){0, 0});
  while (heap_size > 0) {
    struct entry nearest = pop();
    if (nearest.dist > dist[nearest.node]) continue;
    for (int k = 0; k < 4; k++) {
      struct edge edge = edges[nearest.node][k];
      if (nearest.dist + edge.weight < dist[edge.to]) {
        dist[edge.to] = nearest.dist + edge.weight;
        push((struct entry){dist[edge.to], edge.to});
      }
    }
  }
  long total = 0;
  for (int i = 0; i < n; i++)
    if (dist[i] < FAR) total += dist[i];
  printf("%ld\n", total);
}
