/* Finds each particle's cell, and adds its motion there. */
#include <string.h>

#include "channel/channel.h"
#include "md/sample/binning.h"

/* Momentum is counted as it crosses a plane within this many steps around a sample, in straight
 * flight. More would blur the layers at a wall, and fewer would be noisier. */
enum { CROSSING_STEPS = 4 };

static inline double surface_at(const nf_binning *grid, size_t index, bool upper) {
    const nf_binning_axis *across = &grid->axes[1];
    if (!grid->half_gap)
        return across->edges[upper || grid->behind ? across->count : 0];
    const uint32_t atom = grid->frame.atom[index];
    if (grid->half_gap[atom] == 0)
        grid->half_gap[atom] =
            0.5 * nf_channel_gap(grid->system->channel, grid->system->position[atom][0]);
    return upper ? grid->half_gap[atom] : -grid->half_gap[atom];
}

/* Gives the velocity along r, and notes how far the atom is behind the place that it is given. */
static double turn_radial(const nf_binning *grid, size_t index, double place) {
    const double *point = grid->frame.position[index];
    const double *v = grid->frame.velocity[index];
    const double r = nf_binning_across(grid, point);
    const double per_r = r > 0 ? 1 / r : 0;
    for (int k = 0; k < 2; k++)
        grid->behind[index][k] = (r - place) * per_r * point[1 + k];
    return (point[1] * v[1] + point[2] * v[2]) * per_r;
}

NF_BINNING_INLINE nf_binned_atom *locate(const nf_binning *grid, size_t index) {
    const double *point = grid->frame.position[index];
    const int body = grid->frame.body[index];
    nf_binned_atom *site = &grid->sites[index];
    const bool counted = grid->counted[body];
    const bool of_wall = !counted && grid->plan->channel && body <= NF_BODY_UPPER_WALL;
    const double across = of_wall ? surface_at(grid, index, body == NF_BODY_UPPER_WALL)
                                  : nf_binning_across(grid, point);
    nf_binning_place(grid, point[0], across, site);
    if (grid->lift)
        grid->lift[index] = site->place[1] - point[1];
    if (grid->unsheared) {
        memcpy(grid->unsheared[index], grid->frame.velocity[index], sizeof *grid->unsheared);
        grid->unsheared[index][0] -= nf_binning_imposed(grid, point[1]);
    }
    const double *v = grid->velocity[index];
    const double v_across = grid->behind ? turn_radial(grid, index, across) : v[1];
    const double half = counted ? 0.5 : 0;
    site->share[0] = site->share[1] = half;
    site->share[2] = half * v[0];
    site->share[3] = half * v_across;
    return site;
}

void nf_binning_locate_ghosts(const nf_binning *grid, size_t end) {
    for (size_t index = grid->frame.atom_count; index < end; index++)
        locate(grid, index);
}

static inline void add_motion(double *restrict sums, double mass, const double *restrict v,
                              double v_across) {
    const double p[3] = {mass * v[0], mass * v[1], mass * v[2]};
    const double energy = 0.5 * (p[0] * v[0] + p[1] * v[1] + p[2] * v[2]);
    sums[NF_SUM_COUNT] += 1;
    sums[NF_SUM_MASS] += mass;
    for (int axis = 0; axis < 3; axis++) {
        sums[NF_SUM_MOMENTUM + axis] += p[axis];
        sums[NF_SUM_KINETIC + axis] += p[axis] * v[axis];
    }
    sums[NF_SUM_KINETIC + 3] += p[0] * v_across;
    sums[NF_SUM_KINETIC + 4] += p[0] * v[2];
    sums[NF_SUM_KINETIC + 5] += p[1] * v[2];
    sums[NF_SUM_KINETIC_FLUX] += energy * v[0];
    sums[NF_SUM_KINETIC_FLUX + 1] += energy * v_across;
}

