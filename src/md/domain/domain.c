#include "md/domain/domain.h"

#include <math.h>
#include <omp.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "core/pages.h"
#include "md/domain/labels.h"
#include "md/domain/layout.h"
#include "md/model/rigid.h"

/* Below the first, a block's halo and hand-over cost more than another thread gains. A large system
 * has blocks enough with the second, and their data stay in one core's cache. */
enum { MIN_BLOCK_ATOMS = 350, BLOCK_ATOMS = 3000 };

int nf_domain_wanted_blocks(size_t atoms) {
    if (atoms / BLOCK_ATOMS > NF_FEW_BLOCKS)
        return (int)(atoms / BLOCK_ATOMS);
    int blocks = 1;
    while (blocks < NF_FEW_BLOCKS && 2 * (size_t)blocks * MIN_BLOCK_ATOMS <= atoms)
        blocks *= 2;
    return blocks;
}

/* A thin gas has many more blocks than wanted, as none may be wide. */
int nf_domain_task_limit(size_t atoms) {
    return 2 * nf_domain_wanted_blocks(atoms) + 8;
}

static nf_status allocate_atoms(nf_atoms *atoms, const nf_system *system, size_t count,
                                nf_arena *arena, nf_error *err) {
    NF_ALLOC(arena, atoms->position, count, err);
    NF_ALLOC(arena, atoms->velocity, count, err);
    if (system->anchor)
        NF_ALLOC(arena, atoms->anchor, count, err);
    if (system->atom_shape) {
        NF_ALLOC(arena, atoms->orientation, count, err);
        NF_ALLOC(arena, atoms->spin, count, err);
    }
    NF_ALLOC(arena, atoms->id, count, err);
    NF_ALLOC(arena, atoms->image, count, err);
    NF_ALLOC(arena, atoms->species, count, err);
    NF_ALLOC(arena, atoms->body, count, err);
    nf_vec *const vectors[] = {atoms->position, atoms->velocity, atoms->anchor};
    for (size_t k = 0; k < NF_COUNT(vectors); k++)
        nf_pages_enlarge(vectors[k], count * sizeof(nf_vec));
    return NF_OK;
}

static void take_molecule(nf_atoms *atoms, size_t i, const nf_system *system, size_t id) {
    nf_rigid_state state;
    (void)nf_rigid_fit(nf_shape_of_atom(system, id), &system->box,
                       (const double(*)[3])system->position + id,
                       (const double(*)[3])system->velocity + id, &state);
    atoms->position[i] = NF_VEC_OF(state.centre);
    atoms->velocity[i] = NF_VEC_OF(state.velocity);
    memcpy(&atoms->orientation[i], state.orientation, sizeof state.orientation);
    atoms->spin[i] = NF_VEC_OF(state.spin);
}

/* Until the first sort, each rank has an even share of the particles in atom order. */
static void take_atoms(nf_domain *domain) {
    const nf_system *system = domain->system;
    nf_atoms *atoms = &domain->atoms;
    const int rank = nf_ranks_index(domain->ranks);
    const size_t first = nf_ranks_share(domain->ranks, domain->particle_count, rank);
    atoms->count = nf_ranks_share(domain->ranks, domain->particle_count, rank + 1) - first;
    size_t id = 0;
    for (size_t skipped = 0; skipped < first; skipped++)
        id += nf_particle_atoms(system, id);
    for (size_t i = 0; i < atoms->count; i++, id += nf_particle_atoms(system, id)) {
        const nf_body *body = &system->bodies[system->atom_body[id]];
        atoms->position[i] = NF_VEC_OF(system->position[id]);
        atoms->velocity[i] =
            NF_VEC_OF(body->motion == NF_MOTION_RIGID ? body->velocity : system->velocity[id]);
        if (body->motion == NF_MOTION_TETHERED)
            atoms->anchor[i] = NF_VEC_OF(system->anchor[id]);
        if (nf_shape_of_atom(system, id))
            take_molecule(atoms, i, system, id);
        atoms->id[i] = (uint32_t)id;
        atoms->species[i] = (uint8_t)nf_particle_species(system, id);
        atoms->body[i] = system->atom_body[id];
    }
}

/* Atoms that stay as they were read may lie somewhat off their sites. */
static double longest_reach(const nf_system *system) {
    double reach = 0;
    for (int s = 0; s < system->shape_count; s++)
        reach = fmax(reach, system->shapes[s].reach);
    return system->as_read ? 1.5 * reach : reach;
}

