/* Prints the input of the `reading` benchmark. */
#include <stdint.h>
#include <stdio.h>

int main(void) {
    uint64_t state = 1;
    printf("%d\n", 1000000);
    for (int index = 0; index < 1000000; index++) {
        state = state * 6364136223846793005u + 1442695040888963407u;
        printf("%lld\n", (long long)(state >> 33) - 1000000000);
    }
}
