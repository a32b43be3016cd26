/* Closes every C file that the compilers write: the program's arguments, and how it ends on a fault. */
#include <stdio.h>
#include <stdlib.h>

/* Sites are relative to the entry file. The driver defines this as that file's folder, as the user spelled it. */
#ifndef YO_SOURCE_DIR
#define YO_SOURCE_DIR ""
#endif

static int yo_saved_count;
static char **yo_saved_arguments;

YO_API void yo_start(int count, char **arguments) {
    yo_saved_count = count;
    yo_saved_arguments = arguments;
}

YO_API int32_t yo_argument_count(void) { return yo_saved_count; }

YO_API int8_t *yo_argument(int32_t index) { return (int8_t *)yo_saved_arguments[index]; }

YO_API YO_NO_RETURN void yo_fault(const void *site, const void *message) {
    const char *place = site;
    bool is_relative = place[0] != '/' && place[0] != ':';
    fflush(NULL);
    fprintf(stderr, "%s%s: %s\n", is_relative ? YO_SOURCE_DIR : "", place, (const char *)message);
    _Exit(101);
}
