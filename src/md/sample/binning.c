#include "md/sample/binning.h"

#include <string.h>

#include "md/model/freedom.h"

/* Each part has sums of its own for every cell, so a fine map gets fewer parts. */
static int count_parts(const nf_setup *setup, int always_allowed) {
    enum { ATOMS_PER_SUM = 8 };
    const double cells = (double)setup->bins.x.count * setup->bins.y.count;
    const double affordable = (double)setup->system.atom_count / ATOMS_PER_SUM / cells;
    return (int)fmin(nf_engine_parts(&setup->system), fmax(always_allowed, affordable));
}

enum { FEWEST_ATOM_PARTS = 1, FEWEST_PAIR_PARTS = 16 };

double nf_binning_memory(const nf_setup *setup, size_t cell_width) {
    const nf_system *system = &setup->system;
    const double cells = (setup->bins.x.count + 1.0) * (setup->bins.y.count + 1.0);
    const size_t per_cell =
        (size_t)(count_parts(setup, FEWEST_ATOM_PARTS) + 1) * cell_width * sizeof(double) +
        (size_t)(count_parts(setup, FEWEST_PAIR_PARTS) + 1) * sizeof(nf_bin_tally);
    const size_t numbers = 1 + (system->box.shear_rate != 0 ? 4 : 0) +
                           (setup->bins.radial ? 2 : system->channel != NULL) +
                           (system->atom_charge ? 3 : 0);
    return cells * (double)per_cell +
           (double)(system->atom_count * (sizeof(nf_binned_atom) + numbers * sizeof(double)));
}

/* Rows fill whole cache lines, so that threads share none. */
static nf_status make_rows(nf_row_sums *sums, int parts, size_t width, nf_arena *arena,
                           nf_error *err) {
    sums->width = (width + 7) / 8 * 8;
    NF_ALLOC(arena, sums->rows, (size_t)parts * sums->width, err);
    NF_ALLOC(arena, sums->total, sums->width, err);
    return NF_OK;
}

static nf_status make_sums(nf_binning *grid, nf_arena *arena, nf_error *err) {
    const nf_sample_plan *plan = grid->plan;
    const size_t slabs = plan->plane_count + 1;
    grid->planes_at = grid->cells * plan->cell_width;
    grid->slabs_at = grid->planes_at + plan->plane_count * NF_PLANE_SUMS;
    grid->layers_at = grid->slabs_at + slabs * NF_PLANE_SUMS;
    const size_t pair_bytes = (grid->cells + 1) * sizeof(nf_bin_tally) + slabs * sizeof(nf_quad);
    NF_TRY(make_rows(&grid->hold_sums, grid->atom_parts, (size_t)grid->hold_count, arena, err));
    NF_TRY(make_rows(&grid->pair_sums, grid->pair_parts, pair_bytes / sizeof(double), arena, err));
    return make_rows(&grid->atom_sums, grid->atom_parts,
                     grid->layers_at + 2 * plan->potential_count * NF_LAYER_SUMS, arena, err);
}

static nf_status make_arrays(nf_binning *grid, nf_arena *arena, nf_error *err) {
    const nf_sample_plan *plan = grid->plan;
    const size_t atoms = grid->system->atom_count;
    NF_ALLOC(arena, grid->drives, (size_t)grid->system->drive_count, err);
    NF_ALLOC(arena, grid->sites, atoms, err);
    if (plan->channel && !plan->flat && !plan->tube)
        NF_ALLOC(arena, grid->half_gap, atoms, err);
    if (plan->shear_rate != 0)
        NF_ALLOC(arena, grid->unsheared, atoms, err);
    if (grid->walled && !plan->tube)
        NF_ALLOC(arena, grid->lift, atoms, err);
    if (plan->tube)
        NF_ALLOC(arena, grid->behind, atoms, err);
    if (plan->charged && plan->plane_count)
        NF_ALLOC(arena, grid->force, atoms, err);
    for (int axis = 0; axis < 2; axis++) {
        grid->axes[axis].count = nf_plan_bins(plan, axis);
        NF_ALLOC(arena, grid->axes[axis].edges, (size_t)grid->axes[axis].count + 1, err);
    }
    return NF_OK;
}

