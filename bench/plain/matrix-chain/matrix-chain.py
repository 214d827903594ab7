# Finds the cheapest order in which to multiply a chain of n matrices, by dynamic programming.
import sys

seed = 42


def next_random():
    global seed
    seed = seed * 48271 % 2147483647
    return seed


def main(n):
    dims = [next_random() % 90 + 10 for _ in range(n + 1)]
    cost = [[0] * n for _ in range(n)]
    for span in range(1, n):
        for i in range(n - span):
            j = i + span
            cost[i][j] = min(
                cost[i][k] + cost[k + 1][j] + dims[i] * dims[k + 1] * dims[j + 1]
                for k in range(i, j)
            )
    print(cost[0][n - 1])


main(int(sys.argv[1]))
