/* Reading and printing, as in a contest: a count, then that many numbers; prints each running sum. */
#include <stdio.h>

int main(void) {
    int count;
    long long sum = 0, number;
    if (scanf("%d", &count) != 1) return 1;
    for (int index = 1; index <= count; index++) {
        if (scanf("%lld", &number) != 1) return 1;
        sum += number;
        printf("%d %lld\n", index, sum);
    }
}
