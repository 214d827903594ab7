# Sorts n random numbers with a radix sort, a byte at a time, and prints a checksum.
import sys

seed = 42


def next_random():
    global seed
    seed = seed * 48271 % 2147483647
    return seed


def main(n):
    a = [next_random() for _ in range(n)]
    for shift in (0, 8, 16, 24):
        slots = [0] * 257
        for x in a:
            slots[(x >> shift & 255) + 1] += 1
        for d in range(1, 257):
            slots[d] += slots[d - 1]
        out = [0] * n
        for x in a:
            digit = x >> shift & 255
            out[slots[digit]] = x
            slots[digit] += 1
        a = out
    total = 0
    for x in a:
        total = (total * 31 + x) % 1000000007
    print(total)


main(int(sys.argv[1]))
