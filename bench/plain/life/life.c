// Runs the game of life for n generations on a 64 by 64 torus, and counts the living cells.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SIDE 64

static long seed = 42;

static long next_random(void) {
  seed = seed * 48271 % 2147483647;
  return seed;
}

static int cell(int grid[SIDE][SIDE], int y, int x) {
  int up = (y + SIDE - 1) % SIDE;
  int down = (y + 1) % SIDE;
  int left = (x + SIDE - 1) % SIDE;
  int right = (x + 1) % SIDE;
  int around = grid[up][left] + grid[up][x] + grid[up][right] + grid[y][left] + grid[y][right] +
               grid[down][left] + grid[down][x] + grid[down][right];
  return around == 3 || (around == 2 && grid[y][x] == 1);
}

int main(int argc, char **argv) {
  int n = argc > 1 ? atoi(argv[1]) : 10;
  int grid[SIDE][SIDE];
  int fresh[SIDE][SIDE];
  for (int y = 0; y < SIDE; y++)
    for (int x = 0; x < SIDE; x++) grid[y][x] = next_random() % 3 == 0;
  for (int generation = 0; generation < n; generation++) {
    for (int y = 0; y < SIDE; y++)
      for (int x = 0; x < SIDE; x++) fresh[y][x] = cell(grid, y, x);
    memcpy(grid, fresh, sizeof grid);
  }
  int living = 0;
  for (int y = 0; y < SIDE; y++)
    for (int x = 0; x < SIDE; x++) living += grid[y][x];
  printf("%d\n", living);
}
