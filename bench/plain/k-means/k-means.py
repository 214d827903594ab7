# Clusters n random points around 8 centres by 20 rounds of k-means, and sums the centres.
import sys

K = 8
seed = 42


def next_random():
    global seed
    seed = seed * 48271 % 2147483647
    return seed


def distance(x, y, centre):
    u, v = centre
    return (x - u) * (x - u) + (y - v) * (y - v)


def main(n):
    randoms = [next_random() for _ in range(n)]
    points = [(r % 1000 / 10, r // 1000 % 1000 / 10) for r in randoms]
    centres = points[:K]
    for _ in range(20):
        sums = [(0.0, 0.0, 0)] * K
        for x, y in points:
            c = min(range(K), key=lambda i: distance(x, y, centres[i]))
            sum_x, sum_y, members = sums[c]
            sums[c] = (sum_x + x, sum_y + y, members + 1)
        centres = [(x / max(m, 1), y / max(m, 1)) for x, y, m in sums]
    print(round(1000 * sum(x + y for x, y in centres)))


main(int(sys.argv[1]))
