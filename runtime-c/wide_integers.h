/* 128-bit integers, for programs that use them: the C compiler's own where it has them, else a pair of words.
   Only the unsigned operations at the top differ between the two; the rest is built on them. */
#if defined(__SIZEOF_INT128__) && !defined(YO_PORTABLE_128)
__extension__ typedef unsigned __int128 yo_u128;
__extension__ typedef __int128 yo_i128;

static inline yo_u128 yo_u128_make(uint64_t high, uint64_t low) { return (yo_u128)high << 64 | low; }
static inline uint64_t yo_u128_high(yo_u128 value) { return (uint64_t)(value >> 64); }
static inline uint64_t yo_u128_low(yo_u128 value) { return (uint64_t)value; }
static inline yo_i128 yo_i128_from_u128(yo_u128 value) { return (yo_i128)value; }
static inline yo_u128 yo_u128_from_i128(yo_i128 value) { return (yo_u128)value; }
static inline int yo_u128_compare(yo_u128 left, yo_u128 right) { return left < right ? -1 : left != right; }
static inline yo_u128 yo_u128_add(yo_u128 left, yo_u128 right) { return left + right; }
static inline yo_u128 yo_u128_subtract(yo_u128 left, yo_u128 right) { return left - right; }
static inline yo_u128 yo_u128_multiply(yo_u128 left, yo_u128 right) { return left * right; }
static inline yo_u128 yo_u128_divide(yo_u128 left, yo_u128 right) { return left / right; }
static inline yo_u128 yo_u128_remainder(yo_u128 left, yo_u128 right) { return left % right; }
static inline yo_u128 yo_u128_shift_left(yo_u128 value, int count) { return value << count; }
static inline yo_u128 yo_u128_shift_right(yo_u128 value, int count) { return value >> count; }
#else
typedef struct { uint64_t low, high; } yo_u128;
typedef yo_u128 yo_i128;

static inline yo_u128 yo_u128_make(uint64_t high, uint64_t low) { return (yo_u128){low, high}; }
static inline uint64_t yo_u128_high(yo_u128 value) { return value.high; }
static inline uint64_t yo_u128_low(yo_u128 value) { return value.low; }
static inline yo_i128 yo_i128_from_u128(yo_u128 value) { return value; }
static inline yo_u128 yo_u128_from_i128(yo_i128 value) { return value; }

static inline int yo_u128_compare(yo_u128 left, yo_u128 right) {
    if (left.high != right.high) return left.high < right.high ? -1 : 1;
    return left.low < right.low ? -1 : left.low != right.low;
}

static inline yo_u128 yo_u128_add(yo_u128 left, yo_u128 right) {
    uint64_t low = left.low + right.low;
    return yo_u128_make(left.high + right.high + (low < left.low), low);
}

static inline yo_u128 yo_u128_subtract(yo_u128 left, yo_u128 right) {
    return yo_u128_make(left.high - right.high - (left.low < right.low), left.low - right.low);
}

static inline yo_u128 yo_u128_multiply(yo_u128 left, yo_u128 right) {
    uint64_t left0 = left.low & UINT32_MAX, left1 = left.low >> 32;
    uint64_t right0 = right.low & UINT32_MAX, right1 = right.low >> 32;
    uint64_t inner = left1 * right0 + (left0 * right0 >> 32);
    uint64_t outer = left0 * right1 + (inner & UINT32_MAX);
    uint64_t carry = left1 * right1 + (inner >> 32) + (outer >> 32);
    return yo_u128_make(carry + left.high * right.low + left.low * right.high, left.low * right.low);
}

static inline yo_u128 yo_u128_shift_left(yo_u128 value, int count) {
    if (count == 0) return value;
    if (count >= 64) return yo_u128_make(value.low << (count - 64), 0);
    return yo_u128_make(value.high << count | value.low >> (64 - count), value.low << count);
}

static inline yo_u128 yo_u128_shift_right(yo_u128 value, int count) {
    if (count == 0) return value;
    if (count >= 64) return yo_u128_make(0, value.high >> (count - 64));
    return yo_u128_make(value.high >> count, value.low >> count | value.high << (64 - count));
}

