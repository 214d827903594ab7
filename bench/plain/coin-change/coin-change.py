# Counts the ways to pay n with coins of the first 100 square values, modulo a prime.
import sys


def main(n):
    ways = [1] + [0] * n
    for coin in [k * k for k in range(1, 101)]:
        for i in range(coin, n + 1):
            ways[i] = (ways[i] + ways[i - coin]) % 1000000007
    print(ways[n])


main(int(sys.argv[1]))
