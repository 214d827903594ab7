# Walks Langton's ant for n steps on a 256 by 256 torus, and counts the black cells.
import sys

SIDE = 256


def main(n):
    grid = [[False] * SIDE for _ in range(SIDE)]
    x, y, dx, dy = 128, 128, 0, -1
    for _ in range(n):
        black = grid[y][x]
        dx, dy = (dy, -dx) if black else (-dy, dx)
        grid[y][x] = not black
        x = (x + dx) % SIDE
        y = (y + dy) % SIDE
    print(sum(map(sum, grid)))


main(int(sys.argv[1]))
