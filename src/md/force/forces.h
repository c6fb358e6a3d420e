/* The force terms that a case uses, and their sum. */
#ifndef NF_MD_FORCE_FORCES_H
#define NF_MD_FORCE_FORCES_H

#include "md/force/term.h"

typedef struct nf_forces {
    nf_domain *domain;
    size_t count;
    struct nf_used_term {
        const nf_term *type;
        void *state;
    } * terms;
    const double *atom_energy; /* see nf_term_instance */
    nf_buffer block_sums;
    double *task_sums;
} nf_forces;

/* Makes those of the `types` that the system needs, and fits the domain's skin to them. */
nf_status nf_forces_init(nf_forces *forces, const nf_term *const *types, size_t type_count,
                         nf_term_setting setting, nf_arena *arena, nf_error *err);
void nf_forces_free(nf_forces *forces);

/* Makes new blocks and lists. */
nf_status nf_forces_list(nf_forces *forces, nf_error *err);

/* What that costs, in evaluations of that part of the forces which grows with the skin. */
double nf_forces_list_cost(const nf_forces *forces);

/* Fills each block's force array. The domain's `collect` then completes its own atoms' forces. */
void nf_forces_compute(nf_forces *forces);

/* See `blame` in nf_term. */
nf_status nf_forces_blame(const nf_forces *forces, nf_error *err);

/* The energy and virial of the last forces, which do not depend on the visitor. `sums` are
 * those of its parts. */
nf_force_sums nf_forces_observe(nf_forces *forces, nf_pair_visitor visitor, nf_row_sums sums);

#endif
