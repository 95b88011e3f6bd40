#pragma once
typedef float float_t;
typedef double double_t;
double acos(double), asin(double), atan(double), cos(double), sin(double), tan(double), acosh(double),
    asinh(double), atanh(double), cosh(double), sinh(double), tanh(double), exp(double), exp2(double),
    exp10(double), expm1(double), log(double), log10(double), log1p(double), log2(double), logb(double),
    cbrt(double), fabs(double), sqrt(double), erf(double), erfc(double), lgamma(double), tgamma(double),
    ceil(double), floor(double), nearbyint(double), rint(double), round(double), trunc(double),
    atan2(double, double), hypot(double, double), pow(double, double), fmod(double, double),
    remainder(double, double), copysign(double, double), nextafter(double, double), fdim(double, double),
    fmax(double, double), fmin(double, double), fma(double, double, double), frexp(double, int *),
    ldexp(double, int), scalbn(double, int), modf(double, double *), remquo(double, double, int *),
    nan(const char *);
long lrint(double), lround(double);
long long llrint(double), llround(double);
int ilogb(double);
float acosf(float), asinf(float), atanf(float), cosf(float), sinf(float), tanf(float), acoshf(float),
    asinhf(float), atanhf(float), coshf(float), sinhf(float), tanhf(float), expf(float), exp2f(float),
    exp10f(float), expm1f(float), logf(float), log10f(float), log1pf(float), log2f(float), logbf(float),
    cbrtf(float), fabsf(float), sqrtf(float), erff(float), erfcf(float), lgammaf(float), tgammaf(float),
    ceilf(float), floorf(float), nearbyintf(float), rintf(float), roundf(float), truncf(float),
    atan2f(float, float), hypotf(float, float), powf(float, float), fmodf(float, float),
    remainderf(float, float), copysignf(float, float), nextafterf(float, float), fdimf(float, float),
    fmaxf(float, float), fminf(float, float), fmaf(float, float, float), frexpf(float, int *),
    ldexpf(float, int), scalbnf(float, int), modff(float, float *), remquof(float, float, int *),
    nanf(const char *);
long lrintf(float), lroundf(float);
long long llrintf(float), llroundf(float);
int ilogbf(float);
#define M_E 2.718281828459045
#define M_LOG2E 1.4426950408889634
#define M_LOG10E 0.4342944819032518
#define M_LN2 0.6931471805599453
#define M_LN10 2.302585092994046
#define M_PI 3.141592653589793
#define M_PI_2 1.5707963267948966
#define M_PI_4 0.7853981633974483
#define M_1_PI 0.3183098861837907
#define M_2_PI 0.6366197723675814
#define M_2_SQRTPI 1.1283791670955126
#define M_SQRT2 1.4142135623730951
#define M_SQRT1_2 0.7071067811865476
#define HUGE_VAL __builtin_huge_val()
#define HUGE_VALF __builtin_huge_valf()
#define INFINITY __builtin_inff()
#define NAN __builtin_nanf("")
#define MAXFLOAT 3.40282347e+38F
#define FP_NAN 0
#define FP_INFINITE 1
#define FP_ZERO 2
#define FP_SUBNORMAL 3
#define FP_NORMAL 4
#define MATH_ERRNO 1
#define MATH_ERREXCEPT 2
#define math_errhandling MATH_ERRNO
int __fpclassify(double), __fpclassifyf(float), __signbit(double), __isinf(double), __unordered(double, double);
#define fpclassify(x) (sizeof(x) == sizeof(float) ? __fpclassifyf(x) : __fpclassify(x))
#define isnan(x) (__fpclassify(x) == FP_NAN)
#define isinf(x) __isinf(x)
#define isfinite(x) (__fpclassify(x) > FP_INFINITE)
#define isnormal(x) (fpclassify(x) == FP_NORMAL)
#define signbit(x) __signbit(x)
#define isgreater(x, y) ((x) > (y))
#define isgreaterequal(x, y) ((x) >= (y))
#define isless(x, y) ((x) < (y))
#define islessequal(x, y) ((x) <= (y))
#define isunordered(x, y) __unordered(x, y)