/* Ranks that are not bound to cores of their own share those of the machine. */
static int threads_at_hand(const nf_ranks *ranks) {
    const int allowed = omp_get_max_threads();
    const long share = ranks ? sysconf(_SC_NPROCESSORS_ONLN) / nf_ranks_on_machine(ranks) : allowed;
    return share < 1 ? 1 : share < allowed ? (int)share : allowed;
}

/* Unless asked, no thread gets less than a worthwhile block. */
static int choose_threads(const nf_domain *domain, int asked) {
    const int available = asked > 0 ? asked : threads_at_hand(domain->ranks);
    const int ranks = nf_ranks_count(domain->ranks);
    const int useful =
        ((asked > 0 ? domain->task_limit : domain->wanted_blocks) + ranks - 1) / ranks;
    return available < useful ? available : useful;
}

nf_status nf_domain_init(nf_domain *domain, const nf_system *system,
                         const nf_domain_kernels *kernels, int threads, nf_arena *arena,
                         nf_error *err) {
    const size_t count = system->atom_count;
    *domain = (nf_domain){.system = system,
                          .box = system->box,
                          .deformation = {1, 0},
                          .listed = {1, 0},
                          .kernels = kernels,
                          .ranks = system->ranks,
                          .wanted_blocks = nf_domain_wanted_blocks(count),
                          .task_limit = nf_domain_task_limit(count)};
    NF_TRY(nf_kinds_find(system, &domain->kinds, err));
    nf_skin_init(&domain->skin, domain->kinds.count);
    domain->skin.overhang = longest_reach(system);
    NF_TRY(nf_team_create(choose_threads(domain, threads), arena, &domain->team, err));
    NF_ALLOC(arena, domain->scratch, (size_t)nf_team_size(domain->team), err);
    domain->scratch_count = nf_team_size(domain->team);
    for (size_t id = 0; id < count; id += nf_particle_atoms(system, id))
        domain->particle_count++;
    NF_TRY(allocate_atoms(&domain->atoms, system, domain->particle_count, arena, err));
    NF_TRY(allocate_atoms(&domain->unsorted, system, domain->particle_count, arena, err));
    NF_ALLOC(arena, domain->order, domain->particle_count, err);
    if (system->topology)
        NF_ALLOC(arena, domain->index_of, count, err);
    take_atoms(domain);
    return domain->ranks ? nf_layout_create(domain, arena, err) : NF_OK;
}

void nf_domain_free(nf_domain *domain) {
    for (nf_block *b = domain->blocks; b && b < domain->blocks + domain->block_capacity; b++) {
        nf_buffer *const buffers[] = {&b->spans,      &b->packed,        &b->reference, &b->moved,
                                      &b->bundles,    &b->halo,          &b->force,     &b->labels,
                                      &b->site_slots, &b->site_position, &b->torque};
        for (size_t k = 0; k < NF_COUNT(buffers); k++)
            nf_buffer_free(buffers[k]);
    }
    free(domain->blocks);
    for (int t = 0; t < domain->scratch_count; t++) {
        nf_scratch *s = &domain->scratch[t];
        nf_buffer *const buffers[] = {&s->local, &s->partner_sums, &s->bundles,
                                      &s->work,  &s->labelled,     &s->observed};
        for (size_t k = 0; k < NF_COUNT(buffers); k++)
            nf_buffer_free(buffers[k]);
    }
    nf_layout_free(domain->layout);
    nf_arena_free(&domain->grid_arena);
}

void nf_domain_release_spare(const nf_domain *domain) {
    const nf_atoms *spare = &domain->unsorted;
    nf_pages_release(spare->velocity, domain->particle_count * sizeof *spare->velocity);
    nf_pages_release(spare->anchor, domain->particle_count * sizeof *spare->anchor);
    nf_pages_release(spare->image, domain->particle_count * sizeof *spare->image);
    nf_pages_release(domain->order, domain->particle_count * sizeof *domain->order);
}

/* A block is taken as a cube of the usual number of atoms, or of one list radius, and its halo as
 * half of the shell around it. */
nf_domain_guess nf_domain_guess_of(const nf_system *system) {
    const double *length = system->box.length;
    const double atoms = fmax(1, (double)system->atom_count);
    const double spacing = cbrt(length[0] * length[1] * length[2] / atoms);
    const double cutoff = nf_potential_cutoff(&system->potential, system->species_count);
    const double radius = NF_MIN_BOX_CUTOFFS * fmax(cutoff, system->ewald.cutoff);
    const double side =
        fmax(radius, spacing * cbrt(atoms / nf_domain_wanted_blocks(system->atom_count)));
    const double ratio = side > 0 ? (1 + pow(1 + 2 * (radius + spacing) / side, 3)) / 2 : 2;
    return (nf_domain_guess){atoms, spacing, radius, ratio};
}

