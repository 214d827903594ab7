// Integrates a pendulum for n steps by fourth-order Runge-Kutta, and prints the distance it swings.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define DT 0.001

struct state {
  double angle;
  double speed;
};

static struct state slope(double angle, double speed) {
  return (struct state){speed, -9.81 * sin(angle)};
}

int main(int argc, char **argv) {
  int n = argc > 1 ? atoi(argv[1]) : 10;
  double angle = 1;
  double speed = 0;
  double swung = 0;
  for (int i = 0; i < n; i++) {
    struct state k1 = slope(angle, speed);
    struct state k2 = slope(angle + DT / 2 * k1.angle, speed + DT / 2 * k1.speed);
    struct state k3 = slope(angle + DT / 2 * k2.angle, speed + DT / 2 * k2.speed);
    struct state k4 = slope(angle + DT * k3.angle, speed + DT * k3.speed);
    double turn = DT / 6 * (k1.angle + 2 * k2.angle + 2 * k3.angle + k4.angle);
    angle += turn;
    speed += DT / 6 * (k1.speed + 2 * k2.speed + 2 * k3.speed + k4.speed);
    swung += fabs(turn);
  }
  printf("%ld\n", lround(100 * swung));
}
