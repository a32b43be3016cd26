/* Sorting, written out: a quicksort and a heapsort of random numbers. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

static int64_t *random_numbers(int64_t count, uint64_t *state) {
    int64_t *numbers = malloc(count * sizeof *numbers);
    for (int64_t index = 0; index < count; index++) {
        *state = *state * 6364136223846793005u + 1442695040888963407u;
        numbers[index] = (int64_t)(*state >> 33);
    }
    return numbers;
}

static void swap(int64_t *a, int64_t *b) {
    int64_t spare = *a;
    *a = *b;
    *b = spare;
}

static void quicksort(int64_t *numbers, int64_t first, int64_t last) {
    if (first >= last) return;
    int64_t pivot = numbers[first + (last - first) / 2], low = first, high = last;
    while (low <= high) {
        while (numbers[low] < pivot) low++;
        while (numbers[high] > pivot) high--;
        if (low <= high) swap(&numbers[low++], &numbers[high--]);
    }
    quicksort(numbers, first, high);
    quicksort(numbers, low, last);
}

static void sift_down(int64_t *numbers, int64_t parent, int64_t end) {
    while (parent * 2 + 1 < end) {
        int64_t child = parent * 2 + 1;
        if (child + 1 < end && numbers[child] < numbers[child + 1]) child++;
        if (numbers[parent] >= numbers[child]) return;
        swap(&numbers[parent], &numbers[child]);
        parent = child;
    }
}

static void heap_sort(int64_t *numbers, int64_t count) {
    for (int64_t done = 0; done < count / 2; done++) sift_down(numbers, count / 2 - 1 - done, count);
    for (int64_t done = 1; done < count; done++) {
        swap(&numbers[0], &numbers[count - done]);
        sift_down(numbers, 0, count - done);
    }
}

static int64_t checksum(const int64_t *numbers, int64_t count) {
    int64_t sum = 0;
    for (int64_t index = 0; index < count; index++) sum = (sum * 31 + numbers[index]) % 1000000007;
    return sum;
}

int main(void) {
    uint64_t state = 1;
    int64_t *numbers = random_numbers(2000000, &state);
    quicksort(numbers, 0, 2000000 - 1);
    printf("%" PRId64 "\n", checksum(numbers, 2000000));
    int64_t *others = random_numbers(1000000, &state);
    heap_sort(others, 1000000);
    printf("%" PRId64 "\n", checksum(others, 1000000));
    free(numbers);
    free(others);
}
