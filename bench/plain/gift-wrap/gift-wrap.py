# Twice the area of the convex hull of n points in a disc, found by gift wrapping.
import math
import sys


def cross(origin, a, b):
    ox, oy = origin
    ax, ay = a
    bx, by = b
    return (ax - ox) * (by - oy) - (ay - oy) * (bx - ox)


def main(n):
    points = []
    for i in range(n):
        radius = 1000000 * math.sqrt((i + 0.5) / n)
        angle = i * 2.399963
        points.append((round(radius * math.cos(angle)), round(radius * math.sin(angle))))
    start = min(points)
    corner = start
    area = 0
    while True:
        best = corner
        for point in points:
            if best == corner or cross(corner, best, point) < 0:
                best = point
        area += cross(start, corner, best)
        corner = best
        if corner == start:
            return area


print(main(int(sys.argv[1])))
