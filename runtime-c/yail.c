/* The stack that Yail runs on: switching to a large one, leaving it on an error, and reading it for the collector. */
#include <setjmp.h>

#ifdef _WIN32
#include <windows.h>
#else
#include <pthread.h>
#endif

#if defined(__GNUC__) && !defined(__TINYC__)
#define YAIL_STACK_POINTER() ((uintptr_t)__builtin_frame_address(0))
#define YAIL_SPILL_REGISTERS() __builtin_unwind_init()
#define YAIL_KEEP_FRAME() __asm__ volatile("")
#define YAIL_READS_WHOLE_STACK __attribute__((noinline, no_sanitize_address))
#else
#define YAIL_STACK_POINTER() ((uintptr_t)&(char){0})
#define YAIL_SPILL_REGISTERS() jmp_buf registers; setjmp(registers)
#define YAIL_KEEP_FRAME() (void)*(volatile uintptr_t *)&yail_stack_limit
#define YAIL_READS_WHOLE_STACK
#endif

/* The stack grows down from its base. Compiled code makes no call below the limit. */
YO_UNIT_STATE uintptr_t yail_stack_base, yail_stack_limit;
YO_UNIT_STATE jmp_buf *yail_catcher;

typedef struct {
    void (*run)(int8_t *);
    int8_t *context;
    size_t stack_size;
} yail_task;

static void yail_begin(yail_task *task) {
    yail_stack_base = YAIL_STACK_POINTER();
    /* What is left over is for the runtime, the C library, and calls that cannot recurse. */
    yail_stack_limit = yail_stack_base - (task->stack_size - task->stack_size / 32);
    task->run(task->context);
    YAIL_KEEP_FRAME();
}

/* A thread is the one way to a new stack that every system has. Only the pages that it touches take memory. */
#ifdef _WIN32
static DWORD WINAPI yail_thread(void *task) {
    yail_begin(task);
    return 0;
}

static bool yail_run_thread(yail_task *task) {
    HANDLE thread = CreateThread(NULL, task->stack_size, yail_thread, task, STACK_SIZE_PARAM_IS_A_RESERVATION, NULL);
    if (thread == NULL) return false;
    WaitForSingleObject(thread, INFINITE);
    CloseHandle(thread);
    return true;
}
#else
static void *yail_thread(void *task) {
    yail_begin(task);
    return NULL;
}

static bool yail_run_thread(yail_task *task) {
    pthread_attr_t attributes;
    pthread_t thread;
    if (pthread_attr_init(&attributes) != 0) return false;
    bool has_started = pthread_attr_setstacksize(&attributes, task->stack_size) == 0 &&
                       pthread_create(&thread, &attributes, yail_thread, task) == 0;
    pthread_attr_destroy(&attributes);
    if (has_started) pthread_join(thread, NULL);
    return has_started;
}
#endif

YO_API bool yail_run_on_large_stack(void (*run)(int8_t *), int8_t *context) {
    for (size_t size = sizeof(void *) << 27; size >= (size_t)8 << 20; size /= 2) {
        yail_task task = {run, context, size};
        if (yail_run_thread(&task)) return true;
    }
    return false;
}

YO_API inline bool yail_stack_is_low(void) { return YAIL_STACK_POINTER() < yail_stack_limit; }

YO_API bool yail_try(void (*run)(int8_t *), int8_t *context) {
    jmp_buf catcher;
    yail_catcher = &catcher;
    if (setjmp(catcher) != 0) return false;
    run(context);
    return true;
}

YO_API YO_NO_RETURN void yail_throw(void) { longjmp(*yail_catcher, 1); }

YAIL_READS_WHOLE_STACK static int64_t yail_scan_callers(uint64_t low, uint64_t high, void (*visit)(uint64_t)) {
    uintptr_t top = YAIL_STACK_POINTER() & ~(sizeof(uintptr_t) - 1);
    for (uintptr_t place = top; place < yail_stack_base; place += sizeof(uintptr_t)) {
        uintptr_t word = *(volatile uintptr_t *)place;
        if (word >= low && word < high) visit(word);
    }
    return (int64_t)(yail_stack_base - top);
}

YO_API int64_t yail_scan_stack(uint64_t low, uint64_t high, void (*visit)(uint64_t)) {
    YAIL_SPILL_REGISTERS();
    int64_t size = yail_scan_callers(low, high, visit);
    YAIL_KEEP_FRAME();
    return size;
}
