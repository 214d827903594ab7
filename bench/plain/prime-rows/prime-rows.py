# Counts by backtracking the rows of 1 to n that start with 1 and whose neighbours sum to primes.
import sys


def extend(n, is_prime, used, previous, placed):
    if placed == n:
        return 1
    rows = 0
    for k in range(2, n + 1):
        if not used[k] and is_prime[previous + k]:
            used[k] = True
            rows += extend(n, is_prime, used, k, placed + 1)
            used[k] = False
    return rows


def main(n):
    is_prime = [k > 1 and all(k % d != 0 for d in range(2, k)) for k in range(2 * n + 1)]
    print(extend(n, is_prime, [False] * (n + 1), 1, 1))


main(int(sys.argv[1]))
