#include "md/force/forces.h"

#include <math.h>
#include <omp.h>
#include <stdlib.h>

#include "md/force/halo.h"
#include "md/force/kernels.h"
#include "md/force/sort.h"

/* The skin, in cut-offs. The upper bound keeps a list radius within the shortest periodic side. */
static const double FIRST_SKIN = 0.12, MIN_SKIN = 0.03, MAX_SKIN = NF_MIN_BOX_CUTOFFS - 1.001;
/* Making the lists takes about as long as the forces of all listed quads, and of this many more
 * for each atom. */
static const double REBUILD_QUADS_PER_ATOM = 12;
/* The forces of embedded atoms take this many times as long as Lennard-Jones's. */
static const double EMBEDDED_COST = 4;
/* A block this many atoms wide has force errors near 3e-6 in single precision. */
static const double BLOCK_WIDTH_IN_ATOMS = 18;
/* Below this, a block's halo and hand-over cost more than another thread gains. */
enum { MIN_BLOCK_ATOMS = 400 };

static nf_status allocate_atoms(nf_atoms *atoms, const nf_system *system, nf_arena *arena,
                                nf_error *err) {
    const size_t count = atoms->count = system->atom_count;
    NF_ALLOC(arena, atoms->position, count, err);
    NF_ALLOC(arena, atoms->velocity, count, err);
    if (system->anchor)
        NF_ALLOC(arena, atoms->anchor, count, err);
    NF_ALLOC(arena, atoms->id, count, err);
    NF_ALLOC(arena, atoms->image, count, err);
    NF_ALLOC(arena, atoms->species, count, err);
    NF_ALLOC(arena, atoms->body, count, err);
    return NF_OK;
}

static void take_atoms(nf_atoms *atoms, const nf_system *system) {
    for (size_t i = 0; i < atoms->count; i++) {
        const nf_body *body = &system->bodies[system->atom_body[i]];
        atoms->position[i] = NF_VEC_OF(system->position[i]);
        atoms->velocity[i] =
            NF_VEC_OF(body->motion == NF_MOTION_RIGID ? body->velocity : system->velocity[i]);
        if (body->motion == NF_MOTION_TETHERED)
            atoms->anchor[i] = NF_VEC_OF(system->anchor[i]);
        atoms->id[i] = (uint32_t)i;
        atoms->species[i] = system->atom_species[i];
        atoms->body[i] = system->atom_body[i];
    }
}

/* Atoms that do not interact still need a length for their blocks. */
static double fallback_cutoff(const nf_box *box) {
    double side = INFINITY;
    for (int a = 0; a < 3; a++)
        if (box->length[a] > 0)
            side = fmin(side, box->length[a]);
    return isfinite(side) ? side / 4 : 1;
}

static int choose_threads(int asked, size_t atoms) {
    const int available = asked > 0 ? asked : omp_get_max_threads();
    const double useful = fmin(NF_MAX_TASKS, floor((double)atoms / MIN_BLOCK_ATOMS));
    return asked > 0 ? (int)fmin(available, NF_MAX_TASKS) : (int)fmax(1, fmin(available, useful));
}

static void fill_packing(nf_packing *packing) {
    for (unsigned mask = 0; mask < 256; mask++) {
        unsigned kept = 0;
        for (unsigned lane = 0; lane < 8; lane++) {
            packing->shuffles[mask][kept] = (uint16_t)(0x0100 + 0x0202 * lane);
            kept += mask >> lane & 1;
        }
    }
}

