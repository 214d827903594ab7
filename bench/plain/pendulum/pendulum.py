# Integrates a pendulum for n steps by fourth-order Runge-Kutta, and prints the distance it swings.
import math
import sys

DT = 0.001


def slope(angle, speed):
    return speed, -9.81 * math.sin(angle)


def main(n):
    angle, speed, swung = 1.0, 0.0, 0.0
    for _ in range(n):
        a1, s1 = slope(angle, speed)
        a2, s2 = slope(angle + DT / 2 * a1, speed + DT / 2 * s1)
        a3, s3 = slope(angle + DT / 2 * a2, speed + DT / 2 * s2)
        a4, s4 = slope(angle + DT * a3, speed + DT * s3)
        turn = DT / 6 * (a1 + 2 * a2 + 2 * a3 + a4)
        angle += turn
        speed += DT / 6 * (s1 + 2 * s2 + 2 * s3 + s4)
        swung += abs(turn)
    print(round(100 * swung))


main(int(sys.argv[1]))
