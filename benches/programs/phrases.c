/* Strings: passed down a recursion, taken out of an array, and grown at the end. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static long long checksum(const char *text, int low, int high) {
    if (high - low == 1) return text[low];
    int middle = (low + high) / 2;
    return (checksum(text, low, middle) * 31 + checksum(text, middle, high)) % 1000003;
}

int main(void) {
    static char words[1000][32];
    for (int number = 1; number <= 1000; number++) sprintf(words[number - 1], "word number %d", number * number);
    long long total = 0;
    for (int round = 1; round <= 3000; round++) {
        size_t size = 0, capacity = 64;
        char *phrase = malloc(capacity);
        for (int index = 0; index < 1000; index++) {
            size_t length = strlen(words[index]);
            if (size + length + 1 > capacity) phrase = realloc(phrase, capacity *= 2);
            memcpy(phrase + size, words[index], length);
            size += length;
            phrase[size++] = ' ';
        }
        total += checksum(phrase, round, (int)size);
        free(phrase);
    }
    printf("%lld\n", total);
}
