#include "numeric/laplace.h"

#include <complex.h>
#include <criterion/criterion.h>
#include <math.h>

static void keep(void *context, double complex p) {
    *(double complex *)context = p;
}

/* Of sin(3 (t - delay)) from t = delay on. */
static void delayed_sine(const void *context, double delay, double complex *fields) {
    const double complex p = *(const double complex *)context;
    fields[0] = 3 * cexp(-p * delay) / (p * p + 9);
}

static nf_laplace problem_at(double complex *p, double time) {
    return (nf_laplace){.context = p,
                        .prepare = keep,
                        .evaluate = delayed_sine,
                        .time = time,
                        .frequency = 3,
                        .tolerance = {1e-10},
                        .max_terms = 1U << 16U};
}

Test(laplace, inverts_a_delayed_wave_before_on_beside_and_behind_its_front) {
    double complex p = 0;
    const nf_laplace problem = problem_at(&p, 2);
    nf_laplace_point points[] = {
        {.position = 3}, {.position = 0.5}, {.position = 2, .on_kink = true}, {.position = 1.9999}};
    cr_assert_eq(nf_laplace_invert(&problem, points, 4, NULL), NF_OK);
    cr_expect_float_eq(points[0].value[0], 0, 1e-11);
    cr_expect_float_eq(points[1].value[0], sin(4.5), 1e-11);
    cr_expect_float_eq(points[2].value[0], 0, 1e-9);
    cr_expect_float_eq(points[3].value[0], sin(3e-4), points[3].error[0]);
}

Test(laplace, a_stated_frequency_is_not_filtered_out) {
    double complex p = 0;
    const nf_laplace problem = problem_at(&p, 500);
    nf_laplace_point point = {0};
    cr_assert_eq(nf_laplace_invert(&problem, &point, 1, NULL), NF_OK);
    cr_expect_float_eq(point.value[0], sin(1500), 1e-9);
}

Test(laplace, a_history_gives_every_time) {
    double complex p = 0;
    const nf_laplace problem = problem_at(&p, 2);
    double values[21];
    double error = 0;
    cr_assert_eq(nf_laplace_history(&problem, 0.55, 20, values, &error, NULL), NF_OK);
    for (int j = 0; j <= 20; j++)
        cr_expect_float_eq(values[j], j > 5 ? sin(3 * (0.1 * j - 0.55)) : 0, 1e-10);
}
