/* A force term: one contribution to the potential energy, such as that of pairs. */
#ifndef NF_MD_FORCE_TERM_H
#define NF_MD_FORCE_TERM_H

#include "md/domain/domain.h"
#include "md/force/pairs.h"

typedef struct nf_term_setting {
    nf_domain *domain;
    const bool *frozen; /* for each body: leave out the forces within it */
    const struct nf_pair_kernels *pair_kernels;
    const struct nf_mesh_kernels *mesh_kernels;
} nf_term_setting;

/* What a term tells the rest of the engine when it is made. */
typedef struct nf_term_instance {
    void *state; /* stays NULL if the case has no use for the term, which then costs nothing */
    const double *atom_energy; /* energy that belongs to single atoms, in their order; or NULL */
} nf_term_instance;

typedef struct nf_force_sums {
    double energy, virial, fluid_virial;
    double coulomb_energy, bonded_energy; /* parts of `energy` */
    double mesh_virial[6]; /* the part of r_a f_b that no pair shows, as in nf_totals */
} nf_force_sums;

/* In the time that the Lennard-Jones forces of one cluster take with a partner cluster. */
typedef struct nf_block_cost {
    double list, forces;
    double spared; /* the part of `forces` that does not grow with the skin */
} nf_block_cost;

/* One block's share of a look at the forces. */
typedef struct nf_force_observer {
    nf_pair_visitor visitor;
    int part;
    nf_force_sums sums;
} nf_force_observer;

/* A term needs `create` and `observe`. The others may be NULL. */
typedef struct nf_term {
    /* The most bytes that it takes for this system. */
    double (*memory)(const nf_system *system);

    /* A term that needs the neighbours of atoms says so here, with nf_skin_require. */
    nf_status (*create)(nf_term_setting setting, nf_arena *arena, nf_term_instance *instance,
                        nf_error *err);
    void (*destroy)(void *state); /* frees what is not in the arena */

    /* As in nf_lister, and what a block's list and its forces cost. */
    bool (*reserve)(void *state);
    bool (*list)(void *state, nf_block *block, nf_scratch *scratch);
    nf_block_cost (*cost)(const void *state, const nf_block *block);

    /* Rounds of its own that must come before the forces. */
    void (*prepare)(void *state);

    /* Adds to the forces on the block's local atoms, whose positions are in `scratch`. */
    void (*add_forces)(void *state, nf_block *block, nf_scratch *scratch);
    bool sets_forces; /* it overwrites them, which spares clearing them; it must come first */

    /* Once a force is not finite: fails with the cause, if the term knows it on this rank. */
    nf_status (*blame)(const void *state, nf_error *err);

    /* Rounds of its own that must come before `observe`. */
    void (*prepare_observation)(void *state);

    /* Adds the block's energy and virial to the observer's sums, and shows it the pairs. It is a
     * pass of its own, so that looking cannot change a trajectory. */
    void (*observe)(void *state, const nf_block *block, nf_scratch *scratch,
                    nf_force_observer *observer);
} nf_term;

#endif
