/* Inverse Laplace transforms by a filtered Fourier sum along a vertical line. The line never enters
 * the left half-plane, so delayed waves and branch points do no harm, as they would on a Talbot
 * contour. Convergence is exponential wherever the function is smooth in time. */
#ifndef NF_NUMERIC_LAPLACE_H
#define NF_NUMERIC_LAPLACE_H

#include <stdbool.h>
#include <stddef.h>

#include "core/error.h"

enum { NF_LAPLACE_FIELDS = 3 };

/* The sum stands for a function of period NF_LAPLACE_PERIOD * time, and the line lies at
 * Re p = NF_LAPLACE_DAMPING / time + growth. Later periods leak in by exp(-30); rounding errors
 * grow by exp(7.5). */
#define NF_LAPLACE_PERIOD 4.0
#define NF_LAPLACE_DAMPING 7.5

/* A place at which up to three real fields are wanted. */
typedef struct nf_laplace_point {
    double position;
    bool on_kink; /* the slope jumps at exactly this time, so the sums are extrapolated */
    double value[NF_LAPLACE_FIELDS], error[NF_LAPLACE_FIELDS]; /* results */
} nf_laplace_point;

typedef struct nf_laplace {
    void *context;
    /* Does the work that all positions share. */
    void (*prepare)(void *context, double _Complex p);
    /* Gives the transforms at the p last prepared. Unused fields may be left alone. */
    void (*evaluate)(const void *context, double position, double _Complex *fields);
    double time;
    double growth;    /* a bound on the rate of exponential growth, or 0 */
    double frequency; /* the highest angular frequency at which the spectrum may have a peak */
    double tolerance[NF_LAPLACE_FIELDS]; /* absolute */
    size_t max_terms;
} nf_laplace;

/* Doubles the terms of each point until it meets the tolerance or `max_terms`. */
nf_status nf_laplace_invert(const nf_laplace *problem, nf_laplace_point *points, size_t count,
                            nf_error *err);

/* The first field at one position, at `steps` + 1 equally spaced times from 0 to `time`, and its
 * largest error. */
nf_status nf_laplace_history(const nf_laplace *problem, double position, size_t steps,
                             double *values, double *error, nf_error *err);

#endif
