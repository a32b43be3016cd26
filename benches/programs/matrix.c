#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

static int64_t *multiply(const int64_t *left, const int64_t *right, int64_t order) {
    int64_t *product = calloc(order * order, sizeof *product);
    for (int64_t row = 0; row < order; row++) {
        for (int64_t inner = 0; inner < order; inner++) {
            int64_t factor = left[row * order + inner];
            for (int64_t column = 0; column < order; column++) {
                product[row * order + column] += factor * right[inner * order + column];
            }
        }
    }
    for (int64_t index = 0; index < order * order; index++) product[index] %= 1009;
    return product;
}

int main(void) {
    int64_t checksum = 0;
    for (int64_t order = 300; order < 310; order++) {
        int64_t *base = malloc(order * order * sizeof *base);
        for (int64_t index = 0; index < order * order; index++) base[index] = index * 7 % 31;
        int64_t *square = multiply(base, base, order);
        int64_t *cube = multiply(square, base, order);
        for (int64_t index = 0; index < order * order; index++) checksum += cube[index];
        free(cube);
        free(square);
        free(base);
    }
    printf("%" PRId64 "\n", checksum);
}
