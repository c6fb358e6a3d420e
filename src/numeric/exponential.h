/* Fourth-order exponential time stepping of u' = rate u + N(u), where the rates are diagonal and
 * may be as stiff as they like. This is Krogstad's Runge-Kutta scheme. */
#ifndef NF_NUMERIC_EXPONENTIAL_H
#define NF_NUMERIC_EXPONENTIAL_H

#include "core/arena.h"

typedef void nf_nonlinear_term(void *context, const double _Complex *state, double _Complex *term);

typedef struct nf_exponential {
    size_t count;
    const double _Complex *rates;
    nf_nonlinear_term *nonlinear;
    void *context;
    struct nf_exponential_weights *weights;
    double _Complex *stage, *terms;
} nf_exponential;

/* Allocates the last three members; the caller has set the others. */
nf_status nf_exponential_init(nf_exponential *stepper, nf_arena *arena, nf_error *err);

/* Takes `steps` steps of size `step`, each with four evaluations of N. */
void nf_exponential_advance(nf_exponential *stepper, double _Complex *state, double step,
                            size_t steps);

#endif
