/* Closures: a pipeline of map, filter and fold. C has no lambdas, so each stage is a plain loop. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

int main(void) {
    int64_t count = 10000, total = 0, calls = 0;
    int64_t *numbers = malloc(count * sizeof *numbers);
    for (int64_t number = 0; number < count; number++) numbers[number] = number;
    for (int64_t round = 1; round <= 8000; round++) {
        int64_t *mixed = malloc(count * sizeof *mixed), *small = malloc(count * sizeof *small);
        for (int64_t index = 0; index < count; index++) mixed[index] = (numbers[index] * round + 7) % 1009;
        int64_t limit = round % 1009, kept = 0;
        for (int64_t index = 0; index < count; index++) {
            if (mixed[index] < limit) small[kept++] = mixed[index];
        }
        for (int64_t index = 0; index < kept; index++) total += small[index] ^ ++calls;
        free(small);
        free(mixed);
    }
    printf("%" PRId64 " %" PRId64 "\n", total, calls);
    free(numbers);
}
