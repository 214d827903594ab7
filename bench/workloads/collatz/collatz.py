import sys


def chain(n):
    length = 1
    while n != 1:
        n = n // 2 if n % 2 == 0 else 3 * n + 1
        length += 1
    return length


def longest(limit):
    best, best_length = 1, 1
    for start in range(1, limit):
        length = chain(start)
        if length > best_length:
            best, best_length = start, length
    return best, best_length


print(longest(int(sys.argv[1])))
