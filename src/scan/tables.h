/* The results of a whole scan, gathered from the folders of its runs. */
#ifndef NF_SCAN_TABLES_H
#define NF_SCAN_TABLES_H

#include "scan/plan.h"

/* Writes scan.csv, scan-pooled.csv, summary.json and a folder for each point's pooled replicas.
 * They depend neither on who did the runs nor on when. The caller destroys `*result`. */
nf_status nf_tables_write(const nf_plan *plan, nf_result **result, nf_error *err);

/* Fails unless the runs start, start + step, ... are all ok: with the status of the first that
 * failed, or as an input error if some are just not done. */
nf_status nf_tables_judge(const nf_plan *plan, size_t start, size_t step, nf_error *err);

#endif
