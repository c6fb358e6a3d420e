/* The term for pair potentials and embedded atoms, and what it shares with its kernels. */
#ifndef NF_MD_FORCE_PAIR_PAIR_H
#define NF_MD_FORCE_PAIR_PAIR_H

#include "md/force/pair/coulomb.h"
#include "md/force/pair/interactions.h"
#include "md/force/term.h"

extern const nf_term nf_pair_term;

/* The rows of two kinds (see kernel/rows.h), for which a kernel's constants are the same in all
 * lanes. */
typedef struct nf_pair_section {
    int kinds[2];
    const nf_interaction *interaction;
    /* A row's only masked partner is its own cluster, and both atoms of such a pair list it. */
    bool both_ways;
    size_t begin, end;       /* in words of the list */
    size_t partners;         /* for each cluster's worth of rows */
    size_t near, near_words; /* its first word in the block's `near`, and those of each row */
    double near_until; /* those words hold until the two kinds have travelled this far together */
} nf_pair_section;

typedef struct nf_pair_block {
    nf_buffer list, sections;
    size_t section_count;
    nf_buffer near;              /* see kernel/near.h */
    nf_buffer density;           /* a quad for each local cluster; embedded atoms only */
    nf_buffer kept;              /* see kernel/kept.h */
    nf_buffer charges, families; /* likewise a quad each; see kernel/exclusions.h */
} nf_pair_block;

/* NOLINTBEGIN(bugprone-macro-parentheses): it declares its first argument */
#define EACH_SECTION(section, lists)                                                               \
    for (nf_pair_section *section = (lists)->sections.data, *const section##_end =                 \
                                                                section + (lists)->section_count;  \
         section < section##_end; section++)
/* NOLINTEND(bugprone-macro-parentheses) */

typedef struct nf_pair_state {
    nf_domain *domain;
    const struct nf_pair_kernels *kernels;
    nf_interactions interactions;
    nf_coulomb coulomb;
    double *embedding_energy; /* NULL without embedded atoms */
    bool keeping;             /* the pass for densities keeps its work for the forces */
    nf_buffer blocks;         /* an nf_pair_block for each of the domain's */
    size_t block_count;
} nf_pair_state;

static inline nf_pair_block *nf_pair_block_of(const nf_pair_state *pairs, const nf_block *block) {
    return (nf_pair_block *)pairs->blocks.data + (block - pairs->domain->blocks);
}

typedef struct nf_pair_kernels {
    int table_lanes; /* of a register that can serve as a table; or 0 */

    /* Makes the block's pair lists. False if memory ran out. */
    bool (*search)(const nf_pair_state *pairs, nf_block *block, nf_scratch *scratch);
    bool (*reserve_embedding)(const nf_pair_state *pairs, const nf_block *block);
    nf_block_work add_densities, embed; /* their context is the nf_pair_state */
    void (*add_forces)(const nf_pair_state *pairs, nf_block *block, nf_scratch *scratch);
    /* With `by_slot` the visitor gets the local slots of atoms in place of their indices. */
    void (*observe)(const nf_pair_state *pairs, const nf_block *block, nf_scratch *scratch,
                    bool by_slot, nf_pair_visitor visitor, nf_force_observer *observer);
} nf_pair_kernels;

#endif
