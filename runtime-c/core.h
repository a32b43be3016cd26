/* Opens every C file that the compilers write. It includes no heavy header, so small programs build quickly. */
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#if defined(__GNUC__) && !defined(__TINYC__)
#define YO_UNUSED __attribute__((unused))
#define YO_COLD __attribute__((cold, noinline))
#define YO_ALWAYS_INLINE inline __attribute__((always_inline))
#define YO_UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#else
#define YO_UNUSED
#define YO_COLD
#define YO_ALWAYS_INLINE inline
#define YO_UNLIKELY(condition) (condition)
#endif

#define YO_NO_RETURN _Noreturn
#ifndef YO_API
#define YO_API static YO_UNUSED
#endif

#define YO_QUOTE_TOKENS(tokens) #tokens
#define YO_QUOTE(tokens) YO_QUOTE_TOKENS(tokens)
#if defined(__USER_LABEL_PREFIX__) && !defined(__TINYC__)
#define YO_LINK_NAME(name) __asm__(YO_QUOTE(__USER_LABEL_PREFIX__) name)
#else
#define YO_LINK_NAME(name) __asm__(name)
#endif

/* The generated `main` calls this first. */
YO_API void yo_start(int count, char **arguments);
YO_API int32_t yo_argument_count(void);
YO_API int8_t *yo_argument(int32_t index);

/* Flushes the output, writes `site: message` to standard error and exits with 101. */
YO_API YO_COLD YO_NO_RETURN void yo_fault(const void *site, const void *message);
