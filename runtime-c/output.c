/* Writing to C's streams, whose names are macros. Yo starts no threads, so it skips their locks where it can. */
#include <stdio.h>

YO_API int8_t *yo_standard_stream(int32_t number) {
    return (int8_t *)(number == 0 ? stdin : number == 1 ? stdout : stderr);
}

YO_API bool yo_write(int8_t *stream, int8_t *bytes, int64_t count) {
    if (count == 0) return true;
#if defined(__GLIBC__) && defined(__USE_MISC)
    return (fwrite_unlocked)(bytes, 1, (size_t)count, (FILE *)stream) == (size_t)count;
#else
    return fwrite(bytes, 1, (size_t)count, (FILE *)stream) == (size_t)count;
#endif
}

YO_API bool yo_flush(int8_t *stream) { return fflush((FILE *)stream) == 0; }
