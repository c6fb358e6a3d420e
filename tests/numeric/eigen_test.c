#include <math.h>

#include "numeric/eigen.h"
#include "tests/support/support.h"

enum { SIZE = 60 };

/* The tridiagonal matrix with rows (below, 2, above). */
static void apply_tridiagonal(void *context, const double *vector, double *product) {
    const double *bands = context;
    for (int i = 0; i < SIZE; i++)
        product[i] = 2 * vector[i] + (i > 0 ? bands[0] * vector[i - 1] : 0) +
                     (i + 1 < SIZE ? bands[1] * vector[i + 1] : 0);
}

Test(eigen, matches_the_spectrum_of_a_tridiagonal_matrix) {
    for (int symmetric = 0; symmetric < 2; symmetric++) {
        double bands[2] = {1, symmetric ? 1 : 0.95};
        const nf_eigen_problem problem = {SIZE, apply_tridiagonal, bands, symmetric};
        nf_eigen_pairs pairs;
        nf_error err;
        TEST_OK(nf_eigen_largest(&problem, 5, test_arena(), &pairs, &err));
        cr_assert(pairs.converged && pairs.count == 5);
        for (int k = 0; k < 5; k++) {
            const double exact = 2 + 2 * sqrt(bands[1]) * cos((k + 1) * M_PI / (SIZE + 1));
            cr_assert_float_eq(pairs.values[k], exact, 1e-12);
            double residual[SIZE];
            apply_tridiagonal(bands, pairs.vectors + k * SIZE, residual);
            nf_eigen_add(SIZE, residual, -exact, pairs.vectors + k * SIZE);
            cr_assert_lt(nf_eigen_dot(SIZE, residual, residual), 1e-22);
        }
    }
}

/* Eigenvalues 1, 1, 1, then 0.5 +/- 0.5 i, and the rest 0. */
static void apply_blocks(void *context, const double *vector, double *product) {
    (void)context;
    for (int i = 0; i < SIZE; i++)
        product[i] = i < 3 ? vector[i] : 0;
    product[3] = (vector[3] - vector[4]) / 2;
    product[4] = (vector[3] + vector[4]) / 2;
}

Test(eigen, keeps_repeated_values_and_stops_at_a_complex_one) {
    const nf_eigen_problem problem = {SIZE, apply_blocks, NULL, false};
    nf_eigen_pairs pairs;
    nf_error err;
    TEST_OK(nf_eigen_largest(&problem, 5, test_arena(), &pairs, &err));
    cr_assert_eq(pairs.count, 3);
    for (int k = 0; k < 3; k++)
        cr_assert_float_eq(pairs.values[k], 1, 1e-13);
}
