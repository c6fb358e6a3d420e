/* Differences between finished runs. */
#ifndef NANOFLOW_COMPARE_H
#define NANOFLOW_COMPARE_H

#include <stdbool.h>
#include <stddef.h>

#include <nanoflow/status.h>
#include <nanoflow/version.h>

typedef struct nf_comparison nf_comparison;

/* One value of a folder against the same value of the first. What is undefined is NaN. The
 * library owns this struct, and later releases may add fields at its end. */
typedef struct nf_difference {
    size_t folder;        /* its index among the folders, from 1 */
    const char *table;    /* "profile", "profile-y", "field" or "summary" */
    const char *quantity; /* a column or a key */
    size_t bin;           /* the table's row, from 1; 0 in the summary */
    double x, y;          /* the bin's centre, as the table gives it */
    double reference, reference_error, value, error;
    double percent; /* 100 (value - reference) / |reference| */
    double sigmas;  /* (value - reference) over the root of the sum of the squared errors */
    bool headline;  /* one of the summary's few values that matter most */
} nf_difference;

/* Compares each later folder with the first: the summaries, and the bins that lie at the same place
 * in both runs and outside their adaptation zones. */
NF_API nf_status nf_compare(const char *const *folders, size_t count, nf_comparison **comparison,
                            nf_error *err);
NF_API void nf_comparison_destroy(nf_comparison *comparison);

/* Differences come by folder, table, quantity and bin. Past the last one, NULL. */
NF_API const nf_difference *nf_comparison_get(const nf_comparison *comparison, size_t index);

/* Notes say which bins were left out, and why. Past the last one, NULL. */
NF_API const char *nf_comparison_note(const nf_comparison *comparison, size_t index);

/* Writes every difference as a row of a CSV file. */
NF_API nf_status nf_comparison_write(const nf_comparison *comparison, const char *path,
                                     nf_error *err);

#endif
