/* A system's potential, arranged for the kernels. */
#ifndef NF_MD_FORCE_PAIR_INTERACTIONS_H
#define NF_MD_FORCE_PAIR_INTERACTIONS_H

#include "core/arena.h"
#include "md/domain/kinds.h"

enum { NF_NO_INTERACTION = -1 };

/* A spline with its coefficients in the kernels' precision. */
typedef struct nf_lookup_table {
    const void *coefficients;
    double start, inverse_step;
    int last_interval;
} nf_lookup_table;

static inline bool nf_same_grid(const nf_lookup_table *a, const nf_lookup_table *b) {
    return a->start == b->start && a->inverse_step == b->inverse_step &&
           a->last_interval == b->last_interval;
}

typedef struct nf_interaction {
    const nf_pair *pair, *reverse; /* as seen from atom i, and from atom j */
    bool charged;                  /* Coulomb forces act too; the pair may then be none */
    double charges; /* their product times the constant, if all pairs have the same; or 0 */
    double atom_size;
    double lj_scale, lj_offset;       /* see kernel/potentials.h */
    double energy_shift, force_shift; /* LJ: phi + energy_shift + force_shift r is the energy */
    nf_lookup_table r_phi, density_at_i, density_at_j;
} nf_interaction;

/* The Lennard-Jones potential without a shift of its force, which has loops of its own. */
static inline bool nf_is_plain_lj(const nf_interaction *interaction) {
    return interaction->pair->model == NF_PAIR_LJ && interaction->pair->shift != NF_SHIFT_FORCE;
}

/* Its rows are pruned as their forces are found; see kernel/near.h. */
static inline bool nf_is_pruned(const nf_interaction *interaction) {
    return nf_is_plain_lj(interaction) && !interaction->charged;
}

typedef struct nf_interactions {
    int count;
    int16_t between[NF_MAX_KINDS][NF_MAX_KINDS]; /* of two kinds: an index into `list` */
    nf_interaction *list;
    bool embedded;
    bool mixed_grids; /* the tables of some embedded pair are not all on one */
} nf_interactions;

/* Pairs within a body are left out where `frozen[body]` is set. */
nf_status nf_interactions_build(const nf_system *system, const nf_kinds *kinds,
                                const bool frozen[NF_MAX_BODIES], nf_arena *arena,
                                nf_interactions *interactions, nf_error *err);

#endif
