import sys


def add_up(numbers):
    total = 0.0
    for number in numbers:
        total += number
    return total


def main(n):
    def matrix(f):
        return [[f(i, j) for j in range(n)] for i in range(n)]

    def entry(i, j):
        total = 0.0
        for k in range(n):
            total += a[i][k] * b[k][j]
        return total

    a = matrix(lambda i, j: (i - j) / 7)
    b = matrix(lambda i, j: (i + 2 * j) / 9)
    print("%.1f" % add_up(map(add_up, matrix(entry))))


main(int(sys.argv[1]))
