/* Statistics of a time series whose points are equally spaced and correlated. */
#ifndef NF_NUMERIC_SERIES_H
#define NF_NUMERIC_SERIES_H

#include "numeric/fft.h"

/* A shorter series has no error estimate. */
enum { NF_SERIES_MIN_POINTS = 8 };

/* Room to work on series of up to `capacity` points. A zeroed struct may be destroyed. */
typedef struct nf_series {
    nf_fft fft;
} nf_series;

nf_status nf_series_create(nf_series *series, size_t capacity, nf_error *err);
void nf_series_destroy(nf_series *series);

/* The sums of (v[k] - mean) (v[k + lag] - mean), over `count`, for each lag below `count`. They
 * are valid until the next call. */
const double *nf_series_autocovariance(nf_series *series, const double *values, size_t count);

/* The standard error of the mean from the scatter of `blocks` consecutive parts. */
double nf_series_blocking_error(const double *values, size_t count, size_t blocks);

/* All but `mean` are NaN for a series that is too short or holds a NaN. */
typedef struct nf_series_estimate {
    double mean, error;
    double blocking_error; /* from eight blocks */
    double deviation;      /* of single points */
    double independent;    /* the number of independent points that would give the same error */
} nf_series_estimate;

nf_series_estimate nf_series_mean(nf_series *series, const double *values, size_t count);

/* How far the series is from stationary, in standard errors: the larger of its linear trend and
 * the offset of its first quarter from its second half. NaN under 4 NF_SERIES_MIN_POINTS. */
double nf_series_drift(nf_series *series, const double *values, size_t count);

/* The one-sided power spectral density by Welch's method, from Hann windows of `segment` points
 * that overlap by half. `power` gets segment / 2 + 1 values, 1 / segment cycles a point apart. */
nf_status nf_series_spectrum(const double *values, size_t count, size_t segment, double *power,
                             nf_error *err);

#endif
