/* Dynamic programming: the edit distance of two long sequences, then a knapsack. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

static int64_t min(int64_t a, int64_t b) { return a < b ? a : b; }
static int64_t max(int64_t a, int64_t b) { return a > b ? a : b; }

static int64_t next_random(uint64_t *state) {
    *state = *state * 6364136223846793005u + 1442695040888963407u;
    return (int64_t)(*state >> 33);
}

static int64_t edit_distance(const int64_t *left, int64_t lines, const int64_t *right, int64_t columns) {
    int64_t *above = calloc(columns + 1, sizeof *above), *row = calloc(columns + 1, sizeof *row);
    for (int64_t column = 0; column <= columns; column++) above[column] = column;
    for (int64_t line = 0; line < lines; line++) {
        row[0] = line + 1;
        for (int64_t column = 0; column < columns; column++) {
            int64_t replaced = above[column] + (left[line] != right[column]);
            row[column + 1] = min(replaced, min(above[column + 1], row[column]) + 1);
        }
        int64_t *spare = above;
        above = row;
        row = spare;
    }
    int64_t distance = above[columns];
    free(above);
    free(row);
    return distance;
}

static int64_t knapsack(const int64_t *weights, const int64_t *values, int64_t count, int64_t capacity) {
    int64_t *best = calloc(capacity + 1, sizeof *best);
    for (int64_t item = 0; item < count; item++) {
        for (int64_t room = capacity; room >= weights[item]; room--) {
            best[room] = max(best[room], best[room - weights[item]] + values[item]);
        }
    }
    int64_t result = best[capacity];
    free(best);
    return result;
}

static int64_t *random_numbers(int64_t count, int64_t limit, uint64_t *state) {
    int64_t *numbers = malloc(count * sizeof *numbers);
    for (int64_t index = 0; index < count; index++) numbers[index] = 1 + next_random(state) % limit;
    return numbers;
}

int main(void) {
    uint64_t state = 1;
    int64_t *left = random_numbers(10000, 4, &state);
    int64_t *right = random_numbers(10000, 4, &state);
    printf("%" PRId64 "\n", edit_distance(left, 10000, right, 10000));
    int64_t *weights = random_numbers(2000, 500, &state);
    int64_t *values = random_numbers(2000, 1000, &state);
    printf("%" PRId64 "\n", knapsack(weights, values, 2000, 100000));
    free(left);
    free(right);
    free(weights);
    free(values);
}
