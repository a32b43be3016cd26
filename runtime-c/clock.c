/* The system's clocks, in seconds, by way of POSIX (which MinGW has). */
#include <errno.h>
#include <time.h>
#include <unistd.h>

static double yo_read_clock(clockid_t clock) {
    struct timespec time = {0, 0};
    clock_gettime(clock, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

YO_API double yo_unix_time(void) { return yo_read_clock(CLOCK_REALTIME); }

YO_API double yo_monotonic_time(void) { return yo_read_clock(CLOCK_MONOTONIC); }

YO_API double yo_processor_time(void) { return yo_read_clock(CLOCK_PROCESS_CPUTIME_ID); }

YO_API void yo_sleep(int64_t seconds, int64_t nanoseconds) {
    struct timespec left = {.tv_sec = (time_t)seconds, .tv_nsec = (long)nanoseconds};
    while (nanosleep(&left, &left) != 0 && errno == EINTR) continue;
}

YO_API int64_t yo_process_id(void) { return getpid(); }
