/* <complex.h> with C11's CMPLX, which some releases of glibc define only for GCC. */
#ifndef NF_NUMERIC_CMPLX_H
#define NF_NUMERIC_CMPLX_H

#include <complex.h>

#ifndef CMPLX
#define CMPLX(x, y) __builtin_complex((double)(x), (double)(y))
#endif

#endif
