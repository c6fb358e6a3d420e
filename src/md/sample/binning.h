/* One sample of the finest cells: the sums over their particles, and over the pairs that cross
 * them. Each part of the system adds to a row of its own, and the rows are added in a fixed order,
 * so the sums depend on neither threads nor ranks. */
#ifndef NF_MD_SAMPLE_BINNING_H
#define NF_MD_SAMPLE_BINNING_H

#include "md/engine/across.h"
#include "md/model/box.h"
#include "md/model/range.h"
#include "md/sample/plan.h"

#define NF_BINNING_INLINE static inline __attribute__((always_inline))

typedef double nf_quad __attribute__((vector_size(4 * sizeof(double))));

/* A particle as the pair sums need it. */
typedef struct nf_binned_atom {
    /* (1, 1, vx, vy) / 2, or zeros for an atom that the cells do not count. */
    _Alignas(nf_quad) double share[4];
    double place[2]; /* within the grid; a wall atom's y is that of the wall's surface */
    int32_t bin[2];
    int32_t cell;
    uint32_t slab; /* the number of planes below it */
} nf_binned_atom;

/* What pairs give to one cell. */
typedef struct nf_bin_tally {
    nf_quad atoms;    /* NF_SUM_VIRIAL and the three after it */
    nf_quad line[2];  /* the stress xx, yy, zz, xy; then xz, 2 work x, yz, 2 work y */
    nf_quad below[2]; /* the same, per unit length, for every cell before this one */
} nf_bin_tally;

/* As it is at this sample. */
typedef struct nf_binning_axis {
    int count;
    double *edges;
    double length, per_width;
    double period; /* infinite if the axis is not periodic */
} nf_binning_axis;

/* A control that holds the flow of counted particles. */
typedef struct nf_held_group {
    const nf_control *control;
    nf_range range;
    double pinned; /* the degrees of freedom that it takes, for each unit of mass */
} nf_held_group;

enum { NF_LAYER_CHARGE, NF_LAYER_MOMENT, NF_LAYER_SUMS };

typedef struct nf_binning {
    const nf_sample_plan *plan;
    const nf_system *system;
    size_t cells; /* y runs fastest */
    bool walled, counted[NF_MAX_BODIES];
    int species_column[NF_MAX_PARTICLE_SPECIES], component[NF_MAX_PARTICLE_SPECIES];
    double pinned; /* as in a held group, by the conservation of momentum */
    int hold_count;
    nf_held_group *holds;
    double *half_gap; /* at each atom of a curved wall, in atom order; 0 until it is needed */

    /* The rows of `atom_sums` have the cells, the planes, the force on each slab between planes,
     * and the charge in each half of a y bin. Those of `pair_sums` have cells + 1 tallies, and a
     * quad for the force on each slab. */
    int atom_parts, pair_parts;
    nf_row_sums hold_sums, atom_sums, pair_sums;
    size_t planes_at, slabs_at, layers_at;

    nf_frame frame;
    nf_binning_axis axes[2];
    double phase[2]; /* the cosine and sine of the oscillation */
    nf_drive_field *drives;
    const nf_drive_field *wave; /* the one that has the plan's wavelength */

    /* In the frame's order. The last four are NULL unless the case needs them. */
    nf_binned_atom *sites;
    const double (*velocity)[4]; /* the frame's, or else `unsheared` */
    double (*unsheared)[4];
    double (*behind)[2]; /* y and z from the surface of a tube to an atom of its wall */
    double (*force)[3];
    double *lift; /* between walls: y from an atom to its place */
} nf_binning;

nf_status nf_binning_create(nf_binning *grid, const nf_sample_plan *plan, const nf_setup *setup,
                            nf_arena *arena, nf_error *err);
double nf_binning_memory(const nf_setup *setup, size_t cell_width);

/* Adds the engine's present state to the finest cells, the planes and the potentials of `row`. */
void nf_binning_take(nf_binning *grid, nf_engine *engine, double *row);

/* Its steps. Those with a `part` are visitors of particles, whose context is the grid. */
void nf_binning_weigh_holds(void *context, int part, size_t first, size_t end);
void nf_binning_add_atoms(void *context, int part, size_t first, size_t end);
void nf_binning_locate_ghosts(const nf_binning *grid, size_t end);
void nf_binning_add_pairs(void *grid, const nf_pair_batch *batch);
bool nf_binning_describe_lines(const nf_binning *grid, nf_pair_lines *lines); /* false: none */
void nf_binning_finish_pairs(const nf_binning *grid, double *row);
void nf_binning_finish_potentials(const nf_binning *grid, double *row);

/* What a located particle adds to a row of `atom_sums`, in the cases that need it. */
void nf_binning_add_groups(const nf_binning *grid, size_t index, double pinned, double *sums);
void nf_binning_add_sites(const nf_binning *grid, size_t index, double *part_row);
void nf_binning_add_smooth_walls(const nf_binning *grid, size_t index, double *part_row);

static inline bool nf_binning_counts(const nf_binned_atom *site) {
    return site->share[0] != 0;
}

/* The y of the middle of a bin. */
static inline double nf_binning_plane(const nf_binning *grid, size_t bin) {
    return 0.5 * (grid->axes[1].edges[bin] + grid->axes[1].edges[bin + 1]);
}

static inline double *nf_binning_sums(const nf_binning *grid, double *part_row, int cell) {
    return part_row + (size_t)cell * grid->plan->cell_width;
}

/* Wraps a coordinate into the grid, or moves it to the nearer end, so that no atom is left out. */
NF_BINNING_INLINE double nf_binning_inside(const nf_binning_axis *axis, double value) {
    const double low = axis->edges[0];
    const double high = axis->edges[axis->count];
    if (value >= low && value < high)
        return value;
    if (axis->period < INFINITY)
        value -= axis->period * floor((value - low) / axis->period);
    value = value > low ? value : low;
    return value < high ? value : high;
}

/* The edges have the last word, as they do for a control's range. */
NF_BINNING_INLINE int nf_binning_bin(const nf_binning_axis *axis, double value) {
    const int last = axis->count - 1;
    if (last == 0)
        return 0;
    int bin = (int)((value - axis->edges[0]) * axis->per_width);
    bin = bin < last ? bin : last;
    if (value < axis->edges[bin])
        return bin - 1;
    return bin < last && value >= axis->edges[bin + 1] ? bin + 1 : bin;
}

/* Fills in all that says where a point is. */
NF_BINNING_INLINE void nf_binning_place(const nf_binning *grid, double x, double across,
                                        nf_binned_atom *site) {
    const double y = nf_binning_inside(&grid->axes[1], across);
    if (grid->unsheared && y != across)
        x -= grid->frame.box->slide * rint((across - y) / grid->axes[1].length);
    x = nf_binning_inside(&grid->axes[0], x);
    const int column = nf_binning_bin(&grid->axes[0], x);
    const int layer = nf_binning_bin(&grid->axes[1], y);
    site->place[0] = x;
    site->place[1] = y;
    site->bin[0] = column;
    site->bin[1] = layer;
    site->cell = column * grid->axes[1].count + layer;
    site->slab = (uint32_t)(layer + (y >= nf_binning_plane(grid, (size_t)layer)));
}

static inline double nf_binning_across(const nf_binning *grid, const double *point) {
    return grid->behind ? sqrt(point[1] * point[1] + point[2] * point[2]) : point[1];
}

/* The flow that a sheared box imposes at this y. */
static inline double nf_binning_imposed(const nf_binning *grid, double y) {
    const nf_box *box = grid->frame.box;
    return box->shear_rate * (y - nf_box_middle(box));
}

#endif