nf_status nf_forces_init(nf_forces *forces, const nf_system *system,
                         const struct nf_kernels *kernels, const bool frozen[NF_MAX_BODIES],
                         int threads, nf_arena *arena, nf_error *err) {
    const size_t count = system->atom_count;
    *forces = (nf_forces){.system = system, .kernels = kernels, .part_count = 1};
    NF_TRY(nf_interactions_build(system, frozen, arena, &forces->interactions, err));
    if (forces->interactions.count == 0)
        forces->interactions.cutoff = fallback_cutoff(&system->box);
    for (int a = 0; a < 3; a++)
        if (system->box.periodic[a] &&
            !(system->box.length[a] >= (1 + MAX_SKIN) * forces->interactions.cutoff))
            return NF_FAIL(err, NF_ERROR_INPUT,
                           "the periodic box is shorter than %g cut-offs along %c; enlarge it",
                           NF_MIN_BOX_CUTOFFS, "xyz"[a]);
    forces->skin = FIRST_SKIN * forces->interactions.cutoff;
    while (forces->part_count < NF_MAX_PARTS &&
           2 * (size_t)forces->part_count * MIN_BLOCK_ATOMS <= count)
        forces->part_count *= 2;

    NF_TRY(nf_team_create(choose_threads(threads, count), arena, &forces->team, err));
    NF_ALLOC(arena, forces->scratch, (size_t)nf_team_size(forces->team), err);
    NF_TRY(allocate_atoms(&forces->atoms, system, arena, err));
    NF_TRY(allocate_atoms(&forces->spare, system, arena, err));
    forces->atoms.reference = forces->spare.position;
    NF_ALLOC(arena, forces->cell, count, err);
    NF_ALLOC(arena, forces->order, count, err);
    NF_ALLOC(arena, forces->spare_order, count, err);
    NF_ALLOC(arena, forces->place, count, err);
    NF_ALLOC(arena, forces->faces, count + sizeof(uint64_t), err);
    if (forces->interactions.embedded) {
        NF_ALLOC(arena, forces->embedding_energy, count, err);
        NF_ALLOC(arena, forces->embedding_slope, count, err);
    }
    fill_packing(&forces->packing);
    take_atoms(&forces->atoms, system);
    return NF_OK;
}

void nf_forces_free(nf_forces *forces) {
    for (size_t b = 0; b < forces->block_capacity; b++)
        nf_block_free(&forces->blocks[b], forces->interactions.count);
    free(forces->blocks);
    for (int t = 0; forces->scratch && t < nf_team_size(forces->team); t++) {
        const nf_scratch *s = &forces->scratch[t];
        void *const buffers[] = {s->local.data,  s->slope.data,  s->atom.data,
                                 s->share.data,  s->places.data, s->keys.data,
                                 s->counts.data, s->sorted.data, s->merged.data};
        for (size_t k = 0; k < NF_COUNT(buffers); k++)
            free(buffers[k]);
    }
    nf_arena_free(&forces->grid_arena);
}

typedef struct block_round {
    nf_forces *forces;
    int tasks;
    nf_block_work work;
    void *context;
} block_round;

static void run_task(void *context, int task, int thread) {
    const block_round *round = context;
    nf_forces *forces = round->forces;
    const size_t first = forces->block_count * (size_t)task / (size_t)round->tasks;
    const size_t end = forces->block_count * (size_t)(task + 1) / (size_t)round->tasks;
    for (size_t b = first; b < end; b++)
        round->work(round->context, &forces->blocks[b], task, &forces->scratch[thread]);
}

static void run_round(nf_forces *forces, int tasks, nf_block_work work, void *context) {
    nf_team_run(forces->team, tasks, run_task, &(block_round){forces, tasks, work, context});
}

void nf_forces_each_block(nf_forces *forces, nf_block_work work, void *context) {
    run_round(forces, nf_forces_task_count(forces), work, context);
}

static void list_block(void *context, nf_block *block, int task, nf_scratch *scratch) {
    (void)task;
    const nf_forces *forces = context;
    for (size_t i = block->first; i < block->first + block->count; i++)
        forces->atoms.reference[i] = forces->atoms.position[i];
    if (!scratch->fault)
        nf_halo_build(forces, block, scratch);
    if (!scratch->fault && !forces->kernels->search(forces, block, scratch))
        scratch->fault = NF_SCRATCH_NO_MEMORY;
}

/* Any thread may get any block, so each needs room for the largest. */
static bool reserve_local_arrays(nf_forces *forces) {
    size_t most = 0;
    for (size_t b = 0; b < forces->block_count; b++)
        if (nf_block_local_count(&forces->blocks[b]) > most)
            most = nf_block_local_count(&forces->blocks[b]);
    const size_t bytes = (most + NF_QUAD) * forces->kernels->real_size;
    for (int t = 0; t < nf_team_size(forces->team); t++)
        if (!nf_buffer_reserve(&forces->scratch[t].local, 4 * bytes, 0) ||
            !nf_buffer_reserve(&forces->scratch[t].slope, bytes, 0) ||
            !nf_buffer_reserve(&forces->scratch[t].share, bytes, 0) ||
            !nf_buffer_reserve(&forces->scratch[t].atom, (most + NF_QUAD) * sizeof(uint32_t), 0))
            return false;
    return true;
}

