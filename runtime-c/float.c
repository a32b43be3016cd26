/* libc's correctly rounded conversions between floats and decimal text. */
#include <stdio.h>
#include <stdlib.h>

/* Declared by hand, as C allows, because <math.h> takes longer to read than a small program. */
double pow(double, double);

/* Rounds a positive value to `count` significant digits. It is about the result times ten to the `exponent`. */
YO_API int64_t yo_round_to_digits(double value, int64_t count, int64_t *exponent) {
    char text[48], *next = text;
    int64_t digits = 0;
    snprintf(text, sizeof text, "%.*e", (int)(count - 1) & 31, value);
    for (; *next != 'e'; next++) {
        if (*next >= '0' && *next <= '9') digits = digits * 10 + (*next - '0');
    }
    *exponent = strtol(next + 1, NULL, 10) - (count - 1);
    return digits;
}

YO_API int64_t yo_format_fixed(int8_t *text, int64_t room, double value, int64_t decimals) {
    return snprintf((char *)text, (size_t)room + 1, "%.*f", (int)decimals, value);
}

YO_API double yo_parse_double(int8_t *text) { return strtod((char *)text, NULL); }

YO_API float yo_parse_single(int8_t *text) { return strtof((char *)text, NULL); }

YO_API double yo_power(double base, double exponent) { return pow(base, exponent); }
