/* A pair carries momentum and energy along the line between its atoms (Irving and Kirkwood), so
 * each cell gets the part of r_a f_b and of the work flux that matches its part of that line. A
 * line to a wall atom ends on the wall's surface, where that momentum leaves the fluid. */
#include "md/sample/binning_lines.h"

/* The same operations in the same order either way, so the sums do not depend on the choice. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__SANITIZE_THREAD__)
#define WIDEST_VECTORS __attribute__((target_clones("avx2", "default")))
#else
#define WIDEST_VECTORS
#endif

#define PICK __builtin_shufflevector
#define QUAD(numbers) (*(const nf_loose_quad *)(numbers))
typedef nf_quad nf_loose_quad __attribute__((aligned(sizeof(double)), may_alias));

/* In a tube, what a pair carries along r between two radii goes with their difference, whichever
 * way its line runs. So xr and the radial flux are right in shells. Of yy and zz, the mean is kept:
 * over a whole cross-section, that is the normal stress on the wall. */
INLINE void average_around(const nf_binning *grid, const nf_pair_batch *batch, size_t k,
                           const nf_quad *f, line *pair) {
    const double *i = grid->behind[batch->i[k]];
    const double *j = grid->behind[batch->j[k]];
    pair->load[0][1] = pair->load[0][2] =
        0.5 * ((batch->dy[k] - i[0] + j[0]) * (*f)[1] + (batch->dz[k] - i[1] + j[1]) * (*f)[2]);
}

enum { ALONG_X, ALONG_Y, OVER_MAP, IN_ONE_CELL };

INLINE bool slides_over_bins(const nf_binning *grid) {
    return grid->unsheared && grid->axes[0].count > 1;
}

/* Fills in the pair's load, its force as x, y, z, x, and its virial and three times its energy. */
INLINE void load_pair(const nf_binning *grid, const nf_pair_batch *batch, size_t k, bool plain,
                      const nf_quad *vi, line *pair, nf_quad *force, nf_quad *owned) {
    const nf_quad d = {batch->dx[k], batch->dy[k], batch->dz[k], batch->dx[k]};
    const double *given = !plain && batch->force ? batch->force[k] : NULL;
    const nf_quad f =
        given ? (nf_quad){given[0], given[1], given[2], given[0]} : batch->force_over_r[k] * d;

    /* Both scalar products at once: r.f, f.(v_i + v_j), and the two again. */
    const nf_quad virial = PICK(d, *vi, 0, 1, 2, 7) * f;
    const nf_quad work = (*vi + QUAD(grid->velocity[batch->j[k]])) * f;
    nf_quad both = PICK(virial, work, 0, 4, 2, 6) + PICK(virial, work, 1, 5, 3, 7);
    both += PICK(both, both, 2, 3, 0, 1);

    const double energy = batch->energy[k];
    const double up = grid->walled ? pair->to->place[1] - pair->from->place[1] : batch->dy[k];
    const nf_quad rise = {up, up, up, up};
    const nf_quad run = {batch->dx[k], batch->dx[k], batch->dx[k], batch->dx[k]};
    pair->load[0] = PICK(d, rise, 0, 5, 2, 7) * f;
    pair->load[1] = PICK(run, rise, 0, 1, 6, 7) * PICK(PICK(f, f, 2, 2, 2, 2), both, 0, 5, 2, 7);
    *owned = PICK(both, ((nf_quad){energy, energy, energy, energy}), 0, 5, 6, 7);
    *force = f;
    if (!plain && grid->behind)
        average_around(grid, batch, k, &f, pair);
}

/* Adds the pairs from `k` on that share their atom i, whose own sums stay in registers meanwhile.
 * Returns the index of the next pair. `plain` rules out molecules, tubes and sliding bins. */
INLINE size_t add_run(const nf_binning *grid, const nf_pair_batch *batch, size_t k, int mode,
                      bool plain, nf_bin_tally *restrict tallies, nf_quad *restrict slab_force) {
    const uint32_t index = batch->i[k];
    const nf_binned_atom *i = &grid->sites[index];
    const nf_quad vi = QUAD(grid->velocity[index]);
    nf_quad own = {0};
    nf_quad force = {0};
    nf_quad at_i[2] = {{0}, {0}};
    for (; k < batch->count && batch->i[k] == index; k++) {
        const nf_binned_atom *j = &grid->sites[batch->j[k]];
        line pair = {.to = i, .from = j, .apart = {batch->dx[k], batch->dy[k]}};
        nf_quad f;
        nf_quad owned;
        load_pair(grid, batch, k, plain, &vi, &pair, &f, &owned);
        own += owned;
        tallies[j->cell].atoms += owned * QUAD(j->share);
        const int laps = !plain && slides_over_bins(grid) ? wraps(grid, &pair, 1) : 0;
        if (laps)
            spread_over_face(grid, &pair, laps, tallies);
        else if (mode == OVER_MAP)
            spread_over_map(grid, &pair, tallies);
        else if (mode == IN_ONE_CELL)
            add_load(at_i, &pair, 1);
        else
            spread_along(grid, &pair, mode, at_i, tallies);
        if ((mode == ALONG_Y || mode == OVER_MAP) && slab_force) {
            force += f;
            slab_force[j->slab] -= f;
        }
    }
    tallies[i->cell].atoms += own * QUAD(i->share);
    if (mode == ALONG_X || mode == ALONG_Y)
        add_end(&grid->axes[mode], i, mode, at_i, 1, tallies);
    for (int half = 0; mode == IN_ONE_CELL && half < 2; half++)
        tallies->line[half] += at_i[half];
    if (slab_force)
        slab_force[i->slab] += force;
    return k;
}

