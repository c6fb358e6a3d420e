/* Pairs within a molecule that do not interact. The few partners that hold one go into rows of
 * their own, in which each has a mask. */
#ifndef NF_MD_FORCE_PAIR_KERNEL_EXCLUSIONS_H
#define NF_MD_FORCE_PAIR_KERNEL_EXCLUSIONS_H

#include "md/domain/labels.h"
#include "md/force/pair/kernel/rows.h"
#include "md/model/topology.h"

/* Copies the charges of the local clusters, times the root of Coulomb's constant, and numbers that
 * are equal for atoms of one molecule. A single atom's is a NaN, which equals nothing. */
KERNEL bool read_labels(const nf_pair_state *pairs, const nf_block *block, nf_scratch *scratch) {
    nf_pair_block *lists = nf_pair_block_of(pairs, block);
    const size_t clusters = nf_block_local_clusters(block);
    const size_t bytes = clusters * sizeof(quad) + sizeof(wide);
    if (!nf_buffer_reserve(&lists->charges, bytes, 0) ||
        !nf_buffer_reserve(&lists->families, bytes, 0))
        return false;
    const nf_labelled *local = scratch->labelled.data;
    nf_labels_of_local(block, scratch->labelled.data);
    const double root = __builtin_sqrt(nf_coulomb_constant(pairs->domain->system->units));
    real *charges = lists->charges.data;
    real *families = lists->families.data;
    for (size_t c = 0; c < clusters; c++) {
        const nf_labels *labels = local[c].labels;
        UNROLLED for (size_t k = 0; k < NF_CLUSTER; k++) {
            const uint32_t molecule = labels->molecule[k];
            charges[NF_CLUSTER * c + k] = (real)(root * labels->charge[k]);
            families[NF_CLUSTER * c + k] =
                molecule ? (real)(int32_t)(molecule & 0xffffff) : (real)__builtin_nan("");
        }
    }
    return true;
}

typedef struct excluding {
    const nf_domain *domain;
    const square *local;
    const nf_labelled *labelled;
    const quad *families;
    bool rigid;      /* the section's atoms are sites, whose molecules lie whole in their block */
    size_t clusters; /* the block's own */
} excluding;

/* Bit 4 a + b is set if the cluster's atom a may be in a molecule with the partner's atom b. */
INLINE unsigned related_pairs(const wide own[SQUARE_WIDES], const quad *partner) {
    unsigned bits = 0;
    UNROLLED for (size_t w = 0; w < SQUARE_WIDES; w++) {
        const wide gap = own[w] - repeat(partner);
        bits |= bits_of(below(gap * gap, all_lanes((real)0.5))) << LANES * w;
    }
    return bits;
}

/* Those of the related pairs that are excluded. Another image of the same molecule is not. */
INLINE unsigned excluded_pairs(const excluding *e, size_t cluster, size_t other, unsigned related) {
    const nf_labels *own = e->labelled[cluster].labels;
    const nf_labels *partner = e->labelled[other].labels;
    const nf_box *box = &e->domain->box;
    unsigned excluded = 0;
    for (; related; related &= related - 1) {
        const int bit = __builtin_ctz(related);
        const int a = bit / NF_CLUSTER;
        const int b = bit % NF_CLUSTER;
        bool out = own->molecule[a] == partner->molecule[b];
        UNROLLED for (int axis = 0; axis < 3; axis++) {
            const double apart =
                e->local[cluster].values[axis][a] - e->local[other].values[axis][b];
            out &= !box->periodic[axis] || 2 * __builtin_fabs(apart) < box->length[axis];
        }
        if (out && (e->rigid || nf_topology_excludes(e->domain->system->topology, own->atom[a],
                                                     partner->atom[b])))
            excluded |= 1U << bit;
    }
    return excluded;
}

/* Writes the rows of one partner after another, with their masks of sixteen bits. */
INLINE void write_masked_rows(size_t cluster, const uint32_t *partners, const uint32_t *masks,
                              size_t count, uint32_t **out) {
    for (size_t place = 0; count > 0 && place < NF_CLUSTER; place += QUADS) {
        pair_row *row = (pair_row *)*out;
        row->slot = (uint32_t)(NF_CLUSTER * cluster + place);
        row->masked = (uint8_t)count;
        memset(row->counts, (int)count, sizeof row->counts);
        for (size_t k = 0; k < count; k++) {
            row->words[k] = mask_of_row(masks[k], place);
            row->words[count + k] = partners[k];
        }
        *out = row->words + 2 * count;
    }
}

/* Takes the candidates with an excluded pair out of their rising list, and writes their rows. With
 * `with_own` the cluster's own pairs go there too. Returns the number of partners written. */
INLINE size_t write_exclusions(const excluding *e, size_t cluster, bool with_own,
                               uint32_t *candidates, size_t *count, uint32_t **out) {
    enum { MOST = 32 };
    wide own[SQUARE_WIDES];
    UNROLLED for (size_t w = 0; w < SQUARE_WIDES; w++) own[w] =
        spread((const real *)&e->families[cluster] + QUADS * w);
    uint32_t partners[MOST];
    uint32_t masks[MOST];
    size_t waiting = 0;
    if (with_own) {
        const unsigned related = related_pairs(own, &e->families[cluster]) & OWN_PAIRS;
        partners[0] = (uint32_t)(cluster * PARTNER_STEP);
        masks[waiting++] = OWN_PAIRS & ~excluded_pairs(e, cluster, cluster, related);
    }
    const size_t all = *count;
    const size_t end = e->rigid ? e->clusters * PARTNER_STEP : SIZE_MAX;
    size_t kept = 0;
    size_t k = 0;
    for (; k < all && candidates[k] < end; k++) {
        const uint32_t partner = candidates[k];
        const unsigned related = related_pairs(own, OF_PARTNER(const quad, e->families, partner));
        const unsigned excluded =
            related ? excluded_pairs(e, cluster, partner / PARTNER_STEP, related) : 0;
        if (__builtin_expect(!excluded, 1)) {
            candidates[kept++] = partner;
            continue;
        }
        partners[waiting] = partner;
        masks[waiting++] = ~excluded;
        if (waiting == MOST) {
            write_masked_rows(cluster, partners, masks, waiting, out);
            waiting = 0;
        }
    }
    write_masked_rows(cluster, partners, masks, waiting, out);
    if (kept < k)
        memmove(candidates + kept, candidates + k, (all - k) * sizeof *candidates);
    *count = all - (k - kept);
    return k - kept + with_own;
}

#endif
