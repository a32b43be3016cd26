/* The system's clocks, in seconds. MinGW has those of POSIX only in a library of threads, so it uses Windows' own. */
#include <errno.h>
#include <time.h>
#include <unistd.h>

#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#include <windows.h>

static double yo_seconds_of(FILETIME time) { return (time.dwHighDateTime * 4294967296.0 + time.dwLowDateTime) / 1e7; }

YO_API double yo_unix_time(void) {
    FILETIME since_1601;
    GetSystemTimeAsFileTime(&since_1601);
    return yo_seconds_of(since_1601) - 11644473600.0;
}

YO_API double yo_monotonic_time(void) {
    LARGE_INTEGER ticks, frequency;
    QueryPerformanceCounter(&ticks);
    QueryPerformanceFrequency(&frequency);
    return (double)ticks.QuadPart / (double)frequency.QuadPart;
}

YO_API double yo_processor_time(void) {
    FILETIME started, ended, kernel, user;
    GetProcessTimes(GetCurrentProcess(), &started, &ended, &kernel, &user);
    return yo_seconds_of(kernel) + yo_seconds_of(user);
}

YO_API void yo_sleep(int64_t seconds, int64_t nanoseconds) {
    for (; seconds > 0; seconds--) Sleep(1000);
    Sleep((DWORD)((nanoseconds + 999999) / 1000000));
}
#else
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
#endif

YO_API int64_t yo_process_id(void) { return getpid(); }
