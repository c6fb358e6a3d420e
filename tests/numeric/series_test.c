#include "numeric/series.h"

#include <criterion/criterion.h>
#include <math.h>

#include "numeric/random.h"

enum { POINTS = 500, TRIALS = 300 };

/* Unit-variance noise of this correlation time, ringing at this period (0: not at all), plus white
 * noise. It is the real part of a complex first-order autoregression. */
typedef struct process {
    double time, period, white;
} process;

static void draw(process kind, uint64_t trial, double *values) {
    nf_random random = nf_random_stream(7, 0, trial);
    const double memory = exp(-1 / kind.time);
    const double turn = kind.period > 0 ? 2 * M_PI / kind.period : 0;
    const double kick = sqrt(1 - memory * memory);
    double x = nf_random_normal(&random);
    double y = nf_random_normal(&random);
    for (size_t k = 0; k < POINTS; k++) {
        values[k] = x + kind.white * nf_random_normal(&random);
        const double turned = cos(turn) * x - sin(turn) * y;
        y = memory * (sin(turn) * x + cos(turn) * y) + kick * nf_random_normal(&random);
        x = memory * turned + kick * nf_random_normal(&random);
    }
}

static nf_series series;

static void create(void) {
    cr_assert_eq(nf_series_create(&series, POINTS, NULL), NF_OK);
}

static void destroy(void) {
    nf_series_destroy(&series);
}

TestSuite(series, .init = create, .fini = destroy);

Test(series, autocovariance_matches_the_plain_sum) {
    double values[POINTS];
    draw((process){5, 20, 0.3}, 0, values);
    const size_t count = 333;
    double mean = 0;
    for (size_t k = 0; k < count; k++)
        mean += values[k] / (double)count;
    const double *covariance = nf_series_autocovariance(&series, values, count);
    for (size_t lag = 0; lag < count; lag++) {
        double sum = 0;
        for (size_t k = 0; k + lag < count; k++)
            sum += (values[k] - mean) * (values[k + lag] - mean);
        cr_assert_float_eq(covariance[lag], sum / (double)count, 1e-12);
    }
}

Test(series, errors_match_the_scatter_of_means) {
    static const process kinds[] = {{0.01, 0, 0}, {5, 0, 0},   {25, 0, 0}, {50, 0, 0},
                                    {25, 0, 4},   {40, 25, 0}, {20, 60, 1}};
    for (size_t kind = 0; kind < NF_COUNT(kinds); kind++) {
        double scatter = 0;
        double reported = 0;
        for (uint64_t trial = 0; trial < TRIALS; trial++) {
            double values[POINTS];
            draw(kinds[kind], trial, values);
            const nf_series_estimate estimate = nf_series_mean(&series, values, POINTS);
            scatter += estimate.mean * estimate.mean;
            reported += estimate.error * estimate.error;
        }
        const double ratio = sqrt(scatter / reported);
        cr_expect(ratio > 0.8 && ratio < 1.25, "process %zu: ratio %g", kind, ratio);
    }
}

Test(series, blocking_agrees_with_the_exact_error) {
    double squares = 0;
    for (uint64_t trial = 0; trial < TRIALS; trial++) {
        double values[POINTS];
        draw((process){3, 0, 0}, trial, values);
        squares += pow(nf_series_mean(&series, values, POINTS).blocking_error, 2);
    }
    const double memory = exp(-1.0 / 3);
    const double exact = sqrt((1 + memory) / (1 - memory) / POINTS);
    cr_assert_float_eq(sqrt(squares / TRIALS) / exact, 1, 0.07);
}

static int alarms(process kind, double slope, double transient) {
    int count = 0;
    for (uint64_t trial = 0; trial < TRIALS; trial++) {
        double values[POINTS];
        draw(kind, trial, values);
        for (size_t k = 0; k < POINTS; k++)
            values[k] += slope * (double)k / POINTS + transient * exp(-(double)k / 50);
        count += nf_series_drift(&series, values, POINTS) > 5;
    }
    return count;
}

Test(series, drift_is_found_and_noise_is_not) {
    cr_expect_leq(alarms((process){0.01, 0, 0}, 0, 0), 1);
    cr_expect_leq(alarms((process){10, 0, 0}, 0, 0), TRIALS / 50);
    cr_expect_geq(alarms((process){3, 0, 0}, 4, 0), TRIALS * 95 / 100);
    cr_expect_geq(alarms((process){3, 0, 0}, 0, 8), TRIALS * 95 / 100);
}

Test(series, one_early_visit_to_an_empty_bin_is_no_drift) {
    double values[POINTS] = {0};
    values[3] = 1;
    cr_expect_lt(nf_series_drift(&series, values, POINTS), 2.5);
    for (size_t k = 0; k < POINTS / 4; k++) /* but a bin that has drained is */
        values[k] = 1;
    const double drained = nf_series_drift(&series, values, POINTS);
    cr_expect(isfinite(drained) && drained > 10);
}

Test(series, short_or_broken_series_have_no_error) {
    double values[POINTS] = {1, 2, 3, 4, 5, 6, 7};
    cr_assert_eq(nf_series_mean(&series, values, 7).mean, 4);
    cr_assert(isnan(nf_series_mean(&series, values, 7).error));
    cr_assert_eq(nf_series_mean(&series, values + 7, 40).error, 0);
    cr_assert_eq(nf_series_drift(&series, values + 7, 40), 0);
    values[3] = NAN;
    cr_assert(isnan(nf_series_mean(&series, values, POINTS).error));
    cr_assert(isnan(nf_series_drift(&series, values, POINTS)));
}

Test(series, spectrum_holds_the_variance_at_the_right_frequency) {
    enum { SEGMENT = 100, MODE = 12 };
    double values[POINTS];
    for (size_t k = 0; k < POINTS; k++)
        values[k] = 5 + 3 * sin(2 * M_PI * MODE * (double)k / SEGMENT);
    double power[SEGMENT / 2 + 1];
    cr_assert_eq(nf_series_spectrum(values, POINTS, SEGMENT, power, NULL), NF_OK);
    cr_assert_float_eq((power[MODE - 1] + power[MODE] + power[MODE + 1]) / SEGMENT, 4.5, 1e-10);
    cr_assert_float_eq(power[MODE + 3], 0, 1e-20);
}
