#include "numeric/curve_fit.h"

#include <criterion/criterion.h>
#include <math.h>

enum { POINTS = 20 };

static nf_status decay(void *context, const double *parameters, double *values, nf_error *err) {
    (void)context;
    (void)err;
    for (int i = 0; i < POINTS; i++)
        values[i] = parameters[0] * exp(-parameters[1] * i);
    return NF_OK;
}

static nf_curve_fit fit_decay(double *data, int count) {
    (void)decay(NULL, (const double[]){3, 0.2}, data, NULL);
    nf_curve_fit fit = {.model = decay,
                        .data = data,
                        .points = POINTS,
                        .count = count,
                        .parameters = {1, 1},
                        .scales = {1, 0.2, 1}};
    cr_assert_eq(nf_curve_fit_solve(&fit, NULL), NF_OK);
    return fit;
}

Test(curve_fit, recovers_a_decay_and_its_covariance) {
    double data[POINTS];
    const nf_curve_fit fit = fit_decay(data, 2);
    cr_assert(fit.converged);
    cr_expect_float_eq(fit.parameters[0], 3, 1e-8);
    cr_expect_float_eq(fit.parameters[1], 0.2, 1e-8);
    double moments[3] = {0};
    for (int i = 0; i < POINTS; i++)
        for (int k = 0; k < 3; k++)
            moments[k] += pow(i, k) * data[i] * data[i];
    const double variance = moments[0] / (moments[0] * moments[2] - moments[1] * moments[1]);
    cr_expect_float_eq(fit.sensitivity[1] / sqrt(variance), 1, 1e-5);
}

Test(curve_fit, a_parameter_without_effect_does_not_converge) {
    double data[POINTS];
    cr_expect_not(fit_decay(data, 3).converged);
}
