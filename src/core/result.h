/* What a model hands back: values for summary.json, tables for CSV files, the figures to draw from
 * them, and warnings. Adding cannot fail: a lack of memory is remembered and reported by
 * nf_result_status. All strings are copied. */
#ifndef NF_CORE_RESULT_H
#define NF_CORE_RESULT_H

#include <stdbool.h>
#include <stddef.h>

#include "core/table.h"
#include "core/units.h"

typedef struct nf_result nf_result;

nf_status nf_result_create(nf_result **result, nf_error *err);
void nf_result_destroy(nf_result *result);
nf_status nf_result_status(const nf_result *result, nf_error *err);

/* A key is a path: "modes.A0.tuning" nests objects, and in "probes.0.stress" the number, from 0,
 * indexes an array. Keys keep the order in which they were first set. NaN is stored as null. */
void nf_result_number(nf_result *result, const char *key, double value);
void nf_result_integer(nf_result *result, const char *key, long long value);
void nf_result_flag(nf_result *result, const char *key, bool value);
void nf_result_text(nf_result *result, const char *key, const char *value);
void nf_result_list(nf_result *result, const char *key, const double *values, size_t count);

/* Converts `value` from `system` to `unit` and stores it under nf_units_key's name. */
void nf_result_quantity(nf_result *result, nf_unit_system system, const char *name,
                        const char *unit, double value);

/* Likewise, with the standard error under the same key plus "_err". */
void nf_result_estimate(nf_result *result, nf_unit_system system, const char *name,
                        const char *unit, double value, double error);

/* Marks a key, once set, as a row of the short table that the program prints after a run. */
void nf_result_headline(nf_result *result, const char *key);

void nf_result_warn(nf_result *result, const char *format, ...) NF_PRINTF(2);

/* Appends `scale * values[0..rows)` as a column, making the table if it is new. */
void nf_result_column(nf_result *result, const char *table, const char *column,
                      const double *values, size_t rows, double scale);

typedef enum nf_figure_style {
    NF_FIGURE_LINES,  /* with an error band where a column has its "_err" twin */
    NF_FIGURE_POINTS, /* markers alone */
    NF_FIGURE_MAP     /* column `z` in colour over a grid of `x` and `y` */
} nf_figure_style;

typedef struct nf_figure {
    const char *title, *table;
    nf_figure_style style;
    const char *x;
    const char *y; /* one or more columns, separated by spaces; "mode_*" matches by prefix */
    const char *z;
    const char *x_label, *y_label, *z_label; /* NULL: made from the column's name */
    bool log_x, log_y;
} nf_figure;

/* Asks the report for a figure. */
void nf_result_figure(nf_result *result, const nf_figure *figure);

/* Reading back. A missing or null number is NaN, and a missing table is NULL. */
double nf_result_get(const nf_result *result, const char *key);
const nf_table *nf_result_table(const nf_result *result, const char *name);
size_t nf_result_warning_count(const nf_result *result);
const char *nf_result_warning(const nf_result *result, size_t index);

#endif
