# Topples an n by n sandpile, five grains to a cell, until it is stable, and counts the topplings.
import sys


def main(n):
    width = n + 2
    grid = [5] * (width * width)
    total = 0
    while True:
        topplings = 0
        for y in range(1, n + 1):
            for x in range(1, n + 1):
                cell = y * width + x
                if grid[cell] >= 4:
                    grid[cell] -= 4
                    for near in (cell - 1, cell + 1, cell - width, cell + width):
                        grid[near] += 1
                    topplings += 1
        if topplings == 0:
            return total
        total += topplings


print(main(int(sys.argv[1])))
