/* f(t) = (2/P) Re sum_n w_n F(p_n) exp(p_n t), with p_n = gamma + 2 pi i (n + 1/2)/P and the filter
 * w_n = exp(-36 ((n + 1/2)/N)^8). The half keeps p_n off the real axis, where transforms often have
 * removable singularities. */
#include "numeric/laplace.h"

#include <float.h>
#include <math.h>

#include "core/arena.h"
#include "numeric/cmplx.h"
#include "numeric/fft.h"

typedef struct progress {
    nf_laplace_point *point;
    double sum[NF_LAPLACE_FIELDS], last_sum[NF_LAPLACE_FIELDS], last_change[NF_LAPLACE_FIELDS];
    double magnitude[NF_LAPLACE_FIELDS]; /* of all the terms, which sets the rounding error */
} progress;

static double abscissa(const nf_laplace *problem) {
    return NF_LAPLACE_DAMPING / problem->time + problem->growth;
}

/* Prepares the problem at p_n, and returns the weight (2/P) w_n. */
static double prepare_term(const nf_laplace *problem, size_t n, size_t terms) {
    const double period = NF_LAPLACE_PERIOD * problem->time;
    const double index = (double)n + 0.5;
    problem->prepare(problem->context, CMPLX(abscissa(problem), 2 * M_PI * index / period));
    return 2 / period * exp(-36 * pow(index / (double)terms, 8));
}

/* Two sums must be compared at least, and the filter must pass the stated frequency. */
static size_t first_terms(const nf_laplace *problem) {
    const double needed = NF_LAPLACE_PERIOD * problem->time * problem->frequency / M_PI;
    size_t terms = 128;
    while ((double)terms < needed && 8 * terms <= problem->max_terms)
        terms *= 2;
    return terms;
}

static void add_terms(const nf_laplace *problem, size_t terms, progress *active, size_t count) {
    double complex turns[4]; /* exp(p_n t) repeats every four terms */
    for (int n = 0; n < 4; n++)
        turns[n] = cexp(CMPLX(abscissa(problem) * problem->time, M_PI_2 * (n + 0.5)));
    for (size_t n = 0; n < terms; n++) {
        const double complex factor = prepare_term(problem, n, terms) * turns[n % 4];
        for (size_t i = 0; i < count; i++) {
            double complex fields[NF_LAPLACE_FIELDS] = {0};
            problem->evaluate(problem->context, active[i].point->position, fields);
            for (int f = 0; f < NF_LAPLACE_FIELDS; f++) {
                const double term = creal(factor * fields[f]);
                active[i].sum[f] += term;
                active[i].magnitude[f] += fabs(term);
            }
        }
    }
}

/* Stores the newest sums in the point, clears them, and tells whether the point is finished. */
static bool conclude(const nf_laplace *problem, progress *state) {
    nf_laplace_point *point = state->point;
    bool converged = true;
    double errors[NF_LAPLACE_FIELDS][2];
    for (int f = 0; f < NF_LAPLACE_FIELDS; f++) {
        /* On a kink the error falls as 1/N. */
        const double value =
            point->on_kink ? 2 * state->sum[f] - state->last_sum[f] : state->sum[f];
        const double change = fabs(value - point->value[f]);
        const double rounding = 8 * DBL_EPSILON * state->magnitude[f];
        converged = converged && change <= problem->tolerance[f] + rounding;
        errors[f][0] = change + rounding;
        /* Beside a kink the error oscillates with N, and one change may be small by chance. */
        errors[f][1] = fmax(change, state->last_change[f] / 4) + rounding;
        point->value[f] = value;
        state->last_change[f] = change;
        state->last_sum[f] = state->sum[f];
        state->sum[f] = state->magnitude[f] = 0;
    }
    for (int f = 0; f < NF_LAPLACE_FIELDS; f++)
        point->error[f] = errors[f][converged ? 0 : 1];
    return converged;
}

nf_status nf_laplace_invert(const nf_laplace *problem, nf_laplace_point *points, size_t count,
                            nf_error *err) {
    nf_arena arena = {0};
    progress *active = NULL;
    NF_ALLOC(&arena, active, count, err);
    for (size_t i = 0; i < count; i++) {
        active[i].point = &points[i];
        for (int f = 0; f < NF_LAPLACE_FIELDS; f++)
            points[i].value[f] = INFINITY;
    }
    for (size_t terms = first_terms(problem); count > 0 && terms <= problem->max_terms;
         terms *= 2) {
        add_terms(problem, terms, active, count);
        size_t left = 0;
        for (size_t i = 0; i < count; i++)
            if (!conclude(problem, &active[i]))
                active[left++] = active[i];
        count = left;
    }
    nf_arena_free(&arena);
    return NF_OK;
}

/* Terms that agree at every sample time share a bin, and one FFT then gives all the times. Returns
 * the largest change to `values`. */
static double sum_history(const nf_laplace *problem, double position, size_t terms, nf_fft *fft,
                          double *values) {
    for (size_t bin = 0; bin < fft->size; bin++) {
        fft->spectrum[bin] = 0;
        for (size_t n = bin; n < terms; n += fft->size) {
            const double weight = prepare_term(problem, n, terms);
            double complex fields[NF_LAPLACE_FIELDS] = {0};
            problem->evaluate(problem->context, position, fields);
            fft->spectrum[bin] += weight * fields[0];
        }
    }
    nf_fft_backward(fft);
    double change = 0;
    for (size_t j = 0; j <= fft->size / 4; j++) {
        const double phase = (double)j / (double)fft->size;
        const double time = phase * NF_LAPLACE_PERIOD * problem->time;
        const double value =
            creal(fft->signal[j] * cexp(CMPLX(abscissa(problem) * time, M_PI * phase)));
        change = fmax(change, fabs(value - values[j]));
        values[j] = value;
    }
    return change;
}

nf_status nf_laplace_history(const nf_laplace *problem, double position, size_t steps,
                             double *values, double *error, nf_error *err) {
    nf_fft fft;
    NF_TRY(nf_fft_create_complex(&fft, 4 * steps, 1, err));
    for (size_t j = 0; j <= steps; j++)
        values[j] = INFINITY;
    *error = INFINITY;
    for (size_t terms = first_terms(problem);
         *error > problem->tolerance[0] && terms <= problem->max_terms; terms *= 2)
        *error = sum_history(problem, position, terms, &fft, values);
    nf_fft_destroy(&fft);
    return NF_OK;
}
