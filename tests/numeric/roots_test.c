#include <criterion/criterion.h>
#include <math.h>

#include "numeric/random.h"
#include "numeric/roots.h"

static double cube_minus(double x, const void *context) {
    return x * x * x - *(const double *)context;
}

static double sine(double x, const void *context) {
    (void)context;
    return sin(x);
}

static double logarithm(double x, const void *context) {
    (void)context;
    return log(x);
}

Test(roots, finds_cube_roots_of_any_size_to_rounding) {
    nf_random random = nf_random_stream(1, 0, 0);
    for (int i = 0; i < 200; i++) {
        const double cube = pow(10, 60 * nf_random_uniform(&random) - 40);
        cr_assert_float_eq(nf_roots_refine(cube_minus, &cube, -1, 1e7) / cbrt(cube), 1, 1e-15);
    }
}

Test(roots, gives_nan_without_a_bracket_or_a_value) {
    cr_assert(isnan(nf_roots_refine(sine, NULL, 1, 2)));
    cr_assert(isnan(nf_roots_refine(logarithm, NULL, -1, 2)));
    cr_assert_float_eq(nf_roots_refine(logarithm, NULL, 0, 3), 1, 1e-15);
}

Test(roots, scan_lists_each_root_once_and_in_order) {
    double roots[8];
    cr_assert_eq(nf_roots_scan(sine, NULL, 0, 10, 17, roots, 8), 4);
    for (int i = 0; i < 4; i++)
        cr_assert_float_eq(roots[i], i * M_PI, 1e-14);
    cr_assert_eq(nf_roots_scan(sine, NULL, 10, 0, 17, roots, 1), 1);
    cr_assert_float_eq(roots[0], 3 * M_PI, 1e-14);
}

Test(roots, maximum_is_found_inside_and_at_an_end) {
    cr_assert_float_eq(nf_roots_maximum(sine, NULL, 0, 3), M_PI / 2, 1e-7);
    cr_assert_float_eq(nf_roots_maximum(sine, NULL, 0, 1), 1, 1e-12);
}
