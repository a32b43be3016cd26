/* The arithmetic that C leaves undefined or does another way, for the code that stage 0 writes. */
#if defined(__GNUC__) && !defined(__clang__) && !defined(__TINYC__)
#pragma GCC optimize("no-strict-aliasing")
#endif
#ifdef __clang__
#pragma clang diagnostic ignored "-Wparentheses-equality"
#pragma clang diagnostic ignored "-Wsizeof-pointer-memaccess"
#endif

typedef void (*yo0_function)(void);

extern double yo0_float_remainder(double, double) YO_LINK_NAME("fmod");

static inline uint64_t yo0_divisor(uint64_t divisor, const char *site) {
    if (divisor == 0) yo_fault(site, "division by zero");
    return divisor;
}

static inline int64_t yo0_divide(int64_t left, int64_t right, bool floors) {
    if (right == -1) return (int64_t)(0 - (uint64_t)left);
    return left / right - (floors && left % right != 0 && (left < 0) != (right < 0));
}

static inline int64_t yo0_remainder(int64_t left, int64_t right, bool floors) {
    return (int64_t)((uint64_t)left - (uint64_t)yo0_divide(left, right, floors) * (uint64_t)right);
}

static inline int64_t yo0_saturate_signed(double value, int64_t greatest) {
    if (value != value) return 0;
    if (value >= (double)greatest) return greatest;
    return value <= (double)(-greatest - 1) ? -greatest - 1 : (int64_t)value;
}

static inline uint64_t yo0_saturate_unsigned(double value, uint64_t greatest) {
    if (!(value > 0)) return 0;
    return value >= (double)greatest ? greatest : (uint64_t)value;
}
