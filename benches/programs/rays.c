/* Small structs with operators: rays cast at a field of spheres. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct { double x, y, z; } Vector;
typedef struct { Vector centre; double radius; } Sphere;

static Vector add(Vector a, Vector b) { return (Vector){a.x + b.x, a.y + b.y, a.z + b.z}; }
static Vector subtract(Vector a, Vector b) { return (Vector){a.x - b.x, a.y - b.y, a.z - b.z}; }
static Vector scaled(Vector a, double scale) { return (Vector){a.x * scale, a.y * scale, a.z * scale}; }
static double dot(Vector a, Vector b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
static Vector unit(Vector a) { return scaled(a, 1.0 / sqrt(dot(a, a))); }

static double brightness(const Sphere *spheres, long count, Vector origin, Vector direction, long bounces) {
    double nearest = 1000000.0;
    Vector centre = {0.0, 0.0, 0.0};
    for (const Sphere *sphere = spheres; sphere < spheres + count; sphere++) {
        Vector offset = subtract(sphere->centre, origin);
        double along = dot(offset, direction);
        double square = along * along - dot(offset, offset) + sphere->radius * sphere->radius;
        if (square < 0.0) continue;
        double distance = along - sqrt(square);
        if (distance > 0.001 && distance < nearest) {
            nearest = distance;
            centre = sphere->centre;
        }
    }
    if (nearest == 1000000.0 || bounces == 0) return 0.5 + direction.y * 0.5;
    Vector point = add(origin, scaled(direction, nearest));
    Vector normal = unit(subtract(point, centre));
    Vector reflected = subtract(direction, scaled(normal, 2.0 * dot(direction, normal)));
    return 0.8 * brightness(spheres, count, point, reflected, bounces - 1);
}

int main(void) {
    Sphere *spheres = malloc(64 * sizeof *spheres);
    for (int index = 0; index < 64; index++) spheres[index] = (Sphere){{index % 8 - 3.5, index / 8 - 3.5, 8.0}, 0.45};
    double total = 0.0;
    for (int row = 0; row < 1000; row++) {
        for (int column = 0; column < 1000; column++) {
            Vector direction = unit((Vector){column / 1000.0 - 0.5, row / 1000.0 - 0.5, 1.0});
            total += brightness(spheres, 64, (Vector){0.0, 0.0, 0.0}, direction, 4);
        }
    }
    printf("%lld\n", (long long)total);
    free(spheres);
}
