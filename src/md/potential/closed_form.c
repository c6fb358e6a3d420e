#include "md/potential/closed_form.h"

#include <math.h>

/* 64 kB a spline, which stays in the second-level cache. */
enum { INTERVALS = 2048 };

typedef struct shifted_curve {
    nf_pair_curve curve;
    double end_energy, end_slope; /* what is taken off */
} shifted_curve;

static double r_times_energy(const void *context, double r, double *slope) {
    const shifted_curve *shifted = context;
    const nf_pair_curve *curve = &shifted->curve;
    const double energy = curve->energy(curve->context, r, slope) - shifted->end_energy -
                          shifted->end_slope * (r - curve->cutoff);
    *slope = energy + r * (*slope - shifted->end_slope);
    return r * energy;
}

nf_status nf_pair_from_curve(nf_pair_curve curve, nf_spline_grid grid, nf_arena *arena,
                             nf_pair *pair, nf_error *err) {
    shifted_curve shifted = {.curve = curve};
    if (curve.shift != NF_SHIFT_NONE)
        shifted.end_energy = curve.energy(curve.context, curve.cutoff, &shifted.end_slope);
    if (curve.shift != NF_SHIFT_FORCE)
        shifted.end_slope = 0;
    *pair = (nf_pair){.model = NF_PAIR_TABLE,
                      .cutoff = curve.cutoff,
                      .shift = curve.shift,
                      .r_phi = nf_spline_from_function(grid, r_times_energy, &shifted, arena)};
    return pair->r_phi ? NF_OK : NF_OUT_OF_MEMORY(err);
}

static double morse_energy(const void *context, double r, double *slope) {
    const nf_morse *morse = context;
    const double decay = exp(-morse->alpha * (r - morse->r0));
    *slope = 2 * morse->alpha * morse->depth * decay * (1 - decay);
    return morse->depth * decay * (decay - 2);
}

nf_status nf_morse_pair(const nf_morse *morse, nf_arena *arena, nf_pair *pair, nf_error *err) {
    /* exp(2 alpha r0) must fit the single-precision kernels, whose range ends at exp(88). */
    if (morse->alpha * morse->r0 > 30 || morse->alpha * morse->cutoff > 1000)
        return NF_FAIL(err, NF_ERROR_INPUT,
                       "the well is too narrow: alpha times r0 is %g and alpha times the cut-off "
                       "is %g, but the limits are 30 and 1000; check the unit of alpha",
                       morse->alpha * morse->r0, morse->alpha * morse->cutoff);
    /* A cubic follows exp(-2 alpha r) to (2 alpha step)^4 / 384, which this keeps at 2e-9. */
    const double intervals = fmax(ceil(2 * morse->alpha * morse->cutoff / 0.03), INTERVALS / 2.0);
    const nf_pair_curve curve = {morse_energy, morse, morse->cutoff, morse->shift};
    const nf_spline_grid grid = {(size_t)intervals, 0, morse->cutoff / intervals};
    return nf_pair_from_curve(curve, grid, arena, pair, err);
}

static double knot_sum(const void *context, double r, double *slope) {
    const nf_knot_sum *sum = context;
    double value = 0;
    *slope = 0;
    for (size_t k = 0; k < sum->count; k++) {
        const double inside = fmax(sum->knots[k] - r / sum->constant, 0);
        value += sum->coefficients[k] * inside * inside * inside;
        *slope -= 3 * sum->coefficients[k] * inside * inside / sum->constant;
    }
    return value;
}

static double knot_range(const nf_knot_sum *sum) {
    double farthest = 0;
    for (size_t k = 0; k < sum->count; k++)
        farthest = fmax(farthest, sum->knots[k]);
    return farthest * sum->constant;
}

nf_status nf_finnis_sinclair_pair(const nf_finnis_sinclair *model, nf_arena *arena, nf_pair *pair,
                                  nf_error *err) {
    const double cutoff = fmax(knot_range(&model->energy), knot_range(&model->density));
    const nf_spline_grid grid = {INTERVALS, 0, cutoff / INTERVALS};
    const nf_pair_curve curve = {knot_sum, &model->energy, cutoff, NF_SHIFT_NONE};
    NF_TRY(nf_pair_from_curve(curve, grid, arena, pair, err));
    pair->model = NF_PAIR_EAM;
    pair->density = nf_spline_from_function(grid, knot_sum, &model->density, arena);
    return pair->density ? NF_OK : NF_OUT_OF_MEMORY(err);
}
