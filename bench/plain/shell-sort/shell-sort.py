# Sorts n random numbers in an array with Shell sort, and prints a checksum.
import sys

seed = 42


def next_random():
    global seed
    seed = seed * 48271 % 2147483647
    return seed


def main(n):
    a = [next_random() for _ in range(n)]
    gap = n // 2
    while gap > 0:
        for i in range(gap, n):
            x = a[i]
            j = i
            while j >= gap and a[j - gap] > x:
                a[j] = a[j - gap]
                j -= gap
            a[j] = x
        gap = 1 if gap == 2 else gap * 5 // 11
    total = 0
    for x in a:
        total = (total * 31 + x) % 1000000007
    print(total)


main(int(sys.argv[1]))
