#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
  double x, y, z, vx, vy, vz, mass;
} Body;

static const double dt = 0.01;

static void pull(Body *body, const Body *other) {
  double dx = other->x - body->x, dy = other->y - body->y, dz = other->z - body->z;
  double squared = dx * dx + dy * dy + dz * dz;
  double strength = other->mass * dt / (squared * sqrt(squared));
  body->vx += dx * strength;
  body->vy += dy * strength;
  body->vz += dz * strength;
}

static void move(Body *body) {
  body->x += body->vx * dt;
  body->y += body->vy * dt;
  body->z += body->vz * dt;
}

int main(int argc, char **argv) {
  Body bodies[5] = {
      {0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 39.478},
      {4.841, -1.16, -0.104, 0.606, 2.812, -0.025, 0.0377},
      {8.343, 4.125, -0.404, -1.011, 1.826, 0.008, 0.0113},
      {12.894, -15.111, -0.223, 1.083, 0.869, -0.011, 0.0017},
      {15.38, -25.919, 0.179, 0.979, 0.595, -0.035, 0.002},
  };
  for (int64_t steps = atoll(argv[1]); steps != 0; steps--) {
    for (int i = 0; i < 5; i++)
      for (int j = 0; j < 5; j++)
        if (i != j) pull(&bodies[i], &bodies[j]);
    for (int i = 0; i < 5; i++) move(&bodies[i]);
  }
  printf("%.6f %.6f %.6f\n", bodies[1].x, bodies[1].y, bodies[1].z);
}