static inline yo_u128 yo_u128_divide(yo_u128 left, yo_u128 right) {
    if (left.high == 0 && right.high == 0) return yo_u128_make(0, left.low / right.low);
    yo_u128 quotient = {0, 0};
    for (int bit = 127; bit >= 0; bit--) {
        quotient = yo_u128_shift_left(quotient, 1);
        if (yo_u128_compare(yo_u128_shift_right(left, bit), right) >= 0) {
            left = yo_u128_subtract(left, yo_u128_shift_left(right, bit));
            quotient.low |= 1;
        }
    }
    return quotient;
}

static inline yo_u128 yo_u128_remainder(yo_u128 left, yo_u128 right) {
    return yo_u128_subtract(left, yo_u128_multiply(yo_u128_divide(left, right), right));
}
#endif

#define YO_U128_BITWISE(name, symbol) \
    static inline yo_u128 name(yo_u128 left, yo_u128 right) { \
        uint64_t high = yo_u128_high(left) symbol yo_u128_high(right); \
        return yo_u128_make(high, yo_u128_low(left) symbol yo_u128_low(right)); \
    }
YO_U128_BITWISE(yo_u128_and, &)
YO_U128_BITWISE(yo_u128_or, |)
YO_U128_BITWISE(yo_u128_xor, ^)
#define yo_u128_floored_divide yo_u128_divide
#define yo_u128_floored_remainder yo_u128_remainder

static inline yo_u128 yo_u128_from_u64(uint64_t value) { return yo_u128_make(0, value); }
static inline yo_u128 yo_u128_from_i64(int64_t value) { return yo_u128_make((uint64_t)(value >> 63), (uint64_t)value); }
static inline yo_u128 yo_u128_negate(yo_u128 value) { return yo_u128_subtract(yo_u128_make(0, 0), value); }
static inline yo_u128 yo_u128_complement(yo_u128 value) { return yo_u128_xor(value, yo_u128_from_i64(-1)); }
static inline bool yo_u128_to_bool(yo_u128 value) { return (yo_u128_high(value) | yo_u128_low(value)) != 0; }

static inline yo_u128 yo_u128_divisor(yo_u128 value, const void *site) {
    if (YO_UNLIKELY(!yo_u128_to_bool(value))) yo_fault(site, "division by zero");
    return value;
}

/* Rounds once: the bits that are shifted out only leave a trace in the lowest one. */
#define YO_U128_TO_FLOAT(name, type) \
    static inline type name(yo_u128 value) { \
        type scale = 1; \
        for (; yo_u128_high(value) != 0; scale *= 2) { \
            value = yo_u128_or(yo_u128_shift_right(value, 1), yo_u128_make(0, yo_u128_low(value) & 1)); \
        } \
        return (type)yo_u128_low(value) * scale; \
    }
YO_U128_TO_FLOAT(yo_u128_to_f32, float)
YO_U128_TO_FLOAT(yo_u128_to_f64, double)

static inline yo_u128 yo_u128_from_f64(double value) {
    double word = 18446744073709551616.0;
    uint64_t high = yo_f64_to_unsigned(value / word, UINT64_MAX);
    if (high == UINT64_MAX) return yo_u128_make(high, high);
    return yo_u128_make(high, yo_f64_to_unsigned(value - (double)high * word, UINT64_MAX));
}

/* Signed operations. Most are the unsigned ones on the same bits. */
#define YO_I128_BINARY(name) \
    static inline yo_i128 yo_i128_##name(yo_i128 left, yo_i128 right) { \
        return yo_i128_from_u128(yo_u128_##name(yo_u128_from_i128(left), yo_u128_from_i128(right))); \
    }
YO_I128_BINARY(add)
YO_I128_BINARY(subtract)
YO_I128_BINARY(multiply)
YO_I128_BINARY(and)
YO_I128_BINARY(or)
YO_I128_BINARY(xor)

static inline yo_i128 yo_i128_make(uint64_t high, uint64_t low) { return yo_i128_from_u128(yo_u128_make(high, low)); }
static inline int64_t yo_i128_high(yo_i128 value) { return (int64_t)yo_u128_high(yo_u128_from_i128(value)); }
static inline uint64_t yo_i128_low(yo_i128 value) { return yo_u128_low(yo_u128_from_i128(value)); }
static inline yo_i128 yo_i128_from_u64(uint64_t value) { return yo_i128_make(0, value); }
static inline yo_i128 yo_i128_from_i64(int64_t value) { return yo_i128_from_u128(yo_u128_from_i64(value)); }
static inline yo_i128 yo_i128_negate(yo_i128 value) { return yo_i128_subtract(yo_i128_make(0, 0), value); }
static inline yo_i128 yo_i128_complement(yo_i128 value) { return yo_i128_subtract(yo_i128_from_i64(-1), value); }
static inline bool yo_i128_to_bool(yo_i128 value) { return yo_u128_to_bool(yo_u128_from_i128(value)); }
static inline bool yo_i128_is_negative(yo_i128 value) { return yo_i128_high(value) < 0; }

