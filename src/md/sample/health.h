/* Whether samples are steady, long enough for their errors, and as precise as asked. */
#ifndef NF_MD_SAMPLE_HEALTH_H
#define NF_MD_SAMPLE_HEALTH_H

#include "md/sample/cell.h"

/* The worst case among density, flow, temperature and pressure, each over the whole fluid and over
 * the bins of each profile. */
typedef struct nf_health {
    double independent;       /* NaN if the window is too short to tell */
    double drift;             /* in standard errors; likewise */
    nf_key slowest, drifting; /* such as "density along x" */
    double relative_error;    /* the largest of any bin's density, temperature and pressure */
    bool long_enough, steady;
} nf_health;

nf_health nf_health_check(nf_window *window);
nf_status nf_health_of_span(const nf_record *record, nf_sample_span span, nf_health *health,
                            nf_error *err);

enum { NF_WATCHED_COUNT = 4 };
extern const nf_cell_value NF_WATCHED[NF_WATCHED_COUNT];

/* Estimates a cell's basic values. `independent` is NaN for those that do not fluctuate. */
void nf_health_estimate(nf_window *window, size_t cell, nf_estimate estimates[NF_BASIC_VALUES]);

/* Half the time between independent values: the integral of the autocorrelation function. */
double nf_correlation_time(const nf_window *window, double independent);

/* Whether the second half of the settling so far is steady, and long enough to tell. */
nf_status nf_health_settled(const nf_record *record, bool *settled, nf_error *err);

nf_status nf_health_precise(const nf_record *record, double target, bool *precise, nf_error *err);

#endif
