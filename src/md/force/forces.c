#include "md/force/forces.h"

#include <math.h>
#include <string.h>

/* NOLINTBEGIN(bugprone-macro-parentheses): it declares its first argument */
#define EACH_TERM(term, forces)                                                                    \
    for (const struct nf_used_term *term = (forces)->terms;                                        \
         term < (forces)->terms + (forces)->count; term++)
/* NOLINTEND(bugprone-macro-parentheses) */

enum { SUMS = sizeof(nf_force_sums) / sizeof(double) };

nf_status nf_forces_init(nf_forces *forces, const nf_term *const *types, size_t type_count,
                         nf_term_setting setting, nf_arena *arena, nf_error *err) {
    *forces = (nf_forces){.domain = setting.domain};
    NF_ALLOC(arena, forces->terms, type_count, err);
    NF_ALLOC(arena, forces->task_sums, (size_t)setting.domain->task_limit * SUMS, err);
    for (size_t k = 0; k < type_count; k++) {
        nf_term_instance made = {0};
        NF_TRY(types[k]->create(setting, arena, &made, err));
        if (!made.state)
            continue;
        forces->terms[forces->count++] = (struct nf_used_term){types[k], made.state};
        if (made.atom_energy)
            forces->atom_energy = made.atom_energy;
    }
    return nf_skin_fit(&setting.domain->skin, &setting.domain->system->box, err);
}

void nf_forces_free(nf_forces *forces) {
    for (size_t k = 0; k < forces->count; k++)
        if (forces->terms[k].type->destroy)
            forces->terms[k].type->destroy(forces->terms[k].state);
    nf_buffer_free(&forces->block_sums);
}

static bool reserve_lists(void *context) {
    nf_forces *forces = context;
    EACH_TERM (term, forces)
        if (term->type->reserve && !term->type->reserve(term->state))
            return false;
    return nf_buffer_reserve(&forces->block_sums,
                             forces->domain->block_count * sizeof(nf_force_sums), 0);
}

static bool list_block(void *context, nf_block *block, nf_scratch *scratch) {
    const nf_forces *forces = context;
    EACH_TERM (term, forces)
        if (term->type->list && !term->type->list(term->state, block, scratch))
            return false;
    return true;
}

static nf_block_cost cost_of(const nf_forces *forces, const nf_block *block) {
    nf_block_cost sum = {0};
    EACH_TERM (term, forces) {
        const nf_block_cost own =
            term->type->cost ? term->type->cost(term->state, block) : (nf_block_cost){0};
        sum.list += own.list;
        sum.forces += own.forces;
        sum.spared += own.spared;
    }
    return sum;
}

/* With the motion, and a share of the lists. */
static double work_of(void *context, const nf_block *block) {
    const double per_particle = 2;
    const double steps_per_list = 16;
    const nf_block_cost cost = cost_of(context, block);
    return cost.forces + cost.list / steps_per_list + per_particle * (double)block->count;
}

nf_status nf_forces_list(nf_forces *forces, nf_error *err) {
    return nf_domain_rebuild(forces->domain,
                             (nf_lister){reserve_lists, list_block, work_of, forces}, err);
}

/* Whole numbers add up alike in any order. */
double nf_forces_list_cost(const nf_forces *forces) {
    const nf_domain *domain = forces->domain;
    int64_t sums[2] = {0};
    for (size_t b = 0; b < domain->block_count; b++) {
        const nf_block_cost cost = cost_of(forces, &domain->blocks[b]);
        sums[0] += (int64_t)(16 * cost.list);
        sums[1] += (int64_t)(16 * (cost.forces - cost.spared));
    }
    nf_ranks_add_integers(domain->ranks, sums, NF_COUNT(sums));
    return sums[1] > 0 ? (double)sums[0] / (double)sums[1] : INFINITY;
}

static void compute_block(void *context, nf_block *block, int task, nf_scratch *scratch) {
    (void)task;
    const nf_forces *forces = context;
    const nf_domain_kernels *kernels = forces->domain->kernels;
    kernels->load_positions(forces->domain, block, scratch);
    if (forces->count == 0 || !forces->terms[0].type->sets_forces)
        memset(block->force.data, 0,
               nf_block_local_clusters(block) * NF_CLUSTER_REALS * kernels->real_size);
    EACH_TERM (term, forces)
        if (term->type->add_forces)
            term->type->add_forces(term->state, block, scratch);
}

static void *forces_of(void *context, const nf_block *block) {
    (void)context;
    return block->force.data;
}

void nf_forces_compute(nf_forces *forces) {
    nf_domain_move_partners(forces->domain);
    EACH_TERM (term, forces)
        if (term->type->prepare)
            term->type->prepare(term->state);
    const nf_halo_sums sums = {forces_of, NF_CLUSTER_REALS * forces->domain->kernels->real_size};
    nf_domain_each_halo(forces->domain, compute_block, forces, sums);
}

nf_status nf_forces_blame(const nf_forces *forces, nf_error *err) {
    EACH_TERM (term, forces)
        if (term->type->blame)
            NF_TRY(term->type->blame(term->state, err));
    return NF_OK;
}

typedef struct observation {
    const nf_forces *forces;
    nf_pair_visitor visitor;
} observation;

static void observe_block(void *context, nf_block *block, int part, nf_scratch *scratch) {
    const observation *self = context;
    const nf_forces *forces = self->forces;
    nf_force_observer observer = {.visitor = self->visitor, .part = part};
    forces->domain->kernels->load_positions(forces->domain, block, scratch);
    EACH_TERM (term, forces)
        term->type->observe(term->state, block, scratch, &observer);
    for (size_t k = 0; forces->atom_energy && k < block->count; k++)
        observer.sums.energy += forces->atom_energy[block->first + k];
    ((nf_force_sums *)forces->block_sums.data)[block - forces->domain->blocks] = observer.sums;
}

static void add_to_task(void *context, nf_block *block, int task, nf_scratch *scratch) {
    (void)scratch;
    const nf_forces *forces = context;
    double own[SUMS];
    memcpy(own, (const nf_force_sums *)forces->block_sums.data + (block - forces->domain->blocks),
           sizeof own);
    for (size_t k = 0; k < SUMS; k++)
        forces->task_sums[(size_t)task * SUMS + k] += own[k];
}

nf_force_sums nf_forces_observe(nf_forces *forces, nf_pair_visitor visitor, nf_row_sums sums) {
    EACH_TERM (term, forces)
        if (term->type->prepare_observation)
            term->type->prepare_observation(term->state);
    const int parts = visitor.visit ? visitor.parts : nf_domain_task_count(forces->domain);
    nf_domain_sum_parts(forces->domain, parts, observe_block, &(observation){forces, visitor},
                        sums);
    nf_domain_each_block(forces->domain, add_to_task, forces);
    double total[SUMS];
    nf_domain_add_tasks(forces->domain, (nf_row_sums){forces->task_sums, SUMS, total});
    nf_force_sums found;
    memcpy(&found, total, sizeof found);
    return found;
}
