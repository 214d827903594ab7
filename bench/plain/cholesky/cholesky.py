# Factors a symmetric n by n matrix as L times its transpose, and sums the entries of L.
import math
import sys


def main(n):
    matrix = [[float(n) if i == j else 1 / (1 + abs(i - j)) for j in range(n)] for i in range(n)]
    low = [[0.0] * n for _ in range(n)]
    for i in range(n):
        for j in range(i + 1):
            rest = matrix[i][j] - sum(low[i][k] * low[j][k] for k in range(j))
            low[i][j] = math.sqrt(rest) if i == j else rest / low[j][j]
    return round(1000 * sum(sum(row) for row in low))


print(main(int(sys.argv[1])))
