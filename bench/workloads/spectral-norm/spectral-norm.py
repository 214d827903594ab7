import math
import sys


def a(i, j):
    return 1 / ((i + j) * (i + j + 1) // 2 + i + 1)


def main(n):
    def step(v):
        between = [sum(a(i, j) * v[j] for j in range(n)) for i in range(n)]
        return [sum(a(j, i) * between[j] for j in range(n)) for i in range(n)]

    u = [1.0] * n
    for _ in range(19):
        u = step(u)
    w = step(u)
    print("%.9f" % math.sqrt(sum(x * y for x, y in zip(w, u)) / sum(x * x for x in u)))


main(int(sys.argv[1]))
