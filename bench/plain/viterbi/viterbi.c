// The cost of the likeliest path through a hidden Markov model of 24 states, for n observations.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { STATES = 24, SYMBOLS = 8 };

int main(int argc, char **argv) {
  long n = argc > 1 ? atol(argv[1]) : 1;
  double move[STATES][STATES];
  double emit[STATES][SYMBOLS];
  for (int state = 0; state < STATES; state++) {
    for (int to = 0; to < STATES; to++) {
      move[state][to] = log(2 + (state * 7 + to * 13) % 29);
    }
    for (int symbol = 0; symbol < SYMBOLS; symbol++) {
      emit[state][symbol] = log(2 + (state * 5 + symbol * 11) % 17);
    }
  }
  int *observed = malloc(n * sizeof *observed);
  for (long t = 0; t < n; t++) {
    observed[t] = t * t % 10007 % SYMBOLS;
  }
  double costs[STATES] = {0};
  for (long t = 0; t < n; t++) {
    double next[STATES];
    for (int to = 0; to < STATES; to++) {
      double cheapest = INFINITY;
      for (int from = 0; from < STATES; from++) {
        double cost = costs[from] + move[from][to];
        if (cost < cheapest) {
          cheapest = cost;
        }
      }
      next[to] = cheapest + emit[to][observed[t]];
    }
    memcpy(costs, next, sizeof costs);
  }
  double best = INFINITY;
  for (int state = 0; state < STATES; state++) {
    best = fmin(best, costs[state]);
  }
  printf("%ld\n", lround(best));
  free(observed);
  return 0;
}
