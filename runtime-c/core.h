/* Opens every C file that the compilers write. It includes no heavy header, so small programs build quickly. */
#ifndef _DEFAULT_SOURCE
#define _DEFAULT_SOURCE /* Keeps POSIX in the headers of the runtime under -std=c11. It must precede every header. */
#endif
#ifndef _FILE_OFFSET_BITS
#define _FILE_OFFSET_BITS 64 /* Without it, stat and readdir fail on a 32-bit target when a size or an inode is large. */
#endif
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#if defined(__GNUC__) && !defined(__TINYC__)
#define YO_UNUSED __attribute__((unused))
#define YO_COLD __attribute__((cold, noinline))
#define YO_FRESH __attribute__((malloc))
#define YO_ALWAYS_INLINE inline __attribute__((always_inline))
#define YO_LIKELY(condition) __builtin_expect(!!(condition), 1)
#define YO_UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#else
#define YO_UNUSED
#define YO_COLD
#define YO_FRESH
#define YO_ALWAYS_INLINE inline
#define YO_LIKELY(condition) (condition)
#define YO_UNLIKELY(condition) (condition)
#endif

/* A valid program may leave a variable unused, compare an unsigned number with zero or call itself for ever. Its C says
   the same, and the author cannot act on a warning about that. */
#if defined(__GNUC__) && !defined(__TINYC__)
#pragma GCC diagnostic ignored "-Wpragmas"
#ifdef __clang__
#pragma GCC diagnostic ignored "-Wunknown-warning-option"
#pragma GCC diagnostic ignored "-Wself-assign"
#pragma GCC diagnostic ignored "-Wunneeded-internal-declaration"
#endif
#pragma GCC diagnostic ignored "-Wunused-variable"
#pragma GCC diagnostic ignored "-Wunused-parameter"
#pragma GCC diagnostic ignored "-Wunused-function"
#pragma GCC diagnostic ignored "-Wunused-but-set-variable"
#pragma GCC diagnostic ignored "-Wunused-but-set-parameter"
#pragma GCC diagnostic ignored "-Wmissing-field-initializers"
#pragma GCC diagnostic ignored "-Wtype-limits"
#pragma GCC diagnostic ignored "-Wtautological-compare"
#pragma GCC diagnostic ignored "-Wbool-compare"
#pragma GCC diagnostic ignored "-Waddress"
#pragma GCC diagnostic ignored "-Winfinite-recursion"
/* gcc finds these on paths that a failed bounds check has already ended. */
#pragma GCC diagnostic ignored "-Waggressive-loop-optimizations"
#pragma GCC diagnostic ignored "-Warray-bounds"
#pragma GCC diagnostic ignored "-Wstringop-overflow"
#elif defined(__TINYC__)
#pragma comment(option, "-w") /* It does not know that a function may never return. */
#endif

#if defined(__x86_64__) && !defined(__TINYC__)
#define YO_ASSEMBLY_CLOBBERS "memory", "cc", "rax", "rbx", "rcx", "rdx", "rsi", "rdi", "r8", "r9", "r10", "r11", \
    "xmm0", "xmm1", "xmm2", "xmm3", "xmm4", "xmm5", "xmm6", "xmm7"
#elif defined(__x86_64__) || defined(__i386__)
#define YO_ASSEMBLY_CLOBBERS "memory", "cc", "eax", "ecx", "edx"
#elif defined(__aarch64__)
#define YO_ASSEMBLY_CLOBBERS "memory", "cc", "x0", "x1", "x2", "x3", "x4", "x5", "x6", "x7", "x8", "x9", "x10", "x11", \
    "x12", "x13", "x14", "x15", "v0", "v1", "v2", "v3", "v4", "v5", "v6", "v7"
#else
#define YO_ASSEMBLY_CLOBBERS "memory"
#endif

/* tcc stores whole registers into the room for a result of, say, 12 bytes. This gives it a spare word to spill into. */
#ifdef __TINYC__
#define YO_ODD_RESULT(call) ((void)(int64_t){0}, call)
#else
#define YO_ODD_RESULT(call) call
#endif

#define YO_NO_RETURN _Noreturn
#ifndef YO_API
#define YO_API static YO_UNUSED
#endif
/* The functions that a library exports. C that is appended to the library may make them static. */
#ifndef YO_EXPORT
#define YO_EXPORT extern /* Without it, an `inline` one would have no symbol. */
#endif

/* A program may come in several units. The first has core.c and the state of the runtime; the others share them. */
#ifndef YO_UNIT_STATE
#define YO_UNIT_STATE static
#define YO_CORE_API YO_API
#else
#define YO_CORE_API
#endif

