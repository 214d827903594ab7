# Orders a random acyclic graph of n nodes by Kahn's algorithm, and prints a checksum of the order.
import sys
from collections import deque

seed = 42


def next_random():
    global seed
    seed = seed * 48271 % 2147483647
    return seed


def main(n):
    edges = []
    for i in range(n):
        targets = [i + next_random() % 1000 + 1 for _ in range(3)]
        edges.append([j for j in targets if j < n])
    degree = [0] * n
    for targets in edges:
        for j in targets:
            degree[j] += 1
    queue = deque(i for i in range(n) if degree[i] == 0)
    total = 0
    while queue:
        i = queue.popleft()
        total = (total * 31 + i) % 1000000007
        for j in edges[i]:
            degree[j] -= 1
            if degree[j] == 0:
                queue.append(j)
    print(total)


main(int(sys.argv[1]))
