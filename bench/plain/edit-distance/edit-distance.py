# Finds the Levenshtein distance of two random sequences of n letters, a row at a time.
import sys

seed = 42


def next_random():
    global seed
    seed = seed * 48271 % 2147483647
    return seed


def main(n):
    a = [next_random() % 4 for _ in range(n)]
    b = [next_random() % 4 for _ in range(n)]
    above = list(range(n + 1))
    for i in range(1, n + 1):
        row = [i] * (n + 1)
        for j in range(1, n + 1):
            change = above[j - 1] + (a[i - 1] != b[j - 1])
            row[j] = min(change, above[j] + 1, row[j - 1] + 1)
        above = row
    print(above[n])


main(int(sys.argv[1]))