static nf_status list_pairs(nf_forces *forces, int slab_radii, bool *crowded, nf_error *err) {
    const nf_cells_request request = {.radius = forces->interactions.cutoff + forces->skin,
                                      .slab_radii = slab_radii,
                                      .blocks = forces->part_count};
    NF_TRY(nf_sort_into_blocks(forces, request, crowded, err));
    if (*crowded)
        return NF_OK;
    nf_forces_each_block(forces, list_block, forces);
    for (int t = 0; t < nf_team_size(forces->team); t++) {
        if (forces->scratch[t].fault == NF_SCRATCH_NO_MEMORY)
            return NF_OUT_OF_MEMORY(err);
        *crowded |= forces->scratch[t].fault == NF_SCRATCH_CROWDED;
        forces->scratch[t].fault = NF_SCRATCH_OK;
    }
    return *crowded || reserve_local_arrays(forces) ? NF_OK : NF_OUT_OF_MEMORY(err);
}

nf_status nf_forces_rebuild(nf_forces *forces, nf_error *err) {
    const nf_interactions *interactions = &forces->interactions;
    const double radii =
        BLOCK_WIDTH_IN_ATOMS * interactions->atom_size / (interactions->cutoff + forces->skin);
    for (int width = (int)fmax(1, fmin(radii, NF_MAX_SLAB_RADII)); width > 0; width--) {
        bool crowded = false;
        NF_TRY(list_pairs(forces, width, &crowded, err));
        if (!crowded)
            return NF_OK;
    }
    return NF_FAIL(err, NF_ERROR_INPUT,
                   "more than %d atoms lie within a few cut-offs of each other; shorten the "
                   "cut-off or lower the density",
                   NF_MAX_LOCAL_ATOMS);
}

/* A step costs (1 + s / cutoff)^3 (1 + cost u / s) if it uses up u of the skin s, where `cost` is
 * that of the lists in force evaluations. That is least near s^2 = cost u cutoff / 3. The choice
 * rests on counts and never on timings, so that runs repeat. */
void nf_forces_adapt_skin(nf_forces *forces, int64_t steps) {
    double quads = 1;
    for (size_t b = 0; b < forces->block_count; b++)
        for (int k = 0; k < forces->interactions.count; k++)
            quads += (double)forces->blocks[b].lists[k].quads;
    const double cutoff = forces->interactions.cutoff;
    const double cost = (1 + REBUILD_QUADS_PER_ATOM * (double)forces->atoms.count / quads) /
                        (forces->interactions.embedded ? EMBEDDED_COST : 1);
    const double best = sqrt(cost * forces->skin / (double)steps * cutoff / 3);
    forces->skin = fmax(MIN_SKIN * cutoff, fmin((forces->skin + best) / 2, MAX_SKIN * cutoff));
}

bool nf_forces_skin_is_valid(const nf_forces *forces, double skin) {
    return skin > 0 && skin <= MAX_SKIN * forces->interactions.cutoff;
}

void nf_forces_compute(nf_forces *forces) {
    if (forces->interactions.embedded) {
        nf_forces_each_block(forces, forces->kernels->add_densities, forces);
        nf_forces_each_block(forces, forces->kernels->embed, forces);
    }
    nf_forces_each_block(forces, forces->kernels->add_forces, forces);
}

nf_pair_sums nf_forces_observe(nf_forces *forces, nf_pair_visitor visit, void *context) {
    nf_observation observation = {.forces = forces, .visit = visit, .context = context};
    run_round(forces, forces->part_count, forces->kernels->observe, &observation);
    nf_pair_sums total = {0};
    for (int part = 0; part < forces->part_count; part++) {
        total.energy += observation.parts[part].energy;
        total.virial += observation.parts[part].virial;
        total.fluid_virial += observation.parts[part].fluid_virial;
    }
    for (size_t i = 0; forces->embedding_energy && i < forces->atoms.count; i++)
        total.energy += forces->embedding_energy[i];
    return total;
}

void nf_forces_visit_serially(nf_forces *forces, nf_pair_visitor visit, void *context) {
    nf_observation observation = {.forces = forces, .visit = visit, .context = context};
    run_round(forces, 1, forces->kernels->observe, &observation);
}
