#include "numeric/bessel.h"

#include <criterion/criterion.h>
#include <gsl/gsl_sf_bessel.h>
#include <math.h>

#include "numeric/cmplx.h"

Test(bessel, matches_the_real_functions_on_both_axes) {
    for (int i = 0; i < 100; i++) {
        const double x = 1e-3 * pow(1.13, i);
        const nf_bessel_pair first = nf_bessel_i_scaled(x);
        const nf_bessel_pair second = nf_bessel_k_scaled(x);
        cr_expect_lt(cabs(first.zero / gsl_sf_bessel_I0_scaled(x) - 1), 1e-13, "%g", x);
        cr_expect_lt(cabs(first.one / gsl_sf_bessel_I1_scaled(x) - 1), 1e-13, "%g", x);
        cr_expect_lt(cabs(second.zero / gsl_sf_bessel_K0_scaled(x) - 1), 1e-13, "%g", x);
        cr_expect_lt(cabs(second.one / gsl_sf_bessel_K1_scaled(x) - 1), 1e-13, "%g", x);
        const double complex z = CMPLX(0, x);
        cr_expect_lt(cabs(nf_bessel_i_scaled(z).zero * cexp(z) - j0(x)), 1e-13, "%g", x);
        cr_expect_lt(cabs(nf_bessel_k_scaled(z).zero * cexp(-z) + M_PI_2 * CMPLX(y0(x), j0(x))),
                     1e-13, "%g", x);
    }
}

Test(bessel, the_wronskian_holds_across_the_half_plane) {
    for (int i = 0; i < 100; i++)
        for (int j = -5; j <= 5; j++) {
            const double complex z = 1e-3 * pow(1.13, i) * cexp(CMPLX(0, 0.314 * j));
            const nf_bessel_pair first = nf_bessel_i_scaled(z);
            const nf_bessel_pair second = nf_bessel_k_scaled(z);
            cr_expect_lt(cabs(z * (first.zero * second.one + first.one * second.zero) - 1), 1e-13);
        }
}
