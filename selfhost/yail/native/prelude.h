/* From here on is the Yail program. Every variable and temporary is one 64-bit word. */
typedef int64_t YailValue;
typedef int64_t YailInteger;
typedef int64_t YailBoolean;

#define YAIL_TEXT(literal) ((int8_t *)(literal))
