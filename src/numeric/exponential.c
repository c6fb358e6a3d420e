#include "numeric/exponential.h"

#include <complex.h>
#include <math.h>

/* For a step h: exp(z), and h phi_k(z) for k = 1, 2, 3, at z = h rate and at half of that. */
typedef struct nf_exponential_weights {
    double complex half[3], whole[4];
} weights;

/* phi_0 = exp(z) and phi_(k+1) = (phi_k - 1/k!)/z. That cancels for small z, so there phi_3 comes
 * from its series and the recurrence runs downwards. */
static void phi_functions(double complex z, double complex phi[4]) {
    static const double inverse_factorials[] = {1, 1, 0.5};
    const double square = creal(z * conj(z));
    if (square > 0.25) {
        phi[0] = cexp(z);
        for (int k = 0; k < 3; k++)
            phi[k + 1] = (phi[k] - inverse_factorials[k]) * conj(z) / square;
        return;
    }
    double complex series = 1;
    for (int j = 16; j > 3; j--)
        series = 1 + series * z * (1.0 / j);
    phi[3] = series / 6;
    for (int k = 2; k >= 0; k--)
        phi[k] = inverse_factorials[k] + z * phi[k + 1];
}

static void set_weights(nf_exponential *stepper, double step) {
    for (size_t i = 0; i < stepper->count; i++) {
        double complex half[4];
        double complex whole[4];
        phi_functions(stepper->rates[i] * step / 2, half);
        phi_functions(stepper->rates[i] * step, whole);
        stepper->weights[i] =
            (weights){{half[0], step * half[1], step * half[2]},
                      {whole[0], step * whole[1], step * whole[2], step * whole[3]}};
    }
}

nf_status nf_exponential_init(nf_exponential *stepper, nf_arena *arena, nf_error *err) {
    NF_ALLOC(arena, stepper->weights, stepper->count, err);
    NF_ALLOC(arena, stepper->stage, stepper->count, err);
    NF_ALLOC(arena, stepper->terms, 3 * stepper->count, err);
    return NF_OK;
}

static void take_step(nf_exponential *stepper, double complex *state) {
    const size_t count = stepper->count;
    const weights *w = stepper->weights;
    double complex *stage = stepper->stage;
    double complex *first = stepper->terms;
    double complex *middle = first + count; /* the second term, then the second plus the third */
    double complex *latest = middle + count;

    stepper->nonlinear(stepper->context, state, first);
    for (size_t i = 0; i < count; i++)
        stage[i] = w[i].half[0] * state[i] + 0.5 * w[i].half[1] * first[i];
    stepper->nonlinear(stepper->context, stage, middle);
    for (size_t i = 0; i < count; i++)
        stage[i] += w[i].half[2] * (middle[i] - first[i]);
    stepper->nonlinear(stepper->context, stage, latest);
    for (size_t i = 0; i < count; i++) {
        state[i] = w[i].whole[0] * state[i] + w[i].whole[1] * first[i];
        stage[i] = state[i] + 2 * w[i].whole[2] * (latest[i] - first[i]);
        middle[i] += latest[i];
    }
    stepper->nonlinear(stepper->context, stage, latest);
    for (size_t i = 0; i < count; i++)
        state[i] += w[i].whole[2] * (2 * middle[i] - 3 * first[i] - latest[i]) +
                    4 * w[i].whole[3] * (first[i] - middle[i] + latest[i]);
}

void nf_exponential_advance(nf_exponential *stepper, double complex *state, double step,
                            size_t steps) {
    set_weights(stepper, step);
    for (size_t i = 0; i < steps; i++)
        take_step(stepper, state);
}