static void number_species(nf_binning *grid) {
    int species[NF_MAX_PARTICLE_SPECIES];
    for (int k = nf_sample_plan_species(grid->system, false, species); k-- > 0;)
        grid->species_column[species[k]] = NF_SUM_SPECIES + k;
    for (int k = nf_sample_plan_species(grid->system, true, species); k-- > 0;)
        grid->component[species[k]] = k;
}

/* Whether the net force on the system is the same wherever its atoms are. */
static bool has_set_momentum(const nf_system *system) {
    for (int body = 0; body < system->body_count; body++)
        if (system->bodies[body].motion != NF_MOTION_FREE)
            return false;
    for (int k = 0; k < system->drive_count; k++) {
        const nf_drive *drive = &system->drives[k];
        if (drive->ranged || drive->filter.y_ranged || drive->wavelength > 0)
            return false;
    }
    return true;
}

/* Between walls without friction the momentum along them is not thermal. */
static int conserved_directions(const nf_binning *grid) {
    const nf_sample_plan *plan = grid->plan;
    if (grid->hold_count)
        return 0;
    if (has_set_momentum(grid->system))
        return nf_plan_dimensions(plan);
    for (int wall = 0; wall < 2; wall++)
        if (plan->wall_model[wall] == NF_WALL_ATOMS || plan->wall_model[wall] == NF_WALL_DIFFUSE)
            return 0;
    return nf_plan_dimensions(plan) - 1;
}

/* Fixing the momentum of a group takes from each particle its mass fraction of a degree of freedom
 * for each direction. */
static nf_status find_pins(nf_binning *grid, nf_arena *arena, nf_error *err) {
    const nf_system *system = grid->system;
    NF_ALLOC(arena, grid->holds, (size_t)system->control_count, err);
    for (int k = 0; k < system->control_count; k++)
        if (system->controls[k].hold != NF_HOLD_NOTHING && grid->counted[system->controls[k].body])
            grid->holds[grid->hold_count++].control = &system->controls[k];
    double mass = 0;
    for (size_t atom = 0; atom < system->atom_count; atom++)
        if (grid->counted[system->atom_body[atom]])
            mass += system->species[system->atom_species[atom]].mass;
    grid->pinned = mass > 0 ? conserved_directions(grid) / mass : 0;
    return NF_OK;
}

nf_status nf_binning_create(nf_binning *grid, const nf_sample_plan *plan, const nf_setup *setup,
                            nf_arena *arena, nf_error *err) {
    *grid = (nf_binning){.plan = plan,
                         .system = &setup->system,
                         .cells = plan->finest.count,
                         .walled = plan->channel,
                         .atom_parts = count_parts(setup, FEWEST_ATOM_PARTS),
                         .pair_parts = count_parts(setup, FEWEST_PAIR_PARTS)};
    for (int body = 0; body < grid->system->body_count; body++)
        grid->counted[body] = nf_sample_plan_counts(grid->system, body);
    number_species(grid);
    NF_TRY(find_pins(grid, arena, err));
    NF_TRY(make_arrays(grid, arena, err));
    return make_sums(grid, arena, err);
}

/* The bins are fixed fractions of the present box, or of the present gap. */
static void fit_axis(nf_binning *grid, int axis) {
    const nf_sample_plan *plan = grid->plan;
    const nf_box *first = &grid->system->box;
    const double *edges = plan->edges[axis];
    double shift = 0;
    double growth = 0;
    if (plan->barostat) {
        shift = grid->frame.box->low[axis] - first->low[axis];
        growth = grid->frame.box->length[axis] / first->length[axis] - 1;
    } else if (plan->loaded && axis == 1) {
        shift = grid->frame.bodies[NF_BODY_LOWER_WALL].displacement[1];
        growth = nf_gap_change(grid->frame.bodies) / nf_plan_extent(plan, 1);
    }
    nf_binning_axis *now = &grid->axes[axis];
    for (int k = 0; k <= now->count; k++)
        now->edges[k] = edges[k] + shift + growth * (edges[k] - edges[0]);
    now->length = now->edges[now->count] - now->edges[0];
    now->per_width = 1 / (now->edges[1] - now->edges[0]);
    now->period = first->periodic[axis] ? now->length : INFINITY;
}

