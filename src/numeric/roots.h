/* Roots and maxima of a real function of one variable. */
#ifndef NF_NUMERIC_ROOTS_H
#define NF_NUMERIC_ROOTS_H

#include <stddef.h>

typedef double nf_function(double x, const void *context);

/* The root between `low` and `high`, to rounding. NaN if the function has the same sign at both, or
 * returns NaN on the way. */
double nf_roots_refine(nf_function *function, const void *context, double low, double high);

/* Walks from `from` to `to` in `steps` equal steps and refines each change of sign, until it has
 * `capacity` roots. Returns how many it found. Two roots within one step are missed. */
size_t nf_roots_scan(nf_function *function, const void *context, double from, double to,
                     size_t steps, double *roots, size_t capacity);

/* Where a function with one hump between `low` and `high` is largest. The value there is good to
 * rounding; the place, as for any smooth maximum, to about 1e-8 of the hump's width. */
double nf_roots_maximum(nf_function *function, const void *context, double low, double high);

#endif
