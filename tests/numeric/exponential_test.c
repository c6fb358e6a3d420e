#include "numeric/exponential.h"

#include <criterion/criterion.h>
#include <math.h>

#include "numeric/cmplx.h"

static void square(void *context, const double complex *state, double complex *term) {
    (void)context;
    *term = *state * *state;
}

/* u' = rate u + u^2 is linear in 1/u. */
static double error_at_one(double complex rate, size_t steps) {
    nf_arena arena = {0};
    nf_exponential stepper = {.count = 1, .rates = &rate, .nonlinear = square};
    cr_assert_eq(nf_exponential_init(&stepper, &arena, NULL), NF_OK);
    double complex u = 0.5;
    nf_exponential_advance(&stepper, &u, 1 / (double)steps, steps);
    nf_arena_free(&arena);
    return cabs(u - rate * cexp(rate) / (2 * rate + 1 - cexp(rate)));
}

Test(exponential, converges_at_fourth_order_and_bears_stiff_rates) {
    const double complex rate = CMPLX(-1, 5);
    cr_expect_float_eq(log2(error_at_one(rate, 32) / error_at_one(rate, 64)), 4, 0.1);
    cr_expect_lt(error_at_one(rate, 8), 1e-3);
    cr_expect_lt(error_at_one(-1e6, 4), 1e-15);
}
