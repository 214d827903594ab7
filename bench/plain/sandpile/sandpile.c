// Topples an n by n sandpile, five grains to a cell, until it is stable, and counts the topplings.
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv) {
  long n = argc > 1 ? atol(argv[1]) : 1;
  long width = n + 2;
  long *grid = malloc(width * width * sizeof *grid);
  for (long cell = 0; cell < width * width; cell++) {
    grid[cell] = 5;
  }
  long total = 0;
  long topplings;
  do {
    topplings = 0;
    for (long y = 1; y <= n; y++) {
      for (long x = 1; x <= n; x++) {
        long cell = y * width + x;
        if (grid[cell] >= 4) {
          grid[cell] -= 4;
          grid[cell - 1]++;
          grid[cell + 1]++;
          grid[cell - width]++;
          grid[cell + width]++;
          topplings++;
        }
      }
    }
    total += topplings;
  } while (topplings != 0);
  printf("%ld\n", total);
  free(grid);
  return 0;
}
