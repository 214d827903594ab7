import sys
from dataclasses import dataclass
from math import sqrt

DT = 0.01


@dataclass(slots=True)
class Body:
    x: float
    y: float
    z: float
    vx: float
    vy: float
    vz: float
    mass: float


def pull(body, other):
    dx, dy, dz = other.x - body.x, other.y - body.y, other.z - body.z
    squared = dx * dx + dy * dy + dz * dz
    strength = other.mass * DT / (squared * sqrt(squared))
    body.vx += dx * strength
    body.vy += dy * strength
    body.vz += dz * strength


def move(body):
    body.x += body.vx * DT
    body.y += body.vy * DT
    body.z += body.vz * DT


def simulate(steps, bodies):
    for _ in range(steps):
        for body in bodies:
            for other in bodies:
                if other is not body:
                    pull(body, other)
        for body in bodies:
            move(body)
    return bodies[1]


jupiter = simulate(int(sys.argv[1]), [
    Body(0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 39.478),
    Body(4.841, -1.16, -0.104, 0.606, 2.812, -0.025, 0.0377),
    Body(8.343, 4.125, -0.404, -1.011, 1.826, 0.008, 0.0113),
    Body(12.894, -15.111, -0.223, 1.083, 0.869, -0.011, 0.0017),
    Body(15.38, -25.919, 0.179, 0.979, 0.595, -0.035, 0.002),
])
print(f"{jupiter.x:.6f} {jupiter.y:.6f} {jupiter.z:.6f}")
