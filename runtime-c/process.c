/* Running another program. A failure leaves its reason in errno. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

YO_API int8_t *yo_temporary_stream(void) { return (int8_t *)tmpfile(); }

YO_API bool yo_rewind(int8_t *stream) { return fseek((FILE *)stream, 0, SEEK_SET) == 0; }

#ifdef _WIN32

YO_API bool yo_set_variable(int8_t *name, int8_t *value) { return _putenv_s((char *)name, (char *)value) == 0; }

/* Windows takes one command line, which each program splits by its own rules: words cannot be passed as they are. */
YO_API int32_t yo_run(int8_t **words, int8_t *input, int8_t *output, int8_t *errors) {
    errno = ENOSYS;
    return -1;
}

#else
#include <spawn.h>
#include <sys/wait.h>

extern char **environ;

YO_API bool yo_set_variable(int8_t *name, int8_t *value) { return setenv((char *)name, (char *)value, 1) == 0; }

/* `words` ends with null. A null stream is inherited. Gives the exit code, or -1. */
YO_API int32_t yo_run(int8_t **words, int8_t *input, int8_t *output, int8_t *errors) {
    int8_t *streams[] = {input, output, errors};
    posix_spawn_file_actions_t actions;
    pid_t child = 0;
    int status;
    fflush(NULL);
    if ((errno = posix_spawn_file_actions_init(&actions)) != 0) return -1;
    int failure = 0;
    for (int number = 0; number < 3 && !failure; number++) {
        if (!streams[number]) continue;
        failure = posix_spawn_file_actions_adddup2(&actions, fileno((FILE *)streams[number]), number);
    }
    if (!failure) failure = posix_spawnp(&child, (char *)words[0], &actions, NULL, (char **)words, environ);
    posix_spawn_file_actions_destroy(&actions);
    if ((errno = failure) != 0) return -1;
    while (waitpid(child, &status, 0) < 0) {
        if (errno != EINTR) return -1;
    }
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

#endif
