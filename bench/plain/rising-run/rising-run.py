# Finds the length of the longest increasing subsequence of n random numbers, by binary search.
import sys

seed = 42


def next_random():
    global seed
    seed = seed * 48271 % 2147483647
    return seed


def lower_bound(tails, x, low, high):
    while low < high:
        middle = (low + high) // 2
        if tails[middle] < x:
            low = middle + 1
        else:
            high = middle
    return low


def main(n):
    tails = []
    for _ in range(n):
        x = next_random()
        i = lower_bound(tails, x, 0, len(tails))
        if i == len(tails):
            tails.append(x)
        else:
            tails[i] = x
    print(len(tails))


main(int(sys.argv[1]))
