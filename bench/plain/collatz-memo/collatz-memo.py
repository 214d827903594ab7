# Sums the lengths of the Collatz chains from 1 to n, with a memo table.
import sys

memo = {1: 0}


def chain(k):
    if k not in memo:
        memo[k] = chain(k // 2 if k % 2 == 0 else 3 * k + 1) + 1
    return memo[k]


def main(n):
    print(sum(chain(k) for k in range(1, n + 1)))


main(int(sys.argv[1]))
