#include "numeric/series.h"

#include <complex.h>
#include <math.h>
#include <stdbool.h>
#include <string.h>

enum { CHECK_BLOCKS = 8, MODEL_BLOCKS = 24 };

nf_status nf_series_create(nf_series *series, size_t capacity, nf_error *err) {
    /* Twice the length, so that the circular correlation does not wrap. */
    return nf_fft_create_real(&series->fft, nf_fft_good_size(2 * capacity + 2), 1, err);
}

void nf_series_destroy(nf_series *series) {
    nf_fft_destroy(&series->fft);
}

static double mean_of(const double *values, size_t count) {
    double sum = 0;
    for (size_t k = 0; k < count; k++)
        sum += values[k];
    return sum / (double)count;
}

static double squared_modulus(double complex z) {
    return creal(z) * creal(z) + cimag(z) * cimag(z);
}

/* About the line through the mean with this slope, by the Wiener-Khinchin theorem. */
static const double *covariance_about(nf_series *series, const double *values, size_t count,
                                      double slope) {
    nf_fft *fft = &series->fft;
    const double mean = mean_of(values, count);
    memset(fft->real, 0, fft->size * sizeof *fft->real);
    for (size_t k = 0; k < count; k++)
        fft->real[k] = values[k] - mean - slope * ((double)k - 0.5 * (double)(count - 1));
    nf_fft_forward(fft);
    const double scale = 1 / ((double)fft->size * (double)count);
    for (size_t k = 0; k < fft->modes; k++)
        fft->spectrum[k] = scale * squared_modulus(fft->spectrum[k]);
    nf_fft_backward(fft);
    return fft->real;
}

const double *nf_series_autocovariance(nf_series *series, const double *values, size_t count) {
    return covariance_about(series, values, count, 0);
}

double nf_series_blocking_error(const double *values, size_t count, size_t blocks) {
    if (blocks < 2 || count < blocks)
        return NAN;
    const double mean = mean_of(values, count);
    double squares = 0;
    for (size_t block = 0; block < blocks; block++) {
        const size_t first = block * count / blocks;
        const size_t size = (block + 1) * count / blocks - first;
        const double offset = mean_of(values + first, size) - mean;
        squares += (double)size * offset * offset;
    }
    return sqrt(squares / ((double)(blocks - 1) * (double)count));
}

/* The covariances summed under a Hann window that ends at `width`. Taking out the mean lowers each
 * of them by the variance of that mean, which in a run of ten correlation times is a third of the
 * answer; the divisor puts it back. A fitted slope lowers them nearly as much again. */
static double windowed_sum(const double *covariance, size_t count, double width, bool detrended) {
    double sum = covariance[0];
    double lost = detrended ? 2 : 1;
    for (size_t lag = 1; lag < count && (double)lag < width; lag++) {
        const double weight = 1 + cos(M_PI * (double)lag / width);
        const double part = (double)lag / (double)count;
        sum += weight * covariance[lag];
        lost += weight * (detrended ? 2 - 4 * part + 2 * part * part * part : 1 - part);
    }
    return sum / (1 - lost / (double)count);
}

/* The variance of the mean, times the count. The window starts wide, since fast noise can hide a
 * weak and slow tail that holds most of the sum. It grows until it spans the correlation time
 * several times and a wider one finds no more than its own scatter explains. */
static double long_run_variance(const double *covariance, size_t count, bool detrended) {
    const double widest = (double)count / (detrended ? 4 : 2.5);
    double width = fmax(2, (double)count / 32);
    double variance = windowed_sum(covariance, count, width, detrended);
    while (width < widest) {
        const double doubled = fmin(2 * width, widest);
        const double wider = windowed_sum(covariance, count, doubled, detrended);
        const double scatter = sqrt(3 * width / (double)count);
        if (width * covariance[0] >= 4 * variance && wider <= variance * (1 + scatter))
            break;
        width = doubled;
        variance = wider;
    }
    return variance;
}

/* The variance of the mean if the means of long blocks forget their past exponentially. Their
 * memory comes from von Neumann's ratio of successive differences, less its bias. */
static double blocked_variance(const double *values, size_t count) {
    const size_t blocks = count < MODEL_BLOCKS ? count : MODEL_BLOCKS;
    const double b = (double)blocks;
    const double mean = mean_of(values, count);
    double squares = 0;
    double jumps = 0;
    double before = 0;
    for (size_t block = 0; block < blocks; block++) {
        const size_t first = block * count / blocks;
        const double offset = mean_of(values + first, (block + 1) * count / blocks - first) - mean;
        squares += offset * offset;
        jumps += block ? (offset - before) * (offset - before) : 0;
        before = offset;
    }
    if (squares == 0)
        return 0;
    const double r = fmin(fmax((1 - jumps / (2 * squares)) * (1 + 2 / b), -0.3), 1 - 2 / b);
    const double alike = (1 + r) / (1 - r) - 2 * r * (1 - pow(r, b)) / (b * (1 - r) * (1 - r));
    return squares / b * alike / (b - alike);
}

