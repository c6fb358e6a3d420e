/* One sample of a case, beside the atoms that it was taken from. */
#ifndef NF_TESTS_MD_SAMPLE_ONE_SAMPLE_H
#define NF_TESTS_MD_SAMPLE_ONE_SAMPLE_H

#include "md/sample/sampler.h"
#include "tests/support/compare.h"

typedef struct one_sample {
    nf_setup setup;
    nf_engine *engine;
    nf_sampler *sampler;
    nf_result *result;
    nf_box box;
    nf_snapshot atoms; /* with positions, velocities and forces */
} one_sample;

extern one_sample taken;

/* Replaces `taken` by the case's state after so many steps. A suite that calls it has
 * one_sample_drop as its `fini`. */
void one_sample_take(const char *xml, int64_t steps);
void one_sample_take_with(const char *xml, int64_t steps, const char *kernel);
void one_sample_drop(void);

double one_sample_cell(const char *table, const char *column, size_t row);

/* Within `tolerance` times 1 + the size of the value. */
void one_sample_expect(const char *table, const char *column, size_t row, double expected,
                       double tolerance);

/* Of a Lennard-Jones pair of size and depth 1, cut and shifted at 2.5. Returns the energy. */
double one_sample_pair(const double d[3], double *force_over_r);

#endif
