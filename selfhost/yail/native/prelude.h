/* From here on is the Yail program. Every variable and temporary is one 64-bit word. */
typedef int64_t YailValue;
typedef int64_t YailInteger;
typedef int64_t YailBoolean;

#define YAIL_TEXT(literal) ((int8_t *)(literal))

/* Stands before a call that may recurse. YAIL_KEEP_FRAME stands after it, or else a C compiler could turn a recursion
   without end into a loop without end. */
#define YAIL_CHECK_STACK(line) if (YAIL_STACK_POINTER() < yail_stack_limit) yailFailStackOverflow(line)
