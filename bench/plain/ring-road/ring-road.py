# Drives 200 cars round a ring road for n ticks (Nagel-Schreckenberg), and sums their trips.
import sys
from dataclasses import dataclass

CAR_COUNT = 200
ROAD = 1000


@dataclass
class Car:
    place: int
    speed: int
    trip: int


def drive(cars, i, tick):
    car = cars[i]
    gap = (cars[(i + 1) % CAR_COUNT].place - car.place - 1) % ROAD
    speed = min(car.speed + 1, 5, gap)
    if (tick * 7919 + i * i * 31) % 101 < 20 and speed > 0:
        speed -= 1
    return Car((car.place + speed) % ROAD, speed, car.trip + speed)


def main(n):
    cars = [Car(3 * i, 0, 0) for i in range(CAR_COUNT)]
    for tick in range(n):
        cars = [drive(cars, i, tick) for i in range(CAR_COUNT)]
    return sum(car.trip for car in cars)


print(main(int(sys.argv[1])))
