#ifndef SHAPES_H
#define SHAPES_H
#include <stdint.h>

#define SIDES 4
#define CORNERS (SIDES * 2 - 1)
#define MASK (~0u >> 28)
#define BELOW (-7 / 2)
#define LARGE (1ull << 40)
#define RATIO (1 / 4.0f)
#define TITLE "sq" "u\141re"
#define TWICE(x) ((x) * 2)

enum colour { RED, GREEN = SIDES + 1, BLUE };

typedef struct { int32_t x, y; } Point;
struct box { Point corner; uint8_t margins[2]; double weight; };
struct flags { int ready : 1; };

static int shapes_made = 2;
static inline int count_shapes(void) { return shapes_made; }
static inline int area(int width, int height) { return width * height; }
static inline Point mirrored(Point point) { Point result = {point.y, point.x}; return result; }
static inline double load(const struct box *box) { return box->corner.y + box->margins[1] + box->weight; }
static inline int apply(int (*step)(int), int value) { return step(value); }
#endif
