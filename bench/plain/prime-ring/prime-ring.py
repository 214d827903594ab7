# Counts, by backtracking, the rings of 1 to 2n in which each two neighbours add up to a prime.
import sys


def main(length):
    is_prime = [k > 1 and all(k % d for d in range(2, k)) for k in range(2 * length + 1)]
    used = [False] * (length + 1)

    def search(previous, placed):
        if placed == length:
            return 1 if is_prime[previous + 1] else 0
        rings = 0
        for number in range(2, length + 1):
            if not used[number] and is_prime[previous + number]:
                used[number] = True
                rings += search(number, placed + 1)
                used[number] = False
        return rings

    return search(1, 1)


print(main(2 * int(sys.argv[1])))
