# Joins n random pairs of n items by union-find with path halving, and counts the groups.
import sys

seed = 42


def next_random():
    global seed
    seed = seed * 48271 % 2147483647
    return seed


def root(parent, x):
    while parent[x] != x:
        parent[x] = parent[parent[x]]
        x = parent[x]
    return x


def main(n):
    parent = list(range(n))
    sizes = [1] * n
    groups = n
    for _ in range(n):
        a = root(parent, next_random() % n)
        b = root(parent, next_random() % n)
        if a != b:
            small, big = (a, b) if sizes[a] < sizes[b] else (b, a)
            parent[small] = big
            sizes[big] += sizes[small]
            groups -= 1
    print(groups)


main(int(sys.argv[1]))
