# Runs the game of life for n generations on a 64 by 64 torus, and counts the living cells.
import sys

SIDE = 64
seed = 42


def next_random():
    global seed
    seed = seed * 48271 % 2147483647
    return seed


def cell(grid, y, x):
    up, down = (y - 1) % SIDE, (y + 1) % SIDE
    left, right = (x - 1) % SIDE, (x + 1) % SIDE
    around = (grid[up][left] + grid[up][x] + grid[up][right] + grid[y][left] + grid[y][right]
              + grid[down][left] + grid[down][x] + grid[down][right])
    return 1 if around == 3 or (around == 2 and grid[y][x] == 1) else 0


def main(n):
    grid = [[int(next_random() % 3 == 0) for _ in range(SIDE)] for _ in range(SIDE)]
    for _ in range(n):
        grid = [[cell(grid, y, x) for x in range(SIDE)] for y in range(SIDE)]
    print(sum(map(sum, grid)))


main(int(sys.argv[1]))
