/* The functions of libm that C compilers inline or fold, under their own names so that they are recognised.
 * They are declared by hand, as C allows, because <math.h> takes longer to read than a small program. */
double fabs(double), sqrt(double), floor(double), ceil(double), trunc(double);
double sin(double), cos(double), exp(double), log(double);

YO_API double yo_fabs(double x) { return fabs(x); }
YO_API double yo_sqrt(double x) { return sqrt(x); }
YO_API double yo_floor(double x) { return floor(x); }
YO_API double yo_ceil(double x) { return ceil(x); }
YO_API double yo_trunc(double x) { return trunc(x); }
YO_API double yo_sin(double x) { return sin(x); }
YO_API double yo_cos(double x) { return cos(x); }
YO_API double yo_exp(double x) { return exp(x); }
YO_API double yo_log(double x) { return log(x); }
