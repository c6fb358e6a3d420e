/* The bonded terms that each block evaluates. */
#ifndef NF_MD_FORCE_BONDED_LISTS_H
#define NF_MD_FORCE_BONDED_LISTS_H

#include "md/domain/domain.h"
#include "md/model/topology.h"

/* An excluded pair that has charges, or gets a part of its forces back. */
typedef struct nf_excluded_pair {
    nf_scaled_pair scaled;
    double charges; /* their product, times Coulomb's constant */
} nf_excluded_pair;

/* A block has a list for each bonded model, and one of excluded pairs. */
enum { NF_EXCLUDED_LIST = NF_DIHEDRAL_OPLS + 1, NF_BONDED_LISTS };
#define NF_OTHER_BLOCK UINT32_MAX

typedef struct nf_listed_term {
    uint32_t type;     /* or the number of the excluded pair */
    uint32_t index[4]; /* in the domain's atoms */
    uint32_t slot[4];  /* in the block's forces, or NF_OTHER_BLOCK */
} nf_listed_term;

typedef struct nf_bonded_block {
    _Alignas(64) nf_buffer lists[NF_BONDED_LISTS];
    size_t counts[NF_BONDED_LISTS];
    const nf_listed_term *broken; /* an overstretched bond of the last forces, or NULL */
    double broken_length;
    double shear_virial; /* see nf_bonded_shear_virial */
} nf_bonded_block;

typedef struct nf_bonded_lists {
    const nf_domain *domain;
    const nf_topology *topology;
    size_t pair_count;
    nf_excluded_pair *pairs;
    /* Atom i is in items[starts[i]] up to items[starts[i + 1]]: the terms, and then the pairs. */
    size_t *starts;
    uint32_t *items;
    nf_buffer blocks;
    size_t block_capacity;
} nf_bonded_lists;

double nf_bonded_lists_memory(const nf_system *system);
nf_status nf_bonded_lists_init(nf_bonded_lists *lists, const nf_domain *domain, nf_arena *arena,
                               nf_error *err);

/* As in nf_term. */
void nf_bonded_lists_free(void *state);
bool nf_bonded_lists_reserve(void *state);
bool nf_bonded_lists_make(void *state, nf_block *block, nf_scratch *scratch);

static inline nf_bonded_block *nf_bonded_block_of(const nf_bonded_lists *lists,
                                                  const nf_block *block) {
    return (nf_bonded_block *)lists->blocks.data + (block - lists->domain->blocks);
}

#endif
