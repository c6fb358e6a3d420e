/* The first step of the sort: wrapping the atoms and counting them in cells. */
#include <math.h>

#include "md/domain/sort.h"
#include "md/model/box.h"

/* A block this many atoms wide has force errors near 3e-6 in single precision. */
static const double BLOCK_WIDTH_IN_ATOMS = 18;

static void bound_stretch(void *context, int stretch, int thread) {
    const nf_domain *domain = context;
    nf_scratch *scratch = &domain->scratch[thread];
    const nf_vec *position = domain->atoms.position;
    const size_t end = nf_sort_stretch_end(domain, stretch);
    for (int a = 0; a < 3; a++) {
        if (domain->system->box.periodic[a])
            continue;
        double low = scratch->low[a];
        double high = scratch->high[a];
        for (size_t i = (size_t)stretch * nf_sort_stretch(domain); i < end; i++) {
            low = low < position[i][a] ? low : position[i][a];
            high = high > position[i][a] ? high : position[i][a];
        }
        scratch->low[a] = low;
        scratch->high[a] = high;
    }
}

static void find_bounds(nf_domain *domain, nf_cells_request *request) {
    const bool *periodic = domain->system->box.periodic;
    if (domain->particle_count == 0 || (periodic[0] && periodic[1] && periodic[2]))
        return;
    double reach[2][3]; /* downwards and upwards */
    for (int a = 0; a < 3; a++) {
        reach[0][a] = reach[1][a] = -INFINITY;
        for (int t = 0; t < request->threads; t++) {
            domain->scratch[t].low[a] = INFINITY;
            domain->scratch[t].high[a] = -INFINITY;
        }
    }
    nf_team_run(domain->team, nf_sort_stretch_count(domain), bound_stretch, domain);
    for (int a = 0; a < 3; a++) {
        for (int t = 0; t < request->threads; t++) {
            reach[0][a] = fmax(reach[0][a], -domain->scratch[t].low[a]);
            reach[1][a] = fmax(reach[1][a], domain->scratch[t].high[a]);
        }
    }
    nf_ranks_max(domain->ranks, (double *)reach, 6);
    for (int a = 0; a < 3; a++) {
        request->low[a] = -reach[0][a];
        request->high[a] = reach[1][a];
    }
}

static double wrap(const nf_atoms *atoms, const nf_box *box, size_t i, int a) {
    double turns = 0;
    atoms->position[i][a] = nf_box_wrap(box, a, atoms->position[i][a], &turns);
    atoms->image[i][a] += (int32_t)turns;
    if (atoms->anchor)
        atoms->anchor[i][a] -= turns * box->length[a];
    return atoms->position[i][a];
}

/* An atom that leaves along y takes on the slide and the velocity of the image that it enters. The
 * x that counts leans with the box. One that is inside but for rounding stays, so that wrapping
 * twice changes nothing. */
static void count_sheared_stretch(void *context, int stretch, int thread) {
    const nf_domain *domain = context;
    const nf_atoms *atoms = &domain->atoms;
    const nf_box *box = &domain->box;
    const double laps =
        rint((domain->deformation.strain * box->length[1] - box->slide) / box->length[0]);
    const size_t end = nf_sort_stretch_end(domain, stretch);
    for (size_t i = (size_t)stretch * nf_sort_stretch(domain); i < end; i++) {
        const int32_t below = atoms->image[i][1];
        double place[3] = {0, wrap(atoms, box, i, 1), wrap(atoms, box, i, 2)};
        const int32_t crossings = atoms->image[i][1] - below;
        atoms->position[i][0] -= crossings * box->slide;
        atoms->velocity[i][0] -= crossings * box->shear_rate * box->length[1];
        const double lean = nf_box_tilt(box) * (place[1] - nf_box_middle(box));
        const double share = (atoms->position[i][0] - lean - box->low[0]) / box->length[0];
        const double turns = fabs(share - 0.5) < 0.5 + 1e-12 ? 0 : floor(share);
        atoms->position[i][0] -= turns * box->length[0];
        atoms->image[i][0] += (int32_t)(turns - crossings * laps);
        place[0] = atoms->position[i][0] - lean;
        for (int a = 0; a < 3; a++) {
            const nf_cell_axis *axis = &domain->grid.axes[a];
            const int cell = nf_sort_cells(domain)[i][a] = nf_cell_of(axis, place[a]);
            axis->population[(size_t)thread * axis->stride + (size_t)cell]++;
        }
    }
}

static void count_stretch(void *context, int stretch, int thread) {
    const nf_domain *domain = context;
    const nf_box *box = &domain->box;
    const nf_cells grid = domain->grid;
    const nf_vec *position = domain->atoms.position;
    int32_t(*cells)[3] = nf_sort_cells(domain);
    uint32_t *population[3];
    double high[3];
    for (int a = 0; a < 3; a++) {
        population[a] = grid.axes[a].population + (size_t)thread * grid.axes[a].stride;
        high[a] = box->periodic[a] ? box->low[a] + box->length[a] : INFINITY;
    }
    const size_t end = nf_sort_stretch_end(domain, stretch);
    for (size_t i = (size_t)stretch * nf_sort_stretch(domain); i < end; i++) {
#pragma GCC unroll 3
        for (int a = 0; a < 3; a++) {
            double x = position[i][a];
            if (__builtin_expect(x < grid.axes[a].low || x >= high[a], 0))
                x = wrap(&domain->atoms, box, i, a);
            const int cell = cells[i][a] = nf_cell_of(&grid.axes[a], x);
            population[a][cell]++;
        }
    }
}

nf_status nf_sort_lay_grid(nf_domain *domain, nf_error *err) {
    NF_TRY(nf_skin_confine(&domain->skin, &domain->box, err));
    nf_cells_request request = {.lean = hypot(1, nf_box_tilt(&domain->box)),
                                .radius = nf_skin_slab_width(&domain->skin),
                                .widest = BLOCK_WIDTH_IN_ATOMS * domain->skin.atom_size,
                                .threads = nf_team_size(domain->team)};
    find_bounds(domain, &request);
    nf_arena_free(&domain->grid_arena);
    NF_TRY(nf_cells_lay(&domain->box, &request, &domain->grid_arena, &domain->grid, err));
    nf_team_run(domain->team, nf_sort_stretch_count(domain),
                domain->box.shear_rate != 0 ? count_sheared_stretch : count_stretch, domain);
    NF_TRY(nf_cells_add_up(&domain->grid, domain->ranks, &domain->grid_arena, err));
    nf_cells_cut(&domain->grid, domain->particle_count, domain->wanted_blocks);
    return NF_OK;
}
