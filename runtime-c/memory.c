/* The allocator behind Array, String and Box, and operations on bytes that the C compiler can inline.
 *
 * Callers give a block's size when they free it, so small blocks need no header: each size class is a free list, fed
 * from large chunks. The lists belong to a thread. Sanitizers and leak checkers want to see each block, and some
 * compilers have no thread-local storage: there, or with YO_PLAIN_MALLOC defined, everything is malloc. */
#if defined(__GNUC__) && defined(__GLIBC__) && !defined(_STDLIB_H) && !defined(_STRING_H)
/* Declared by hand, as C allows, because the two headers take longer to read than a small program. */
void *malloc(size_t), *calloc(size_t, size_t), *realloc(void *, size_t), free(void *);
void *memcpy(void *, const void *, size_t), *memmove(void *, const void *, size_t), *memset(void *, int, size_t);
int memcmp(const void *, const void *, size_t);
void *memchr(const void *, int, size_t);
size_t strlen(const char *);
#else
#include <stdlib.h>
#include <string.h>
#endif

#if defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(memory_sanitizer)
#define YO_SANITIZED
#endif
#endif

#if defined(YO_PLAIN_MALLOC) || defined(YO_SANITIZED) || defined(__SANITIZE_ADDRESS__) || defined(__TINYC__)

YO_API int8_t *yo_allocate(uint64_t size) { return malloc(size ? size : 1); }

YO_API int8_t *yo_allocate_zeroed(uint64_t size) { return calloc(size ? size : 1, 1); }

YO_API int8_t *yo_reallocate(int8_t *block, uint64_t old_size, uint64_t size) {
    (void)old_size;
    return realloc(block, size ? size : 1);
}

YO_API void yo_release(int8_t *block, uint64_t size) {
    (void)size;
    free(block);
}

#else

enum { YO_GRAIN = 16, YO_LARGEST_SMALL = 256, YO_CHUNK = 64 << 10, YO_BUSY = 4 << 20, YO_LARGE_CHUNK = 16 << 20 };

YO_UNIT_STATE _Thread_local struct yo_pool {
    int8_t *free[YO_LARGEST_SMALL / YO_GRAIN + 1];
    int8_t *next;
    size_t left;
    uint64_t taken;
} yo_pool;

static YO_ALWAYS_INLINE size_t yo_size_class(uint64_t size) { return size ? (size + YO_GRAIN - 1) / YO_GRAIN : 1; }

/* The slow paths, which only the first unit of a program compiles. */
YO_CORE_API YO_FRESH int8_t *yo_allocate_fresh(uint64_t size);
YO_CORE_API int8_t *yo_grow(int8_t *block, uint64_t old_size, uint64_t size);

/* A free block starts with the address of the next. memcpy reads and writes it whatever type the block held before. */
YO_API int8_t *yo_allocate(uint64_t size) {
    if (size > YO_LARGEST_SMALL) return yo_allocate_fresh(size);
    size_t size_class = yo_size_class(size);
    int8_t *block = yo_pool.free[size_class];
    if (YO_UNLIKELY(!block)) return yo_allocate_fresh(size);
    memcpy(&yo_pool.free[size_class], block, sizeof(void *));
    return block;
}

YO_API void yo_release(int8_t *block, uint64_t size) {
    if (size > YO_LARGEST_SMALL) {
        free(block);
        return;
    }
    size_t size_class = yo_size_class(size);
    memcpy(block, &yo_pool.free[size_class], sizeof(void *));
    yo_pool.free[size_class] = block;
}

YO_API int8_t *yo_allocate_zeroed(uint64_t size) {
    if (size > YO_LARGEST_SMALL) return calloc(size, 1);
    int8_t *block = yo_allocate(size);
    return block ? memset(block, 0, size) : NULL;
}

/* Only ever grows a block. */
YO_API int8_t *yo_reallocate(int8_t *block, uint64_t old_size, uint64_t size) { return yo_grow(block, old_size, size); }

#ifndef YO_LATER_UNIT

/* Asks Linux for huge pages under a large block, which saves most page faults and misses of the address cache. The
   advice covers the block's whole mapping: if it split that, realloc would have to copy. */
#if defined(__linux__) && defined(__GLIBC__)
int yo_advise(void *start, size_t size, int advice) YO_LINK_NAME("madvise");
size_t yo_usable_size(void *block) YO_LINK_NAME("malloc_usable_size");

static int8_t *yo_with_huge_pages(int8_t *block, uint64_t size) {
    enum { LEAST_SIZE = 4 << 20, PAGE = 4096, HUGE_PAGES = 14 };
    if (size < LEAST_SIZE || !block) return block;
    uintptr_t offset = (uintptr_t)block % PAGE;
    yo_advise((void *)((uintptr_t)block - offset), offset + yo_usable_size(block), HUGE_PAGES);
    return block;
}
#else
#define yo_with_huge_pages(block, size) (block)
#endif

YO_CORE_API int8_t *yo_allocate_fresh(uint64_t size) {
    if (size > YO_LARGEST_SMALL) return yo_with_huge_pages(malloc(size), size);
    size = yo_size_class(size) * YO_GRAIN;
    if (YO_UNLIKELY(yo_pool.left < size)) {
        /* A busy pool takes chunks that can have huge pages. What it never touches of them costs nothing. */
        size_t chunk_size = yo_pool.taken < YO_BUSY ? YO_CHUNK : YO_LARGE_CHUNK;
        int8_t *chunk = yo_with_huge_pages(malloc(chunk_size), chunk_size);
        if (!chunk) return NULL;
        yo_pool.next = chunk;
        yo_pool.left = chunk_size;
        yo_pool.taken += chunk_size;
    }
    yo_pool.left -= size;
    yo_pool.next += size;
    return yo_pool.next - size;
}

YO_CORE_API int8_t *yo_grow(int8_t *block, uint64_t old_size, uint64_t size) {
    if (old_size > YO_LARGEST_SMALL) return yo_with_huge_pages(realloc(block, size), size);
    int8_t *grown = yo_allocate(size);
    if (grown && block) {
        memcpy(grown, block, old_size);
        yo_release(block, old_size);
    }
    return grown;
}

#endif
#endif

YO_API int8_t *yo_calloc(uint64_t size) { return calloc(size ? size : 1, 1); }

YO_API void yo_free(int8_t *block) { free(block); }

/* An empty range may be null, which C's own functions do not allow. */
YO_API void yo_move_bytes(int8_t *to, int8_t *from, uint64_t count) {
    if (count) memmove(to, from, count);
}

YO_API void yo_zero_bytes(int8_t *bytes, uint64_t count) {
    if (count) memset(bytes, 0, count);
}

YO_API int32_t yo_compare_bytes(int8_t *left, int8_t *right, int64_t count) {
    return count ? memcmp(left, right, (size_t)count) : 0;
}

YO_API int64_t yo_find_byte(int8_t *bytes, int64_t count, int8_t byte) {
    int8_t *found = count ? memchr(bytes, (uint8_t)byte, (size_t)count) : NULL;
    return found ? found - bytes : -1;
}

YO_API int64_t yo_text_length(int8_t *text) { return (int64_t)strlen((char *)text); }
