// Walks Langton's ant for n steps on a 256 by 256 torus, and counts the black cells.
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

#define SIDE 256

struct ant {
  int x;
  int y;
  int dx;
  int dy;
};

static bool grid[SIDE][SIDE];

int main(int argc, char **argv) {
  int n = argc > 1 ? atoi(argv[1]) : 10;
  struct ant ant = {128, 128, 0, -1};
  for (int i = 0; i < n; i++) {
    bool black = grid[ant.y][ant.x];
    int dx = black ? ant.dy : -ant.dy;
    int dy = black ? -ant.dx : ant.dx;
    grid[ant.y][ant.x] = !black;
    ant = (struct ant){(ant.x + dx + SIDE) % SIDE, (ant.y + dy + SIDE) % SIDE, dx, dy};
  }
  int total = 0;
  for (int y = 0; y < SIDE; y++)
    for (int x = 0; x < SIDE; x++) total += grid[y][x];
  printf("%d\n", total);
}
