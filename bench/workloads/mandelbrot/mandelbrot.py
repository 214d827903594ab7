import sys


def stays_bounded(cr, ci):
    zr = zi = 0.0
    for _ in range(101):
        zr2, zi2 = zr * zr, zi * zi
        if zr2 + zi2 > 4.0:
            return False
        zr, zi = zr2 - zi2 + cr, 2.0 * zr * zi + ci
    return True


def count_points(size):
    count = 0
    for y in range(size):
        ci = 2.0 * y / size - 1.0
        for x in range(size):
            count += stays_bounded(2.0 * x / size - 1.5, ci)
    return count


print(count_points(int(sys.argv[1])))
