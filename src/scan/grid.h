/* The grid of a scan: every combination of the values of its axes. */
#ifndef NF_SCAN_GRID_H
#define NF_SCAN_GRID_H

#include <nanoflow/scan.h>

#include "core/arena.h"

typedef struct nf_axis {
    const char *name;
    const char **values; /* as a parameter takes them: "20 m/s" */
    size_t count;
} nf_axis;

typedef struct nf_grid {
    nf_axis axes[NF_SCAN_MAX_AXES];
    size_t axis_count;
} nf_grid;

/* Adds the axis "NAME=20,50,100 m/s" or "NAME=20:100:20 m/s". */
nf_status nf_grid_add(nf_grid *grid, const char *text, nf_arena *arena, nf_error *err);

size_t nf_grid_points(const nf_grid *grid);

/* Which of an axis's values a point has. Points count from 0, and the last axis runs fastest. */
size_t nf_grid_index(const nf_grid *grid, size_t point, size_t axis);

/* Whether the value is one number and perhaps a unit. `*unit` points into `value`. */
bool nf_grid_split(const char *value, double *number, const char **unit);

#endif