static void follow_drives(nf_binning *grid) {
    const nf_system *system = grid->system;
    const double time = (double)grid->frame.step * system->timestep;
    if (grid->plan->period > 0) {
        grid->phase[0] = cos(2 * M_PI * time / grid->plan->period);
        grid->phase[1] = sin(2 * M_PI * time / grid->plan->period);
    }
    for (int k = 0; k < system->drive_count; k++) {
        grid->drives[k] = nf_drive_field_at(system, grid->frame.box, &system->drives[k], time);
        if (system->drives[k].wavelength == grid->plan->wavelength)
            grid->wave = &grid->drives[k];
    }
}

static void weigh_holds(nf_binning *grid, nf_engine *engine) {
    for (nf_held_group *held = grid->holds; held < grid->holds + grid->hold_count; held++)
        held->range = nf_control_range(grid->system, grid->frame.box, held->control);
    nf_engine_sum_atoms(engine, (nf_atom_visitor){nf_binning_weigh_holds, grid, grid->atom_parts},
                        grid->hold_sums);
    for (int k = 0; k < grid->hold_count; k++) {
        const double mass = grid->hold_sums.total[k];
        const int freedom =
            nf_control_held_freedom(grid->holds[k].control, nf_plan_dimensions(grid->plan));
        grid->holds[k].pinned = mass > 0 ? freedom / mass : 0;
    }
}

/* The method of planes: the force across a plane is the sum of the forces on all that is above it.
 * The slabs' forces are `stride` apart. */
static void add_plane_forces(const nf_binning *grid, const double *slabs, size_t stride,
                             double on_top, double *row) {
    double above[NF_PLANE_SUMS] = {0, on_top};
    for (size_t plane = grid->plan->plane_count; plane-- > 0;)
        for (size_t axis = 0; axis < NF_PLANE_SUMS; axis++) {
            above[axis] += slabs[(plane + 1) * stride + axis];
            row[grid->plan->planes_at + plane * NF_PLANE_SUMS + axis] += above[axis];
        }
}

static void take_atoms(nf_binning *grid, nf_engine *engine, double *row) {
    const nf_sample_plan *plan = grid->plan;
    if (grid->hold_count)
        weigh_holds(grid, engine);
    if (grid->force)
        nf_engine_particle_forces(engine, grid->force);
    nf_engine_sum_atoms(engine, (nf_atom_visitor){nf_binning_add_atoms, grid, grid->atom_parts},
                        grid->atom_sums);
    const double *total = grid->atom_sums.total;
    memcpy(row + nf_cell_at(plan, plan->finest.first), total, grid->planes_at * sizeof *row);
    memcpy(row + plan->planes_at, total + grid->planes_at,
           plan->plane_count * NF_PLANE_SUMS * sizeof *row);
    if (plan->potential_count)
        nf_binning_finish_potentials(grid, row);
    if (!grid->force)
        return;
    const nf_body_state *upper = &grid->frame.bodies[NF_BODY_UPPER_WALL];
    add_plane_forces(grid, total + grid->slabs_at, NF_PLANE_SUMS,
                     grid->system->smooth_walls[1] ? upper->force[1] : 0, row);
}

static void take_pairs(nf_binning *grid, nf_engine *engine, double *row) {
    nf_binning_locate_ghosts(grid, nf_engine_fetch_ghosts(engine));
    nf_pair_lines lines;
    const nf_pair_visitor visitor = {nf_binning_add_pairs, grid, grid->pair_parts, grid->counted,
                                     nf_binning_describe_lines(grid, &lines) ? &lines : NULL};
    nf_engine_sum_pairs(engine, visitor, grid->pair_sums);
    nf_binning_finish_pairs(grid, row);
    const size_t tallies = (grid->cells + 1) * sizeof(nf_bin_tally) / sizeof(double);
    add_plane_forces(grid, grid->pair_sums.total + tallies, sizeof(nf_quad) / sizeof(double), 0,
                     row);
}

void nf_binning_take(nf_binning *grid, nf_engine *engine, double *row) {
    grid->frame = nf_engine_frame(engine);
    grid->velocity = grid->unsheared ? (const double(*)[4])grid->unsheared : grid->frame.velocity;
    fit_axis(grid, 0);
    fit_axis(grid, 1);
    follow_drives(grid);
    take_atoms(grid, engine, row);
    /* With charges, nothing that is reported of a channel rests on its pairs. */
    if (!(grid->plan->charged && grid->plan->channel))
        take_pairs(grid, engine, row);
}
