# Counts the inversions among n random numbers with a Fenwick tree.
import sys

LIMIT = 65536
seed = 42


def next_random():
    global seed
    seed = seed * 48271 % 2147483647
    return seed


def bump(tree, i):
    while i <= LIMIT:
        tree[i] += 1
        i += i & -i


def prefix(tree, i):
    total = 0
    while i > 0:
        total += tree[i]
        i -= i & -i
    return total


def main(n):
    tree = [0] * (LIMIT + 1)
    total = 0
    for seen in range(n):
        x = next_random() % LIMIT + 1
        total += seen - prefix(tree, x)
        bump(tree, x)
    print(total)


main(int(sys.argv[1]))
