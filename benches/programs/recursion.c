#include <inttypes.h>
#include <stdio.h>

static int64_t fibonacci(int64_t n) {
    if (n < 2) return n;
    return fibonacci(n - 1) + fibonacci(n - 2);
}

static int64_t ackermann(int64_t m, int64_t n) {
    if (m == 0) return n + 1;
    if (n == 0) return ackermann(m - 1, 1);
    return ackermann(m - 1, ackermann(m, n - 1));
}

static int64_t takeuchi(int64_t x, int64_t y, int64_t z) {
    if (y >= x) return z;
    return takeuchi(takeuchi(x - 1, y, z), takeuchi(y - 1, z, x), takeuchi(z - 1, x, y));
}

int main(void) {
    printf("%" PRId64 "\n", fibonacci(39));
    printf("%" PRId64 "\n", ackermann(3, 10));
    printf("%" PRId64 "\n", takeuchi(32, 22, 12));
}
