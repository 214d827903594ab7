# Counts the islands of a random n by n map, by flood fill with a stack.
import sys

seed = 42


def next_random():
    global seed
    seed = seed * 48271 % 2147483647
    return seed


def flood(land, n, start):
    stack = [start]
    while stack:
        y, x = stack.pop()
        if 0 <= y < n and 0 <= x < n and land[y * n + x]:
            land[y * n + x] = False
            stack += [(y, x + 1), (y, x - 1), (y + 1, x), (y - 1, x)]


def main(n):
    land = [next_random() % 100 < 55 for _ in range(n * n)]
    islands = 0
    for i in range(n * n):
        if land[i]:
            flood(land, n, divmod(i, n))
            islands += 1
    print(islands)


main(int(sys.argv[1]))