/* How far from a plane a flight can start without meeting a wall that reflects. */
static double room_at(const nf_binning *grid, double y) {
    const nf_reflecting_wall *const *walls = grid->system->reflecting_walls;
    const double *edges = grid->axes[1].edges;
    return fmin(walls[0] ? y - edges[0] : INFINITY,
                walls[1] ? edges[grid->axes[1].count] - y : INFINITY);
}

static void add_crossings(const nf_binning *grid, const nf_binned_atom *site, double mass,
                          const double *v, double *planes) {
    const double reach = 0.5 * CROSSING_STEPS * grid->system->timestep * fabs(v[1]);
    size_t plane = site->slab;
    while (plane > 0 && nf_binning_plane(grid, plane - 1) > site->place[1] - reach)
        plane--;
    for (; plane < grid->plan->plane_count; plane++) {
        const double y = nf_binning_plane(grid, plane);
        if (y >= site->place[1] + reach)
            return;
        const double near = fmin(reach, room_at(grid, y));
        for (size_t axis = 0; axis < NF_PLANE_SUMS && fabs(y - site->place[1]) < near; axis++)
            planes[plane * NF_PLANE_SUMS + axis] += mass * v[1] / (2 * near) * v[axis];
    }
}

static inline bool is_held(const nf_frame *frame, const nf_held_group *group, size_t index) {
    return frame->body[index] == group->control->body &&
           nf_filter_takes(&group->control->filter, frame->species[index]) &&
           nf_range_has(&group->range, frame->position[index][0], frame->position[index][1]);
}

void nf_binning_weigh_holds(void *context, int part, size_t first, size_t end) {
    const nf_binning *grid = context;
    for (int k = 0; k < grid->hold_count; k++) {
        double mass = 0;
        for (size_t index = first; index < end; index++)
            if (is_held(&grid->frame, &grid->holds[k], index))
                mass += grid->system->species[grid->frame.species[index]].mass;
        grid->hold_sums.rows[(size_t)part * grid->hold_sums.width + (size_t)k] += mass;
    }
}

static inline void add_particle(const nf_binning *grid, size_t index, double *part_row) {
    const nf_sample_plan *plan = grid->plan;
    const nf_frame *frame = &grid->frame;
    const nf_binned_atom *site = &grid->sites[index];
    double *sums = nf_binning_sums(grid, part_row, site->cell);
    const double mass = grid->system->species[frame->species[index]].mass;
    add_motion(sums, mass, grid->velocity[index], 2 * site->share[3]);
    double pinned = grid->pinned;
    for (int k = 0; k < grid->hold_count; k++)
        pinned += is_held(frame, &grid->holds[k], index) ? grid->holds[k].pinned : 0;
    sums[NF_SUM_PINNED] += mass * pinned;
    for (int k = 0; frame->embedding_energy && k < 3; k++)
        sums[NF_SUM_POTENTIAL + k] += 2 * site->share[1 + k] * frame->embedding_energy[index];
    if (plan->plane_count)
        add_crossings(grid, site, mass, grid->velocity[index], part_row + grid->planes_at);
    if (plan->cell_width > NF_SUM_SPECIES)
        nf_binning_add_groups(grid, index, mass * pinned, sums);
    if (grid->system->smooth_walls[0] || grid->system->smooth_walls[1])
        nf_binning_add_smooth_walls(grid, index, part_row);
}

void nf_binning_add_atoms(void *context, int part, size_t first, size_t end) {
    const nf_binning *grid = context;
    const nf_sample_plan *plan = grid->plan;
    const bool by_site = plan->species_count || plan->rigid || plan->charged;
    double *part_row = grid->atom_sums.rows + (size_t)part * grid->atom_sums.width;
    for (size_t index = first; index < end; index++) {
        const nf_binned_atom *site = locate(grid, index);
        if (nf_binning_counts(site))
            add_particle(grid, index, part_row);
        if (by_site)
            nf_binning_add_sites(grid, index, part_row);
        for (size_t axis = 0; grid->force && axis < NF_PLANE_SUMS; axis++)
            part_row[grid->slabs_at + (size_t)site->slab * NF_PLANE_SUMS + axis] +=
                grid->force[index][axis];
    }
}
