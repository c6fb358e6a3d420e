/* Piecewise cubics on an even grid. */
#ifndef NF_NUMERIC_SPLINE_H
#define NF_NUMERIC_SPLINE_H

#include <stddef.h>

/* On interval k, with t = (x - start) / step - k, the value is c[0] + t (c[1] + t (c[2] + t c[3])).
 * Outside the grid the first or last cubic goes on. */
typedef struct nf_spline {
    size_t intervals;
    double start, step;
    double (*coefficients)[4];
} nf_spline;

/* The value at x. The derivative goes to `slope`. */
double nf_spline_value(const nf_spline *spline, double x, double *slope);

#endif
