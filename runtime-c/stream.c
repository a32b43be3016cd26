/* Opening and reading C's streams, and why the last call to the system failed. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

YO_API int8_t *yo_last_error(void) { return (int8_t *)strerror(errno); }

YO_API int8_t *yo_open(int8_t *path, int8_t *mode) { return (int8_t *)fopen((char *)path, (char *)mode); }

YO_API bool yo_close(int8_t *stream) { return fclose((FILE *)stream) == 0; }

YO_API bool yo_has_failed(int8_t *stream) { return ferror((FILE *)stream) != 0; }

YO_API int64_t yo_read(int8_t *stream, int8_t *bytes, int64_t count) {
    return (int64_t)fread(bytes, 1, (size_t)count, (FILE *)stream);
}

YO_API int32_t yo_read_byte(int8_t *stream) {
#ifdef _WIN32
    return getc((FILE *)stream);
#else
    return getc_unlocked((FILE *)stream);
#endif
}

YO_API void yo_unread_byte(int8_t *stream, int32_t byte) { ungetc(byte, (FILE *)stream); }

/* Points `line` at the next line with its end, valid until the next call, and gives its size: 0 or less for none. */
YO_API int64_t yo_read_line(int8_t *stream, int8_t **line) {
    static char *buffer;
    static size_t room;
#ifdef _WIN32
    int64_t count = 0;
    for (int byte = 0; byte != '\n' && (byte = getc((FILE *)stream)) != EOF; buffer[count++] = (char)byte) {
        if ((size_t)count < room) continue;
        char *grown = realloc(buffer, room * 2 + 128);
        if (!grown) return -1;
        buffer = grown;
        room = room * 2 + 128;
    }
#else
    int64_t count = getline(&buffer, &room, (FILE *)stream);
#endif
    *line = (int8_t *)buffer;
    return count;
}
