# Steps the wave equation n times on a plucked string of 1000 points, and sums the squares.
import sys

POINTS = 1000


def main(n):
    now = [i / 300 if i < 300 else (POINTS - 1 - i) / 699 for i in range(POINTS)]
    before = now
    for _ in range(n):
        after = [0.0] * POINTS
        for i in range(1, POINTS - 1):
            after[i] = 2 * now[i] - before[i] + 0.25 * (now[i - 1] - 2 * now[i] + now[i + 1])
        before, now = now, after
    print(round(1000 * sum(h * h for h in now)))


main(int(sys.argv[1]))
