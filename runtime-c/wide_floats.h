/* IEEE binary128, for programs that use `f128`. It follows wide_integers.h. */
#if defined(__LDBL_MANT_DIG__) && __LDBL_MANT_DIG__ == 113
typedef long double yo_f128;
#define YO_F128(digits) digits##L
#elif defined(__SIZEOF_FLOAT128__) || defined(__FLOAT128__)
__extension__ typedef __float128 yo_f128;
#define YO_F128(digits) (__extension__ digits##Q)
#else
#error "this program uses f128, which this C compiler does not have; build it with gcc or clang"
#endif

#define YO_F128_WORD YO_F128(18446744073709551616.0)

static inline int64_t yo_f128_to_signed(yo_f128 value, int64_t most) {
    if (value != value) return 0;
    return value >= most ? most : value <= -most - 1 ? -most - 1 : (int64_t)value;
}

static inline uint64_t yo_f128_to_unsigned(yo_f128 value, uint64_t most) {
    return value >= most ? most : value > 0 ? (uint64_t)value : 0;
}

static inline yo_u128 yo_u128_from_f128(yo_f128 value) {
    uint64_t high = yo_f128_to_unsigned(value / YO_F128_WORD, UINT64_MAX);
    return yo_u128_make(high, yo_f128_to_unsigned(value - high * YO_F128_WORD, UINT64_MAX));
}

static inline yo_i128 yo_i128_from_f128(yo_f128 value) {
    return yo_i128_clamped(yo_u128_from_f128(value < 0 ? -value : value), value < 0);
}

static inline yo_f128 yo_u128_to_f128(yo_u128 value) { return yo_u128_high(value) * YO_F128_WORD + yo_u128_low(value); }
static inline yo_f128 yo_i128_to_f128(yo_i128 value) { return yo_i128_high(value) * YO_F128_WORD + yo_i128_low(value); }

/* Long division, in which every subtraction is exact. No libm is sure to have `fmod` at this width. */
static inline yo_f128 yo_f128_remainder(yo_f128 left, yo_f128 right) {
    yo_f128 rest = left < 0 ? -left : left, unit = right < 0 ? -right : right, step = unit;
    if (!(unit > 0) || rest - rest != 0) return (left * right) / (left * right);
    while (step * 2 <= rest) step *= 2;
    for (; rest >= unit; step /= 2) {
        if (rest >= step) rest -= step;
    }
    return left < 0 ? -rest : rest;
}

static inline yo_f128 yo_f128_floored_remainder(yo_f128 left, yo_f128 right) {
    yo_f128 rest = yo_f128_remainder(left, right);
    if (rest == 0) return right < 0 ? -0.0 : 0.0;
    return (rest < 0) != (right < 0) ? rest + right : rest;
}
