// The sum of the shortest distances from node 0 in a graph of n nodes, by Bellman-Ford.
#include <stdio.h>
#include <stdlib.h>

#define FAR 1000000000

typedef struct {
  long from, to, weight;
} Edge;

int main(int argc, char **argv) {
  long n = argc > 1 ? atol(argv[1]) : 1;
  Edge *edges = malloc(4 * n * sizeof *edges);
  for (long i = 0; i < 4 * n; i++) {
    long from = i / 4;
    long to = i % 4 == 0 ? (from + 1) % n : (i * i * 31 + 7) % 1000003 % n;
    edges[i] = (Edge){from, to, 1 + i * 7919 % 97};
  }
  long *distance = malloc(n * sizeof *distance);
  for (long node = 0; node < n; node++) {
    distance[node] = FAR;
  }
  distance[0] = 0;
  for (long pass = 1; pass < n; pass++) {
    for (long i = 0; i < 4 * n; i++) {
      long through = distance[edges[i].from] + edges[i].weight;
      if (through < distance[edges[i].to]) {
        distance[edges[i].to] = through;
      }
    }
  }
  long total = 0;
  for (long node = 0; node < n; node++) {
    total += distance[node];
  }
  printf("%ld\n", total);
  free(edges);
  free(distance);
  return 0;
}
