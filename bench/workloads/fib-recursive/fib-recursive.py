import sys


def fib(n, path):
    if n < 2:
        return path
    left = path + n
    return fib(n - 1, left) + fib(n - 2, left + 1)


print(fib(int(sys.argv[1]), 1))
