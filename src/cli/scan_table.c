#include "cli/scan_table.h"

#include <math.h>
#include <string.h>

enum { MOST_ROWS = 40, MOST_COLUMNS = 4, CELL_WIDTH = 20 };

static const char *point_text(const nf_result *scan, size_t point, const char *field) {
    char key[64];
    snprintf(key, sizeof key, "points.%zu.%s", point, field);
    const char *text = nf_result_get_text(scan, key);
    return text ? text : "";
}

static bool varies(const nf_result *scan, const char *column) {
    size_t rows = 0;
    const double *values = nf_result_values(scan, "scan-pooled", column, &rows);
    double low = INFINITY;
    double high = -INFINITY;
    for (size_t i = 0; i < rows; i++) {
        low = fmin(low, values[i]);
        high = fmax(high, values[i]);
    }
    return low < high;
}

/* The first headlines that differ between points; or, if none does, just the first. */
static size_t choose_columns(const nf_result *scan, const char *columns[MOST_COLUMNS]) {
    size_t count = 0;
    for (int any = 0; any < 2 && count == 0; any++) {
        const char *key = NULL;
        for (size_t i = 0; count < MOST_COLUMNS && (key = nf_result_headline_at(scan, i)); i++)
            if (any ? nf_result_values(scan, "scan-pooled", key, NULL) != NULL : varies(scan, key))
                columns[count++] = key;
    }
    return count;
}

static void print_cell(const nf_result *scan, const char *column, size_t point) {
    char name[600];
    char text[64];
    snprintf(name, sizeof name, "%s_err", column);
    const double *errors = nf_result_values(scan, "scan-pooled", name, NULL);
    cli_format_estimate(text, sizeof text,
                        nf_result_values(scan, "scan-pooled", column, NULL)[point],
                        errors ? errors[point] : NAN);
    printf("  %*s", strlen(column) > CELL_WIDTH ? (int)strlen(column) : CELL_WIDTH, text);
}

void cli_print_scan(const nf_result *scan, const char *folder) {
    const char *columns[MOST_COLUMNS];
    const size_t count = choose_columns(scan, columns);
    const size_t points = nf_result_length(scan, "points");
    const size_t rows = points < MOST_ROWS ? points : MOST_ROWS;
    size_t width = 0;
    for (size_t point = 0; point < rows; point++)
        if (strlen(point_text(scan, point, "settings")) > width)
            width = strlen(point_text(scan, point, "settings"));
    printf("point  %*s", (int)width, "");
    for (size_t i = 0; i < count; i++)
        printf("  %*s", CELL_WIDTH, columns[i]);
    putchar('\n');
    for (size_t point = 0; point < rows; point++) {
        printf("%5zu  %-*s", point + 1, (int)width, point_text(scan, point, "settings"));
        for (size_t i = 0; i < count; i++)
            print_cell(scan, columns[i], point);
        const char *status = point_text(scan, point, "status");
        if (strcmp(status, "ok") != 0)
            printf("  %.*s", (int)strcspn(status, ":"), status);
        putchar('\n');
    }
    if (rows < points)
        printf("... and %zu more points\n", points - rows);
    printf("\n%.0f of %.0f runs are ok. Results are in %s\n", nf_result_get(scan, "runs_ok"),
           nf_result_get(scan, "runs"), folder);
}
