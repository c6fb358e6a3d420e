#include "numeric/spline.h"

#include "tests/support/support.h"

static double cubic(const void *context, double x, double *slope) {
    (void)context;
    *slope = 3 * x * x - 4 * x;
    return x * x * x - 2 * x * x + 5;
}

static void expect_cubic(const nf_spline *spline, double from, double to) {
    for (int k = 0; k <= 37; k++) {
        const double x = from + (to - from) * k / 37;
        double slope = 0;
        double exact_slope = 0;
        cr_assert_float_eq(nf_spline_value(spline, x, &slope), cubic(NULL, x, &exact_slope), 1e-11);
        cr_assert_float_eq(slope, exact_slope, 1e-11);
    }
}

Test(spline, reproduces_a_cubic_even_outside_its_grid) {
    expect_cubic(nf_spline_from_function((nf_spline_grid){7, -1, 0.5}, cubic, NULL, test_arena()),
                 -2, 4);
}

Test(spline, five_point_slopes_are_exact_for_a_cubic) {
    double values[11];
    double slope = 0;
    for (int k = 0; k < 11; k++)
        values[k] = cubic(NULL, 0.5 * k, &slope);
    expect_cubic(nf_spline_from_values((nf_spline_grid){10, 0, 0.5}, values, test_arena()), 1, 4);
}

Test(spline, tails_are_level_or_straight) {
    for (int straight = 0; straight < 2; straight++) {
        nf_spline *spline =
            nf_spline_from_function((nf_spline_grid){4, 0, 0.5}, cubic, NULL, test_arena());
        nf_spline_add_tail(spline, straight ? NF_TAIL_STRAIGHT : NF_TAIL_LEVEL, test_arena());
        double slope = 0;
        cr_assert_float_eq(nf_spline_value(spline, 12, &slope), 5 + 40 * straight, 1e-11);
        cr_assert_float_eq(slope, 4 * straight, 1e-12);
    }
}
