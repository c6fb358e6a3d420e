/* From a record to the tables, summary values, figures and warnings of a run. */
#ifndef NF_MD_SAMPLE_RESULTS_H
#define NF_MD_SAMPLE_RESULTS_H

#include "md/sample/cell.h"

nf_status nf_results_add(const nf_record *record, nf_sample_span span, nf_averaging averaging,
                         nf_result *result, nf_error *err);

#define NF_NO_FIT "no profile could be fitted"

/* Whether nf_results_add wrote this warning, so that a new analysis can replace it. */
bool nf_results_owns_warning(const char *warning);

/* "smc", "sam" or "cam". */
const char *nf_averaging_name(nf_averaging averaging);

/* The parts of nf_results_add. */
nf_status nf_results_add_profiles(nf_window *window, nf_result *result, nf_error *err);
nf_status nf_results_add_convergence(const nf_record *record, nf_window *window, nf_result *result,
                                     nf_error *err);
nf_status nf_results_add_transport(nf_window *window, nf_result *result, nf_error *err);
void nf_results_add_budget(nf_window *window, nf_result *result);

/* Stores an estimate under `prefix` followed by the name, and gives its key. */
nf_key nf_results_put(nf_result *result, const nf_sample_plan *plan, const char *prefix,
                      nf_value_name name, nf_estimate estimate);

/* Appends a column, converted to its unit. */
void nf_results_column(nf_result *result, const nf_sample_plan *plan, const char *table,
                       nf_value_name name, const double *values, size_t rows);

/* Asks for a figure of one or more columns, which `y` names without their common unit. */
void nf_results_plot(nf_result *result, const nf_sample_plan *plan, const char *title,
                     const char *table, nf_value_name x, nf_value_name y);

void nf_results_map(nf_result *result, const nf_sample_plan *plan, const char *title,
                    const char *table, nf_value_name x, nf_value_name y, nf_value_name z);

#endif
