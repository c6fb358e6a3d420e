/* Small cases, and ways to run them into the test's folder, for the tests of whole MD runs. */
#ifndef NF_TESTS_MD_RUN_RUNS_H
#define NF_TESTS_MD_RUN_RUNS_H

#include "tests/support/support.h"

/* A channel with every kind of state that a checkpoint must hold, around `run_attributes`. */
const char *runs_channel(const char *run_attributes);

/* A Lennard-Jones crystal in reduced units, with the parameters cells, temperature, timestep,
 * steps, shift, precision and format. */
extern const char runs_crystal[];

/* A run into the folder `name` that resumes whatever is there. The caller destroys it. */
nf_run *runs_open(const char *xml, const char *const *settings, const char *name);

/* Resumes to the end, which must come with the `expected` status. Returns the message, or "". */
const char *runs_finish(const char *xml, const char *const *settings, const char *name,
                        nf_status expected);

/* Resumes and stops cleanly at `step`. */
void runs_stop_at(const char *xml, const char *const *settings, const char *name, long long step);

const char *runs_file(const char *name, const char *file);
const nf_result *runs_result(const char *name);

/* Every result file of the two folders must have the same bytes, apart from `performance`. */
void runs_assert_same(const char *name, const char *other);

#endif
