# Sorts n random numbers in an array with quicksort, and prints a checksum.
import sys

seed = 42


def next_random():
    global seed
    seed = seed * 48271 % 2147483647
    return seed


def quicksort(a, low, high):
    if low >= high:
        return
    pivot = a[high]
    store = low
    for i in range(low, high):
        if a[i] < pivot:
            a[store], a[i] = a[i], a[store]
            store += 1
    a[store], a[high] = a[high], a[store]
    quicksort(a, low, store - 1)
    quicksort(a, store + 1, high)


def main(n):
    a = [next_random() for _ in range(n)]
    quicksort(a, 0, n - 1)
    total = 0
    for x in a:
        total = (total * 31 + x) % 1000000007
    print(total)


main(int(sys.argv[1]))
