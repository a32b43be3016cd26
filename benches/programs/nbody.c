#include <math.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct { double x, y, z; } Vector;

static Vector add(Vector a, Vector b) { return (Vector){a.x + b.x, a.y + b.y, a.z + b.z}; }
static Vector subtract(Vector a, Vector b) { return (Vector){a.x - b.x, a.y - b.y, a.z - b.z}; }
static Vector scale(Vector a, double factor) { return (Vector){a.x * factor, a.y * factor, a.z * factor}; }
static double dot(Vector a, Vector b) { return a.x * b.x + a.y * b.y + a.z * b.z; }

typedef struct { Vector position, velocity; double mass; } Body;

static void advance(Body *bodies, long count, double step) {
    for (long first = 0; first < count; first++) {
        for (long second = first + 1; second < count; second++) {
            Vector apart = subtract(bodies[first].position, bodies[second].position);
            double squared = dot(apart, apart) + 0.01;
            double pull = step / (squared * sqrt(squared));
            bodies[first].velocity = subtract(bodies[first].velocity, scale(apart, bodies[second].mass * pull));
            bodies[second].velocity = add(bodies[second].velocity, scale(apart, bodies[first].mass * pull));
        }
    }
    for (Body *body = bodies; body < bodies + count; body++) {
        body->position = add(body->position, scale(body->velocity, step));
    }
}

int main(void) {
    long count = 8;
    Body *bodies = malloc(count * sizeof *bodies);
    bodies[0] = (Body){{0, 0, 0}, {0, 0, 0}, 40};
    for (long index = 1; index < count; index++) {
        double radius = index * 2.0;
        bodies[index] = (Body){{radius, 0, 0.1}, {0, sqrt(40 / radius), 0}, 0.001};
    }
    for (long turn = 0; turn < 2000000; turn++) advance(bodies, count, 0.001);
    for (Body *body = bodies; body < bodies + count; body++) printf("%.6f %.6f\n", body->position.x, body->position.y);
    free(bodies);
}