#define YO_QUOTE_TOKENS(tokens) #tokens
#define YO_QUOTE(tokens) YO_QUOTE_TOKENS(tokens)
#if defined(__USER_LABEL_PREFIX__) && !defined(__TINYC__)
#define YO_LINK_NAME(name) __asm__(YO_QUOTE(__USER_LABEL_PREFIX__) name)
#else
#define YO_LINK_NAME(name) __asm__(name)
#endif

/* The generated `main` calls this first. */
YO_CORE_API void yo_start(int count, char **arguments);
YO_CORE_API int32_t yo_argument_count(void);
YO_CORE_API int8_t *yo_argument(int32_t index);

/* Flushes the output, writes `site: message` to standard error and exits with 101. */
YO_CORE_API YO_COLD YO_NO_RETURN void yo_fault(const void *site, const void *message);

/* Ends the program as a fault does, with the reason in errno. */
YO_CORE_API YO_COLD YO_NO_RETURN void yo_output_was_lost(void);

#define yo_unreachable() yo_fault(":unknown:0", "control reached a place that it never should")

/* What a variable or a field of the empty type holds. */
typedef char yo_nothing;

/* Signed overflow is undefined in C, and narrow operands are promoted to a signed type. These wrap. */
#define YO_ADD(type, left, right) ((type)((uint64_t)(left) + (uint64_t)(right)))
#define YO_SUB(type, left, right) ((type)((uint64_t)(left) - (uint64_t)(right)))
#define YO_MUL(type, left, right) ((type)((uint64_t)(left) * (uint64_t)(right)))

#define YO_DIVISION(name, type, result) \
    static inline type name(type left, type right, const void *site) { \
        if (YO_UNLIKELY(right == 0)) yo_fault(site, "division by zero"); \
        return result; \
    }
#define YO_SIGNED_DIVISIONS(prefix, type) \
    YO_DIVISION(prefix##_divide, type, YO_UNLIKELY(right == -1) ? YO_SUB(type, 0, left) : left / right) \
    YO_DIVISION(prefix##_remainder, type, YO_UNLIKELY(right == -1) ? 0 : left % right) \
    YO_DIVISION(prefix##_floored_divide, type, YO_UNLIKELY(right == -1) ? YO_SUB(type, 0, left) \
        : left / right - ((left ^ right) < 0 && left % right != 0)) \
    YO_DIVISION(prefix##_floored_remainder, type, YO_UNLIKELY(right == -1) ? 0 \
        : left % right + ((left ^ right) < 0 && left % right != 0 ? right : 0))
YO_SIGNED_DIVISIONS(yo_i32, int32_t)
YO_SIGNED_DIVISIONS(yo_i64, int64_t)
YO_DIVISION(yo_u32_divide, uint32_t, left / right)
YO_DIVISION(yo_u32_remainder, uint32_t, left % right)
YO_DIVISION(yo_u64_divide, uint64_t, left / right)
YO_DIVISION(yo_u64_remainder, uint64_t, left % right)

/* A negative dividend is flipped, so that the division is unsigned: a shift or a multiplication, for a constant. */
static inline int64_t yo_floored_divide_by_positive(int64_t left, int64_t right) {
#if defined(__GNUC__) && !defined(__TINYC__)
    if (__builtin_constant_p(right) && (right & (right - 1)) == 0) return left >> __builtin_ctzll((uint64_t)right);
#endif
    int64_t flip = left >> 63;
    return (int64_t)((uint64_t)(left ^ flip) / (uint64_t)right) ^ flip;
}

static inline int64_t yo_floored_remainder_by_positive(int64_t left, int64_t right) {
    if ((right & (right - 1)) == 0) return left & (right - 1);
    if (YO_LIKELY(left >= 0)) return (int64_t)((uint64_t)left % (uint64_t)right);
    return right - 1 - (int64_t)(~(uint64_t)left % (uint64_t)right);
}

double yo_f64_remainder(double left, double right) YO_LINK_NAME("fmod");

static inline double yo_f64_floored_remainder(double left, double right) {
    double rest = yo_f64_remainder(left, right);
    if (rest == 0) return right < 0 ? -0.0 : 0.0;
    return (rest < 0) != (right < 0) ? rest + right : rest;
}

/* Toward zero, saturating, with NaN as 0. `most` is the greatest value of the integer type. */
static inline int64_t yo_f64_to_signed(double value, int64_t most) {
    double limit = (double)(most / 2 + 1) * 2;
    if (YO_UNLIKELY(!(value > -limit && value < limit))) return value > 0 ? most : value < 0 ? -most - 1 : 0;
    return (int64_t)value;
}

static inline uint64_t yo_f64_to_unsigned(double value, uint64_t most) {
    double limit = (double)(most / 2 + 1) * 2;
    if (YO_UNLIKELY(!(value > -1 && value < limit))) return value > 0 ? most : 0;
    return (uint64_t)value;
}
