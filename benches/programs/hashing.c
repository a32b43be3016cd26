/* Hash maps: counts random keys, looks others up, and sums over the entries. Like the library's, this map keeps the
   order of insertion: a dense array of entries, and an open-addressed table of their positions. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct { int64_t key, value; } Entry;
typedef struct { Entry *entries; uint32_t *slots; size_t size, room; } Map;

static int64_t next_random(uint64_t *state) {
    *state = *state * 6364136223846793005u + 1442695040888963407u;
    return (int64_t)(*state >> 33);
}

static uint32_t *find_slot(const Map *map, int64_t key) {
    size_t mask = map->room * 2 - 1;
    size_t slot = (size_t)((uint64_t)key * 0x9e3779b97f4a7c15u >> 32) & mask;
    while (map->slots[slot] && map->entries[map->slots[slot] - 1].key != key) slot = (slot + 1) & mask;
    return &map->slots[slot];
}

static void grow(Map *map) {
    map->room = map->room ? map->room * 2 : 4;
    map->entries = realloc(map->entries, map->room * sizeof *map->entries);
    free(map->slots);
    map->slots = calloc(map->room * 2, sizeof *map->slots);
    for (size_t index = 0; index < map->size; index++) *find_slot(map, map->entries[index].key) = index + 1;
}

static int64_t *value_at(Map *map, int64_t key) {
    if (map->size == map->room) grow(map);
    uint32_t *slot = find_slot(map, key);
    if (!*slot) {
        map->entries[map->size] = (Entry){key, 0};
        *slot = ++map->size;
    }
    return &map->entries[*slot - 1].value;
}

int main(void) {
    uint64_t state = 1;
    int64_t total = 0;
    for (int round = 0; round < 10; round++) {
        Map counts = {0};
        for (int turn = 0; turn < 600000; turn++) *value_at(&counts, next_random(&state) % 200000) += 1;
        for (int turn = 0; turn < 600000; turn++) {
            if (*find_slot(&counts, next_random(&state) % 400000)) total++;
        }
        for (size_t index = 0; index < counts.size; index++) {
            total += counts.entries[index].key * counts.entries[index].value;
        }
        free(counts.entries);
        free(counts.slots);
    }
    printf("%" PRId64 "\n", total);
}
