/* Strings: builds a text byte by byte, splits it into words, and joins the palindromes among them. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct { char *bytes; size_t size, room; } Text;

static void append(Text *text, const char *bytes, size_t count) {
    if (text->size + count >= text->room) {
        text->room = (text->size + count) * 2 + 8;
        text->bytes = realloc(text->bytes, text->room);
    }
    memcpy(text->bytes + text->size, bytes, count);
    text->size += count;
    text->bytes[text->size] = 0;
}

static Text random_text(size_t size, uint64_t *state) {
    Text text = {0};
    for (size_t index = 0; index < size; index++) {
        *state = *state * 6364136223846793005u + 1442695040888963407u;
        int letter = (*state >> 33) % 5;
        char byte = letter == 4 ? ' ' : 'a' + letter;
        append(&text, &byte, 1);
    }
    return text;
}

static Text *split(const Text *text, size_t *count) {
    Text *words = NULL;
    size_t room = 0;
    const char *start = text->bytes, *end = text->bytes + text->size;
    for (*count = 0; start <= end; ++*count) {
        const char *space = memchr(start, ' ', end - start);
        if (!space) space = end;
        if (*count == room) words = realloc(words, (room = room * 2 + 4) * sizeof *words);
        words[*count] = (Text){0};
        if (space > start) append(&words[*count], start, space - start);
        start = space + 1;
    }
    return words;
}

static Text reversed(const Text *word) {
    Text result = {0};
    for (size_t index = 0; index < word->size; index++) append(&result, &word->bytes[word->size - 1 - index], 1);
    return result;
}

int main(void) {
    uint64_t state = 1;
    size_t total = 0;
    for (int round = 0; round < 200; round++) {
        Text text = random_text(100000, &state), joined = {0};
        size_t count;
        Text *words = split(&text, &count);
        for (Text *word = words; word < words + count; word++) {
            if (word->size <= 1) continue;
            Text mirror = reversed(word);
            if (memcmp(word->bytes, mirror.bytes, word->size) == 0) {
                append(&joined, "<", 1);
                append(&joined, word->bytes, word->size);
                append(&joined, ">", 1);
            }
            free(mirror.bytes);
        }
        total += joined.size;
        for (size_t index = 0; index < count; index++) free(words[index].bytes);
        free(words);
        free(joined.bytes);
        free(text.bytes);
    }
    printf("%zu\n", total);
}