static inline yo_i128 yo_i128_divisor(yo_i128 value, const void *site) {
    return yo_i128_from_u128(yo_u128_divisor(yo_u128_from_i128(value), site));
}

static inline int yo_i128_compare(yo_i128 left, yo_i128 right) {
    if (yo_i128_high(left) != yo_i128_high(right)) return yo_i128_high(left) < yo_i128_high(right) ? -1 : 1;
    return yo_i128_low(left) < yo_i128_low(right) ? -1 : yo_i128_low(left) != yo_i128_low(right);
}

static inline yo_i128 yo_i128_shift_left(yo_i128 value, int count) {
    return yo_i128_from_u128(yo_u128_shift_left(yo_u128_from_i128(value), count));
}

static inline yo_i128 yo_i128_shift_right(yo_i128 value, int count) {
    yo_u128 flip = yo_u128_from_i64(yo_i128_high(value) >> 63);
    yo_u128 shifted = yo_u128_shift_right(yo_u128_xor(yo_u128_from_i128(value), flip), count);
    return yo_i128_from_u128(yo_u128_xor(shifted, flip));
}

static inline yo_u128 yo_i128_magnitude(yo_i128 value) {
    return yo_u128_from_i128(yo_i128_is_negative(value) ? yo_i128_negate(value) : value);
}

static inline yo_i128 yo_i128_with_sign(yo_u128 magnitude, bool is_negative) {
    return yo_i128_from_u128(is_negative ? yo_u128_negate(magnitude) : magnitude);
}

static inline yo_i128 yo_i128_divide(yo_i128 left, yo_i128 right) {
    yo_u128 quotient = yo_u128_divide(yo_i128_magnitude(left), yo_i128_magnitude(right));
    return yo_i128_with_sign(quotient, yo_i128_is_negative(left) != yo_i128_is_negative(right));
}

static inline yo_i128 yo_i128_remainder(yo_i128 left, yo_i128 right) {
    yo_u128 rest = yo_u128_remainder(yo_i128_magnitude(left), yo_i128_magnitude(right));
    return yo_i128_with_sign(rest, yo_i128_is_negative(left));
}

static inline bool yo_i128_rounds_up(yo_i128 left, yo_i128 right) {
    return yo_i128_is_negative(left) != yo_i128_is_negative(right) && yo_i128_to_bool(yo_i128_remainder(left, right));
}

static inline yo_i128 yo_i128_floored_divide(yo_i128 left, yo_i128 right) {
    return yo_i128_subtract(yo_i128_divide(left, right), yo_i128_from_u64(yo_i128_rounds_up(left, right)));
}

static inline yo_i128 yo_i128_floored_remainder(yo_i128 left, yo_i128 right) {
    yo_i128 rest = yo_i128_remainder(left, right);
    return yo_i128_rounds_up(left, right) ? yo_i128_add(rest, right) : rest;
}

/* Saturates a magnitude at the limit that its sign allows. */
static inline yo_i128 yo_i128_clamped(yo_u128 magnitude, bool is_negative) {
    if (yo_u128_high(magnitude) <= INT64_MAX) return yo_i128_with_sign(magnitude, is_negative);
    return is_negative ? yo_i128_make((uint64_t)INT64_MIN, 0) : yo_i128_make(INT64_MAX, UINT64_MAX);
}

static inline yo_i128 yo_i128_from_f64(double value) {
    return yo_i128_clamped(yo_u128_from_f64(value < 0 ? -value : value), value < 0);
}

static inline float yo_i128_to_f32(yo_i128 value) {
    return (yo_i128_is_negative(value) ? -1 : 1) * yo_u128_to_f32(yo_i128_magnitude(value));
}

static inline double yo_i128_to_f64(yo_i128 value) {
    return (yo_i128_is_negative(value) ? -1 : 1) * yo_u128_to_f64(yo_i128_magnitude(value));
}
