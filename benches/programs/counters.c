/* Closures that outlive the call that made them: a function pointer and its variables, on the heap. */
#include <stdio.h>
#include <stdlib.h>

typedef struct Accumulator {
    long long (*call)(struct Accumulator *, long long);
    long long total, step;
} Accumulator;

static long long accumulate(Accumulator *self, long long amount) {
    return self->total = (self->total * 3 + amount * self->step) % 1000003;
}

static Accumulator *make_accumulator(long long step) {
    Accumulator *made = malloc(sizeof *made);
    *made = (Accumulator){accumulate, 0, step};
    return made;
}

int main(void) {
    long long sum = 0;
    for (int round = 1; round <= 2000000; round++) {
        Accumulator *accumulator = make_accumulator(round);
        for (int amount = 1; amount <= 30; amount++) sum += accumulator->call(accumulator, amount);
        free(accumulator);
    }
    printf("%lld\n", sum);
}