INLINE nf_bin_tally *tallies_of(const nf_binning *grid, int part) {
    return (nf_bin_tally *)(grid->pair_sums.rows + (size_t)part * grid->pair_sums.width);
}

/* NULL if there are no planes. */
INLINE nf_quad *slab_forces_of(const nf_binning *grid, nf_bin_tally *tallies) {
    return grid->plan->plane_count ? (nf_quad *)(tallies + grid->cells + 1) : NULL;
}

INLINE void add_batch(const nf_binning *grid, const nf_pair_batch *batch, int mode, bool plain) {
    /* Copies, which the compiler knows that no sum overwrites. */
    const nf_binning fixed = *grid;
    const nf_pair_batch pairs = *batch;
    nf_bin_tally *tallies = tallies_of(&fixed, pairs.part);
    nf_quad *slab_force = slab_forces_of(&fixed, tallies);
    for (size_t k = 0; k < pairs.count;)
        k = add_run(&fixed, &pairs, k, mode, plain, tallies, slab_force);
}

static int mode_of(const nf_binning *grid) {
    if (grid->axes[1].count == 1 && grid->plan->plane_count == 0)
        return grid->cells == 1 ? IN_ONE_CELL : ALONG_X;
    return grid->axes[0].count == 1 ? ALONG_Y : OVER_MAP;
}

INLINE void add_in_mode(const nf_binning *grid, const nf_pair_batch *batch, bool plain) {
    const int mode = mode_of(grid);
    if (mode == ALONG_X)
        add_batch(grid, batch, ALONG_X, plain);
    else if (mode == ALONG_Y)
        add_batch(grid, batch, ALONG_Y, plain);
    else if (mode == OVER_MAP)
        add_batch(grid, batch, OVER_MAP, plain);
    else
        add_batch(grid, batch, IN_ONE_CELL, plain);
}

WIDEST_VECTORS static void add_pairs(const nf_binning *grid, const nf_pair_batch *batch) {
    if (batch->force || grid->behind || slides_over_bins(grid))
        add_in_mode(grid, batch, false);
    else
        add_in_mode(grid, batch, true);
}

void nf_binning_add_pairs(void *grid, const nf_pair_batch *batch) {
    add_pairs(grid, batch);
}

/* What add_run does for the ends of single lines, for all those that end at an atom. */
WIDEST_VECTORS static void add_ends(const nf_binning *grid, int part, const nf_line_sums *atoms,
                                    size_t count) {
    nf_bin_tally *tallies = tallies_of(grid, part);
    nf_quad *slab_force = slab_forces_of(grid, tallies);
    const int mode = mode_of(grid);
    const int axis = mode == ALONG_Y;
    const nf_binning_axis along = grid->axes[axis];
    const nf_binned_atom *sites = grid->sites;
    for (const nf_line_sums *atom = atoms; atom < atoms + count; atom++) {
        const nf_binned_atom *site = &sites[atom->atom];
        const line all = {.load = {QUAD(atom->load[0]), QUAD(atom->load[1])}};
        tallies[site->cell].atoms += QUAD(atom->owned) * QUAD(site->share);
        if (mode == IN_ONE_CELL) {
            add_load(tallies->line, &all, 1);
            continue;
        }
        add_end(&along, site, axis, all.load, 1, tallies);
        const double away = atom->place - site->place[axis];
        if (fabs(away) > 0.5 * along.period)
            add_load(tallies[grid->cells].below, &all, rint(away / along.period));
        if (slab_force) /* yx, yy and yz for each length along y */
            slab_force[site->slab] += PICK(all.load[0], all.load[1], 3, 1, 6, 3);
    }
}

static void take_lines(void *grid, int part, const nf_line_sums *atoms, size_t count) {
    add_ends(grid, part, atoms, count);
}

/* Past an open end, an atom's place is no longer where its lines lead. */
bool nf_binning_describe_lines(const nf_binning *grid, nf_pair_lines *lines) {
    const int mode = mode_of(grid);
    const bool open[2] = {isinf(grid->axes[0].period),
                          isinf(grid->axes[1].period) && !grid->walled};
    *lines = (nf_pair_lines){mode == IN_ONE_CELL ? NF_NO_AXIS : mode, grid->velocity, grid->lift,
                             take_lines};
    return mode != OVER_MAP && !grid->behind && !slides_over_bins(grid) &&
           (mode == IN_ONE_CELL || !open[mode]);
}

static void add_quad(double *sums, const nf_quad *quad) {
    for (int k = 0; k < 4; k++)
        sums[k] += (*quad)[k];
}

void nf_binning_finish_pairs(const nf_binning *grid, double *row) {
    const nf_bin_tally *tallies = (const nf_bin_tally *)grid->pair_sums.total;
    const int mode = mode_of(grid);
    nf_quad through[2] = {{0}, {0}};
    for (size_t cell = grid->cells; cell-- > 0;) {
        const double *edges = grid->axes[mode == ALONG_Y].edges;
        const double width = mode == OVER_MAP ? 0 : edges[cell + 1] - edges[cell];
        double *sums = row + nf_cell_at(grid->plan, grid->plan->finest.first + cell);
        add_quad(sums + NF_SUM_VIRIAL, &tallies[cell].atoms);
        nf_quad load[2];
        for (size_t half = 0; half < 2; half++) {
            through[half] += tallies[cell + 1].below[half];
            load[half] = tallies[cell].line[half] + width * through[half];
        }
        load[1] = PICK(load[1], load[1], 0, 2, 1, 3) * (nf_quad){1, 1, 0.5, 0.5};
        add_quad(sums + NF_SUM_STRESS, &load[0]);
        add_quad(sums + NF_SUM_STRESS + 4, &load[1]);
    }
}