double nf_domain_memory(const nf_system *system) {
    const nf_atoms *atoms = NULL;
    const size_t labels = nf_system_needs_labels(system) ? sizeof(nf_labels) / NF_CLUSTER : 0;
    const size_t vectors = 2 + (system->anchor || system->channel) + 2 * (system->shape_count > 0);
    const size_t state = vectors * sizeof(nf_vec) + labels + sizeof *atoms->id +
                         sizeof *atoms->image + sizeof *atoms->species + sizeof *atoms->body;
    const double real = system->precision == NF_PRECISION_DOUBLE ? sizeof(double) : sizeof(float);
    /* Packed and reference coordinates, bounding boxes, and the forces on the local atoms. */
    const double reals = 2 * 4 + 7.0 / NF_CLUSTER + 4 * nf_domain_guess_of(system).local_ratio;
    const double scratch = 4e6; /* the threads' working arrays, and the grid */
    return scratch + (double)system->atom_count *
                         (2 * (double)state + sizeof(uint32_t) + 1.25 * reals * real);
}

void nf_domain_pack(const nf_domain *domain, nf_block *block, nf_scratch *scratch) {
    domain->kernels->pack(domain, block, scratch);
}

bool nf_domain_expired(nf_domain *domain) {
    const int kinds = domain->kinds.count;
    double most[NF_MAX_KINDS + 1]; /* each kind's squared step, and then whether any has strayed */
    for (int k = 0; k <= kinds; k++)
        most[k] = 0;
    for (nf_scratch *s = domain->scratch; s < domain->scratch + domain->scratch_count; s++) {
        for (int k = 0; k < kinds; k++) {
            most[k] = most[k] > s->longest_step[k] ? most[k] : s->longest_step[k];
            s->longest_step[k] = 0;
        }
        most[kinds] += s->strayed;
        s->strayed = false;
    }
    nf_ranks_max(domain->ranks, most, (size_t)kinds + 1);
    nf_travel *travel = &domain->travel;
    for (int k = 0; k < kinds; k++) {
        travel->pace[k] = sqrt(most[k]) + travel->slid / 2;
        travel->total[k] += travel->pace[k];
    }
    travel->slid = 0;
    return most[kinds] > 0;
}

static void include_moves(const nf_block *block, double moved[NF_MAX_KINDS]) {
    NF_EACH_PACKED_SPAN (span, block)
        moved[span->kind] = span->moved > moved[span->kind] ? span->moved : moved[span->kind];
}

void nf_domain_moved(const nf_domain *domain, const nf_block *block, double moved[NF_MAX_KINDS]) {
    for (int kind = 0; kind < domain->kinds.count; kind++)
        moved[kind] = 0;
    include_moves(block, moved);
    const nf_block *last = block;
    for (const nf_side *side = block->sides; side < block->sides + NF_SIDES; side++)
        if (side->count > 0 && side->source != last)
            include_moves(last = side->source, moved);
}

void nf_domain_adapt_skin(nf_domain *domain, int64_t steps, double cost) {
    double moved[NF_MAX_KINDS] = {0};
    for (size_t b = 0; b < domain->block_count; b++)
        include_moves(&domain->blocks[b], moved);
    nf_ranks_max(domain->ranks, moved, (size_t)domain->kinds.count);
    for (int kind = 0; kind < domain->kinds.count; kind++)
        moved[kind] = sqrt(moved[kind]);
    nf_skin_adapt(&domain->skin, moved, steps, cost);
}

void nf_domain_slot_force(const nf_domain *domain, const nf_block *block, size_t slot,
                          double force[3]) {
    const void *data = block->force.data;
    for (size_t a = 0; a < 3; a++)
        force[a] = domain->kernels->real_size == sizeof(float)
                       ? ((const float *)data)[4 * slot + a]
                       : ((const double *)data)[4 * slot + a];
}

void nf_domain_force(const nf_domain *domain, const nf_block *block, const nf_span *span, size_t k,
                     double force[3]) {
    nf_domain_slot_force(domain, block, NF_CLUSTER * span->cluster + k, force);
}