nf_series_estimate nf_series_mean(nf_series *series, const double *values, size_t count) {
    nf_series_estimate estimate = {count ? mean_of(values, count) : NAN, NAN, NAN, NAN, NAN};
    if (count < NF_SERIES_MIN_POINTS || !isfinite(estimate.mean))
        return estimate;
    const double *covariance = nf_series_autocovariance(series, values, count);
    const double variance = long_run_variance(covariance, count, false) / (double)count;
    estimate.blocking_error = nf_series_blocking_error(values, count, CHECK_BLOCKS);

    /* In a short series the windowed sum is often far too low by chance. The blocks rarely are,
     * but run high on average, so they only set a floor. */
    estimate.error = sqrt(fmax(variance, 0.6 * blocked_variance(values, count)));
    const double spread = covariance[0] + estimate.error * estimate.error;
    estimate.deviation = sqrt(spread);
    estimate.independent = spread > 0 ? spread / (estimate.error * estimate.error) : (double)count;
    return estimate;
}

/* Never less than for uncorrelated points, so that a chance low estimate raises no alarm. */
static double cautious_variance(const double *covariance, size_t count, bool detrended) {
    const double narrow = windowed_sum(covariance, count, fmax(2, (double)count / 16), detrended);
    return fmax(fmax(long_run_variance(covariance, count, detrended), narrow), covariance[0]);
}

static double in_errors(double difference, double variance) {
    return difference == 0 ? 0 : fabs(difference) / sqrt(variance);
}

static double trend_score(nf_series *series, const double *values, size_t count) {
    const double points = (double)count;
    const double mean = mean_of(values, count);
    const double squares = points * (points * points - 1) / 12;
    double slope = 0;
    for (size_t k = 0; k < count; k++)
        slope += (values[k] - mean) * ((double)k - 0.5 * (points - 1)) / squares;
    const double *covariance = covariance_about(series, values, count, slope);
    return in_errors(slope, cautious_variance(covariance, count, true) / squares);
}

/* The variance of uncorrelated points, from their successive differences (von Neumann's estimate).
 * A smooth transient adds next to nothing to it. */
static double jitter(const double *values, size_t count) {
    double squares = 0;
    for (size_t k = 1; k < count; k++)
        squares += (values[k] - values[k - 1]) * (values[k] - values[k - 1]);
    return squares / (2 * (double)(count - 1));
}

/* A transient inflates the scatter about a trend, and so hides from trend_score. The tail alone
 * may hold no rare event and so seem free of noise; half the jitter is a floor for that case. */
static double transient_score(nf_series *series, const double *values, size_t count) {
    const size_t early = count / 4;
    const size_t late = count / 2;
    const double *tail = values + count - late;
    const double variance =
        fmax(cautious_variance(nf_series_autocovariance(series, tail, late), late, false),
             jitter(values, count) / 2);
    return in_errors(mean_of(values, early) - mean_of(tail, late),
                     variance / (double)early + variance / (double)late);
}

double nf_series_drift(nf_series *series, const double *values, size_t count) {
    if (count / 4 < NF_SERIES_MIN_POINTS || !isfinite(mean_of(values, count)))
        return NAN;
    const double trend = trend_score(series, values, count);
    return fmax(trend, transient_score(series, values, count));
}

nf_status nf_series_spectrum(const double *values, size_t count, size_t segment, double *power,
                             nf_error *err) {
    if (segment < 4 || segment > count)
        return NF_FAIL(err, NF_ERROR_INPUT, "a spectrum needs segments of 4 to %zu points", count);
    const size_t hop = segment / 2;
    nf_fft fft;
    NF_TRY(nf_fft_create_real(&fft, segment, (count - segment) / hop + 1, err));
    const double mean = mean_of(values, count);
    for (size_t k = 0; k < segment; k++) {
        const double hann = 0.5 - 0.5 * cos(2 * M_PI * (double)k / (double)segment);
        for (size_t part = 0; part < fft.count; part++)
            fft.real[part * segment + k] = hann * (values[part * hop + k] - mean);
    }
    nf_fft_forward(&fft);

    /* The Hann window has a mean square of 3/8. */
    const double scale = 2 / (0.375 * (double)segment * (double)fft.count);
    for (size_t mode = 0; mode < fft.modes; mode++) {
        power[mode] = 0;
        for (size_t part = 0; part < fft.count; part++)
            power[mode] += scale * squared_modulus(fft.spectrum[part * fft.modes + mode]);
    }
    nf_fft_destroy(&fft);
    return NF_OK;
}
