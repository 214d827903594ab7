# Searches breadth first all states of two jugs that hold n and n + 1, and sums their depths.
import sys


def moves(a, b, cap_a, cap_b):
    to_b = min(a, cap_b - b)
    to_a = min(b, cap_a - a)
    return [(cap_a, b), (a, cap_b), (0, b), (a, 0), (a - to_b, b + to_b), (a + to_a, b - to_a)]


def main(n):
    seen = {(0, 0)}
    frontier = [(0, 0)]
    depth = 0
    total = 0
    while frontier:
        total += depth * len(frontier)
        found = []
        for a, b in frontier:
            for state in moves(a, b, n, n + 1):
                if state not in seen:
                    seen.add(state)
                    found.append(state)
        frontier = found
        depth += 1
    print(total)


main(int(sys.argv[1]))
