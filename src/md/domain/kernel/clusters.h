/* The hot loops of the domain: copying clusters into a block, and their sums back out. */
#ifndef NF_MD_DOMAIN_KERNEL_CLUSTERS_H
#define NF_MD_DOMAIN_KERNEL_CLUSTERS_H

#include <string.h>

#include "md/domain/domain.h"
#include "md/simd/shuffles.h"

/* A packed cluster has a row for each of these. A dummy's x is FAR, whose square still is finite.
 */
enum { X, Y, Z, TERM_ROW };
#define FAR ((real)1e15)

INLINE void pack_four(const nf_vec *position, const nf_vec *centre, wide rows[SQUARE_WIDES]) {
    wide atoms[SQUARE_WIDES];
    UNROLLED for (size_t w = 0; w < SQUARE_WIDES; w++) atoms[w] =
        narrow_from(position + QUADS * w, centre);
    transpose(atoms, rows);
}

KERNEL void load_positions(const nf_domain *domain, const nf_block *block, nf_scratch *scratch) {
    nf_domain_moved(domain, block, scratch->moved);
    square *next = memcpy(scratch->local.data, block->packed.data, block->clusters * sizeof *next);
    next += block->clusters;
    const uint32_t *halo = block->halo.data;
    for (const nf_side *side = block->sides; side < block->sides + NF_SIDES; side++) {
        const size_t count = side->count;
        if (count == 0)
            continue;
        const square *source = side->source->packed.data;
        const nf_vec by = NF_VEC_OF(side->shift);
        wide shift[SQUARE_WIDES];
        pack_four((const nf_vec[]){by, by, by, by}, &(const nf_vec){0}, shift);
        for (size_t k = 0; k < count; k++) {
            const square *from = &source[halo[k]];
            UNROLLED for (size_t w = 0; w < SQUARE_WIDES; w++) next[k].wides[w] =
                from->wides[w] + shift[w];
        }
        next += count;
        halo += count;
    }
}

/* The index among all atoms of the first atom of each local cluster, in `scratch->work`. */
KERNEL const uint32_t *load_indices(const nf_block *block, nf_scratch *scratch) {
    uint32_t *next = scratch->work.data;
    NF_EACH_PACKED_SPAN (span, block)
        for (size_t k = 0; k < span->count; k += NF_CLUSTER)
            *next++ = (uint32_t)(span->first + k);
    const uint32_t *halo = block->halo.data;
    for (const nf_side *side = block->sides; side < block->sides + NF_SIDES; side++) {
        const nf_span *span = side->count ? side->source->spans.data : NULL;
        for (size_t k = 0; k < side->count; k++, halo++) {
            while (*halo >= span->cluster + nf_clusters_of(span->count))
                span++;
            *next++ = (uint32_t)(span->first + NF_CLUSTER * (*halo - span->cluster));
        }
    }
    return scratch->work.data;
}

/* Adds to a block's own clusters the values that a taker found on its copies from side `s`. Each
 * cluster has `width` values of the type. */
#define COLLECT_SIDE(type, width, own, taker, s, values)                                           \
    do {                                                                                           \
        const nf_side *side = &(taker)->sides[s];                                                  \
        const uint32_t *cluster = (const uint32_t *)(taker)->halo.data + side->first;              \
        const type *found = (const type *)(values) + (width) * ((taker)->clusters + side->first);  \
        for (size_t k = 0, count = side->count; k < count; k++) {                                  \
            const size_t at = (size_t)(width)*cluster[k];                                          \
            UNROLLED for (size_t w = 0; w < (width); w++)((type *)(own))[at + w] +=                \
                found[(width)*k + w];                                                              \
        }                                                                                          \
    } while (0)

KERNEL void collect(nf_block *block) {
    void *own = block->force.data;
    for (int s = 0; s < NF_SIDES; s++) {
        const nf_block *taker = block->sides[s].taker;
        if (taker)
            COLLECT_SIDE(wide, SQUARE_WIDES, own, taker, s, taker->force.data);
    }
}

#endif
