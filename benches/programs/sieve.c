/* Array loops: a sieve of primes, and the shortest paths between all pairs of 500 points. */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static int count_primes(int limit) {
    bool *composite = calloc(limit + 1, sizeof *composite);
    int count = 0;
    for (int number = 2; number <= limit; number++) {
        if (composite[number]) continue;
        count++;
        for (int multiple = number * 2; multiple <= limit; multiple += number) composite[multiple] = true;
    }
    free(composite);
    return count;
}

static long long sum_of_distances(int size) {
    int **distance = malloc(size * sizeof *distance);
    for (int from = 0; from < size; from++) {
        distance[from] = malloc(size * sizeof **distance);
        for (int goal = 0; goal < size; goal++) distance[from][goal] = (from * 7919 + goal * 104729) % 1000 + 1;
    }
    for (int via = 0; via < size; via++) {
        for (int from = 0; from < size; from++) {
            for (int goal = 0; goal < size; goal++) {
                int detour = distance[from][via] + distance[via][goal];
                if (detour < distance[from][goal]) distance[from][goal] = detour;
            }
        }
    }
    long long sum = 0;
    for (int from = 0; from < size; from++) {
        for (int goal = 0; goal < size; goal++) sum += distance[from][goal];
        free(distance[from]);
    }
    free(distance);
    return sum;
}

int main(void) {
    int primes = 0;
    for (int round = 1; round <= 40; round++) primes += count_primes(1000000 + round);
    printf("%d\n%lld\n", primes, sum_of_distances(500));
}
