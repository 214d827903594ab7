# Solves n diagonally dominant linear equations by Gaussian elimination, and sums the solution.
import sys


def entry(n, i, j):
    if j == n:
        return 1000.0 * n
    return (i * i * 31 + j * 17 + i * j) % 101 / 101 + (n if i == j else 0)


def main(n):
    a = [[entry(n, i, j) for j in range(n + 1)] for i in range(n)]
    for k in range(n):
        pivot_row = a[k]
        for row in a[k + 1:]:
            factor = row[k] / pivot_row[k]
            for j in range(k, n + 1):
                row[j] -= factor * pivot_row[j]
    x = [0.0] * n
    for i in reversed(range(n)):
        x[i] = (a[i][n] - sum(a[i][j] * x[j] for j in range(i + 1, n))) / a[i][i]
    print(round(sum(x)))


main(int(sys.argv[1]))
