/* The results of a run: the values of summary.json, the CSV tables, and warnings. Strings and
 * arrays belong to the result. Functions that take an index return NULL past the last. */
#ifndef NANOFLOW_RESULT_H
#define NANOFLOW_RESULT_H

#include <stddef.h>

#include <nanoflow/status.h>
#include <nanoflow/version.h>

typedef struct nf_result nf_result;

/* Reads a result folder. */
NF_API nf_status nf_result_load(const char *folder, nf_result **result, nf_error *err);
NF_API void nf_result_destroy(nf_result *result); /* takes NULL too */

/* A key is a path into summary.json: "performance.threads", or "omega_rad_s.0" for the first item
 * of a list. A number that is missing or null is NaN, and a missing text is NULL. */
NF_API double nf_result_get(const nf_result *result, const char *key);
NF_API const char *nf_result_get_text(const nf_result *result, const char *key);
NF_API size_t nf_result_length(const nf_result *result, const char *key); /* of a list, or 0 */

/* Calls `visit` for every scalar in order. `text` is NULL for a number, and "true" or "false" for a
 * flag, whose number is 1 or 0. The strings last for the call. */
typedef void (*nf_result_visitor)(void *context, const char *key, double number, const char *text);
NF_API nf_status nf_result_visit(const nf_result *result, nf_result_visitor visit, void *context,
                                 nf_error *err);

/* The keys of the few values that matter most. */
NF_API const char *nf_result_headline_at(const nf_result *result, size_t index);

NF_API size_t nf_result_warning_count(const nf_result *result);
NF_API const char *nf_result_warning(const nf_result *result, size_t index);

/* The table "profile" is the file profile.csv. */
NF_API const char *nf_result_table_name(const nf_result *result, size_t index);
NF_API const char *nf_result_column_name(const nf_result *result, const char *table, size_t index);

/* A column's `*rows` values, with NaN for an empty cell; or NULL and no rows. */
NF_API const double *nf_result_values(const nf_result *result, const char *table,
                                      const char *column, size_t *rows);

#endif
