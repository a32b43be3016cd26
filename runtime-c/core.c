/* Closes every C file that the compilers write: the program's arguments, and how it ends on a fault. */
#include <stdio.h>
#include <stdlib.h>

/* Sites are relative to the entry file. The driver defines this as that file's folder, as the user spelled it. */
#ifndef YO_SOURCE_DIR
#define YO_SOURCE_DIR ""
#endif

static int yo_saved_count;
static char **yo_saved_arguments;

#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#define YO_SANITIZED
#endif
#endif

/* A sanitizer reports a stack overflow itself, and better. */
#if (defined(__linux__) || defined(__APPLE__)) && !defined(__SANITIZE_ADDRESS__) && !defined(YO_SANITIZED)
#include <signal.h>
#include <sys/resource.h>

static uintptr_t yo_stack_top;

/* Runs on a stack of its own. Any other bad access is left to happen again, with the signal's usual effect. */
static void yo_on_bad_access(int number, siginfo_t *details, void *context) {
    struct rlimit limit;
    uintptr_t depth = yo_stack_top - (uintptr_t)details->si_addr;
    uintptr_t largest_frame = (uintptr_t)64 << 20;
    bool is_limited = getrlimit(RLIMIT_STACK, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
    if (is_limited && depth < limit.rlim_cur + largest_frame) {
        fflush(NULL);
        fputs("stack overflow: the recursion is too deep, or has no end\n", stderr);
        _Exit(101);
    }
    signal(number, SIG_DFL);
}

/* The usual 8 MB end a recursion, or the destructors of a linked list, after some 100,000 levels. Linux keeps 128 MB
   free below the stack, so that much can be asked for after the start. */
static void yo_widen_stack(void) {
#ifdef __linux__
    struct rlimit limit;
    rlim_t wanted = (rlim_t)120 << 20;
    if (getrlimit(RLIMIT_STACK, &limit) != 0 || limit.rlim_cur >= wanted || limit.rlim_max < wanted) return;
    limit.rlim_cur = wanted;
    setrlimit(RLIMIT_STACK, &limit);
#endif
}

static void yo_watch_stack(void *top) {
    static char spare_stack[1 << 16];
    stack_t stack = {.ss_sp = spare_stack, .ss_size = sizeof spare_stack};
    struct sigaction action = {.sa_flags = SA_SIGINFO | SA_ONSTACK};
    action.sa_sigaction = yo_on_bad_access;
    yo_stack_top = (uintptr_t)top;
    yo_widen_stack();
    if (sigaltstack(&stack, NULL) == 0) sigaction(SIGSEGV, &action, NULL);
}
#else
#define yo_watch_stack(top) ((void)0)
#endif

YO_CORE_API YO_NO_RETURN void yo_output_was_lost(void) {
    perror("cannot write to standard output");
    _Exit(101);
}

/* C flushes at the end too, but tells nobody if the disk is full. */
static void yo_flush_at_exit(void) {
    if (fflush(stdout) != 0) yo_output_was_lost();
}

YO_CORE_API void yo_start(int count, char **arguments) {
    atexit(yo_flush_at_exit);
    yo_watch_stack(arguments); /* The system puts them at the top of the stack. */
    yo_saved_count = count;
    yo_saved_arguments = arguments;
}

YO_CORE_API int32_t yo_argument_count(void) { return yo_saved_count; }

YO_CORE_API int8_t *yo_argument(int32_t index) { return (int8_t *)yo_saved_arguments[index]; }

YO_CORE_API YO_NO_RETURN void yo_fault(const void *site, const void *message) {
    const char *place = site;
    bool is_relative = place[0] != '/' && place[0] != ':';
    fflush(NULL);
    fprintf(stderr, "%s%s: %s\n", is_relative ? YO_SOURCE_DIR : "", place, (const char *)message);
    _Exit(101);
}
