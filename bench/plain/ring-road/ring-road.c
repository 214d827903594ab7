// Drives 200 cars round a ring road for n ticks (Nagel-Schreckenberg), and sums their trips.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { CAR_COUNT = 200, ROAD = 1000 };

typedef struct {
  long place, speed, trip;
} Car;

static long min(long a, long b) { return a < b ? a : b; }

static Car drive(const Car *cars, long i, long tick) {
  Car car = cars[i];
  long gap = (cars[(i + 1) % CAR_COUNT].place - car.place - 1 + ROAD) % ROAD;
  long speed = min(min(car.speed + 1, 5), gap);
  if ((tick * 7919 + i * i * 31) % 101 < 20 && speed > 0) {
    speed--;
  }
  return (Car){(car.place + speed) % ROAD, speed, car.trip + speed};
}

int main(int argc, char **argv) {
  long n = argc > 1 ? atol(argv[1]) : 0;
  Car cars[CAR_COUNT];
  for (long i = 0; i < CAR_COUNT; i++) {
    cars[i] = (Car){3 * i, 0, 0};
  }
  for (long tick = 0; tick < n; tick++) {
    Car next[CAR_COUNT];
    for (long i = 0; i < CAR_COUNT; i++) {
      next[i] = drive(cars, i, tick);
    }
    memcpy(cars, next, sizeof cars);
  }
  long total = 0;
  for (long i = 0; i < CAR_COUNT; i++) {
    total += cars[i].trip;
  }
  printf("%ld\n", total);
  return 0;
}
