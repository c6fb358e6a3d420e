/* Averages a molecular dynamics run again from its stored samples. */
#ifndef NANOFLOW_ANALYZE_H
#define NANOFLOW_ANALYZE_H

#include <nanoflow/result.h>

/* Gives the run's results with profiles, errors and fits computed anew, and with its histories,
 * correlations and spectra. It writes nothing, so the run may still be going.
 *
 * `from` is a time since the start of the run, such as "750 ps"; NULL is the end of settling.
 * `averaging` is "smc", "sam" or "cam"; NULL is the run's own. */
NF_API nf_status nf_analyze(const char *folder, const char *from, const char *averaging,
                            nf_result **result, nf_error *err);

/* Likewise, and stores the results in `output`, which must hold none yet. With NULL they replace
 * the folder's own; its samples stay as they are, so that this can always be undone. */
NF_API nf_status nf_analyze_and_store(const char *folder, const char *from, const char *averaging,
                                      const char *output, nf_result **result, nf_error *err);

#endif
