import sys


def fib(n):
    a, b = 0, 1
    for _ in range(n):
        a, b = b, (a + b) & 0xFFFFFFFFFFFFFFFF  # Ginger's ints wrap.
    return a - 2**64 if a >= 2**63 else a


print(fib(int(sys.argv[1])))
