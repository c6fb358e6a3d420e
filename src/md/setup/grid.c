#include "md/setup/grid.h"

#include <math.h>
#include <string.h>

/* Three such counts multiply within 63 bits. */
#define MAX_CELLS_PER_AXIS 1e6

void nf_box_wrap(const nf_box *box, double point[3]) {
    for (int axis = 0; axis < 3; axis++) {
        const double low = box->low[axis];
        const double length = box->length[axis];
        if (!box->periodic[axis] || (point[axis] >= low && point[axis] < low + length))
            continue;
        const double rest = fmod(point[axis] - low, length);
        point[axis] = low + (rest < 0 ? rest + length : rest);
        if (point[axis] >= low + length)
            point[axis] = low;
    }
}

static void span_open_axis(nf_grid *grid, const double (*position)[3], int axis) {
    double low = grid->count ? position[0][axis] : 0;
    double high = low;
    for (size_t i = 0; i < grid->count; i++) {
        low = position[i][axis] < low ? position[i][axis] : low;
        high = position[i][axis] > high ? position[i][axis] : high;
    }
    grid->box.low[axis] = low;
    grid->box.length[axis] = fmax(high - low, grid->reach);
}

static int64_t cell_along(const nf_grid *grid, const double point[3], int axis) {
    const double cells = (double)grid->cells[axis];
    const double place = (point[axis] - grid->box.low[axis]) / grid->box.length[axis] * cells;
    if (place >= cells)
        return grid->cells[axis] - 1;
    return place > 0 ? (int64_t)place : 0;
}

static int64_t cell_number(const nf_grid *grid, int64_t x, int64_t y, int64_t z) {
    return (x * grid->cells[1] + y) * grid->cells[2] + z;
}

static size_t bucket_of(const nf_grid *grid, int64_t cell) {
    return (size_t)cell < grid->buckets ? (size_t)cell : (size_t)cell % grid->buckets;
}

static struct nf_grid_entry make_entry(const nf_grid *grid, const double position[3], size_t atom) {
    struct nf_grid_entry entry = {.atom = (uint32_t)atom};
    memcpy(entry.position, position, sizeof entry.position);
    nf_box_wrap(&grid->box, entry.position);
    entry.cell =
        cell_number(grid, cell_along(grid, entry.position, 0), cell_along(grid, entry.position, 1),
                    cell_along(grid, entry.position, 2));
    return entry;
}

nf_status nf_grid_build(const nf_box *box, const double (*position)[3], size_t count, double reach,
                        nf_arena *arena, nf_grid *grid, nf_error *err) {
    *grid = (nf_grid){.box = *box, .reach = reach, .count = count, .buckets = 2 * count + 1};
    for (int axis = 0; axis < 3; axis++) {
        if (!box->periodic[axis])
            span_open_axis(grid, position, axis);
        const double cells = fmin(grid->box.length[axis] / reach, MAX_CELLS_PER_AXIS);
        grid->cells[axis] = (int64_t)fmax(cells, 1);
    }
    NF_ALLOC(arena, grid->first, grid->buckets + 2, err);
    NF_ALLOC(arena, grid->entries, count, err);

    /* A counting sort. Placing the entries moves each start down by one slot, to its place. */
    for (size_t i = 0; i < count; i++)
        grid->first[bucket_of(grid, make_entry(grid, position[i], i).cell) + 2]++;
    for (size_t bucket = 2; bucket < grid->buckets + 2; bucket++)
        grid->first[bucket] += grid->first[bucket - 1];
    for (size_t i = 0; i < count; i++) {
        const struct nf_grid_entry entry = make_entry(grid, position[i], i);
        grid->entries[grid->first[bucket_of(grid, entry.cell) + 1]++] = entry;
    }
    return NF_OK;
}

/* The cells round a point along one axis, and the point's coordinate as each of them sees it. */
typedef struct nearby_cells {
    int count;
    int64_t cell[3];
    double coordinate[3];
} nearby_cells;

static nearby_cells cells_round(const nf_grid *grid, const double point[3], int axis) {
    nearby_cells nearby = {0};
    const int64_t home = cell_along(grid, point, axis);
    for (int64_t cell = home - 1; cell <= home + 1; cell++) {
        const int64_t image = (cell >= grid->cells[axis]) - (cell < 0);
        if (image != 0 && !grid->box.periodic[axis])
            continue;
        nearby.cell[nearby.count] = cell - image * grid->cells[axis];
        nearby.coordinate[nearby.count++] = point[axis] - (double)image * grid->box.length[axis];
    }
    return nearby;
}

static inline void visit_cell(const nf_grid *grid, int64_t cell, const double point[3],
                              nf_grid_visitor visit, void *context) {
    const size_t bucket = bucket_of(grid, cell);
    for (uint32_t k = grid->first[bucket]; k < grid->first[bucket + 1]; k++) {
        const struct nf_grid_entry *entry = &grid->entries[k];
        const double apart[3] = {point[0] - entry->position[0], point[1] - entry->position[1],
                                 point[2] - entry->position[2]};
        const double squared = apart[0] * apart[0] + apart[1] * apart[1] + apart[2] * apart[2];
        if (squared < grid->reach * grid->reach && entry->cell == cell)
            visit(context, entry->atom, apart, squared);
    }
}

void nf_grid_visit(const nf_grid *grid, const double point[3], nf_grid_visitor visit,
                   void *context) {
    double wrapped[3] = {point[0], point[1], point[2]};
    nf_box_wrap(&grid->box, wrapped);
    const nearby_cells x = cells_round(grid, wrapped, 0);
    const nearby_cells y = cells_round(grid, wrapped, 1);
    const nearby_cells z = cells_round(grid, wrapped, 2);
    for (int i = 0; i < x.count; i++)
        for (int j = 0; j < y.count; j++)
            for (int k = 0; k < z.count; k++) {
                const double seen[3] = {x.coordinate[i], y.coordinate[j], z.coordinate[k]};
                visit_cell(grid, cell_number(grid, x.cell[i], y.cell[j], z.cell[k]), seen, visit,
                           context);
            }
}
