/* Local interpolation of samples that need not be evenly spaced. */
#ifndef NF_NUMERIC_INTERPOLATE_H
#define NF_NUMERIC_INTERPOLATE_H

#include <stddef.h>

/* The polynomial through `count` points, at `x`, in Lagrange's form. */
static inline double nf_interpolate(const double *xs, const double *ys, size_t count, double x) {
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        double term = ys[i];
        for (size_t j = 0; j < count; j++)
            if (j != i)
                term *= (x - xs[j]) / (xs[i] - xs[j]);
        sum += term;
    }
    return sum;
}

#endif
