#include "numeric/fft.h"

#include <criterion/criterion.h>
#include <math.h>

#include "numeric/cmplx.h"

static double complex sample(size_t index) {
    const double j = (double)index;
    return CMPLX(sin(j * j + 1), cos(3 * j * j * j));
}

/* The defining sum, for one mode of one row. */
static double complex plain_sum(const nf_fft *fft, size_t row, size_t mode) {
    double complex sum = 0;
    for (size_t j = 0; j < fft->size; j++) {
        const double complex value = sample(row * fft->size + j);
        sum += (fft->real ? creal(value) : value) *
               cexp(CMPLX(0, -2 * M_PI * (double)(j * mode) / (double)fft->size));
    }
    return sum;
}

static double forward_error(nf_fft *fft) {
    for (size_t j = 0; j < fft->count * fft->size; j++) {
        if (fft->real)
            fft->real[j] = creal(sample(j));
        else
            fft->signal[j] = sample(j);
    }
    nf_fft_forward(fft);
    double error = 0;
    for (size_t j = 0; j < fft->count * fft->modes; j++)
        error += cabs(fft->spectrum[j] - plain_sum(fft, j / fft->modes, j % fft->modes));
    return error;
}

Test(fft, real_rows_match_the_plain_sum_and_return) {
    nf_fft fft;
    cr_assert_eq(nf_fft_create_real(&fft, 21, 3, NULL), NF_OK);
    cr_expect_lt(forward_error(&fft), 1e-11);
    nf_fft_backward(&fft);
    for (size_t j = 0; j < 63; j++)
        cr_expect_float_eq(fft.real[j] / 21, creal(sample(j)), 1e-14);
    nf_fft_destroy(&fft);
}

Test(fft, complex_rows_match_the_plain_sum_and_return) {
    nf_fft fft;
    cr_assert_eq(nf_fft_create_complex(&fft, 20, 2, NULL), NF_OK);
    cr_expect_lt(forward_error(&fft), 1e-11);
    nf_fft_backward(&fft);
    for (size_t j = 0; j < 40; j++)
        cr_expect_lt(cabs(fft.signal[j] / 20 - sample(j)), 1e-14);
    nf_fft_destroy(&fft);
}

Test(fft, threads_plan_side_by_side) {
    int failures = 0;
#pragma omp parallel for num_threads(4) reduction(+ : failures)
    for (size_t size = 1; size <= 64; size++) {
        nf_fft fft;
        failures += nf_fft_create_real(&fft, size, 1, NULL) != NF_OK || forward_error(&fft) > 1e-10;
        nf_fft_destroy(&fft);
    }
    cr_expect_eq(failures, 0);
}

Test(fft, refuses_impossible_sizes) {
    nf_fft fft;
    cr_expect_eq(nf_fft_create_real(&fft, 0, 1, NULL), NF_ERROR_INPUT);
    cr_expect_eq(nf_fft_create_complex(&fft, 1U << 20U, 1U << 20U, NULL), NF_ERROR_INPUT);
}

Test(fft, good_sizes_have_small_factors) {
    cr_expect_eq(nf_fft_good_size(0), 2);
    cr_expect_eq(nf_fft_good_size(13), 16);
    cr_expect_eq(nf_fft_good_size(1025), 1080);
}
