import sys


def main(n):
    capacity = 10000
    best = [0] * (capacity + 1)
    for item in range(n):
        weight, value = item * 37 % 101 + 1, item * 53 % 997 + 1
        for room in range(capacity, weight - 1, -1):
            best[room] = max(best[room], best[room - weight] + value)
    print(best[capacity])


main(int(sys.argv[1]))
