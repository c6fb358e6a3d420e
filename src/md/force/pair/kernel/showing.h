/* Shows pairs to a visitor one by one. */
#ifndef NF_MD_FORCE_PAIR_KERNEL_SHOWING_H
#define NF_MD_FORCE_PAIR_KERNEL_SHOWING_H

#include "md/force/pair/kernel/seen.h"

/* The pairs that wait to be shown. */
typedef struct showing {
    nf_pair_visitor visitor;
    int part;
    const square *local;
    const uint32_t *atom; /* each local cluster's first */
    size_t count;
    uint32_t i[NF_MAX_BATCH], j[NF_MAX_BATCH];
    double d[3][NF_MAX_BATCH], force_over_r[NF_MAX_BATCH], energy[NF_MAX_BATCH];
} showing;

_Static_assert(NF_CLUSTER *MAX_ROW <= NF_MAX_BATCH, "an atom's pairs in a row must fit a batch");

KERNEL void show_batch(showing *show) {
    if (show->count > 0)
        show->visitor.visit(show->visitor.context,
                            &(nf_pair_batch){show->part, show->count, show->i, show->j, show->d[X],
                                             show->d[Y], show->d[Z], show->force_over_r,
                                             show->energy, NULL});
    show->count = 0;
}

/* Shows the pairs of the row's atom `a` together, which samplers add up faster. */
INLINE void show_atom(showing *restrict show, const seen_row *seen, size_t a) {
    uint32_t lane[NF_CLUSTER * (MAX_ROW + 1)];
    size_t count = 0;
    for (size_t k = 0; k < seen->count; k++)
        count += list_four_bits(seen->inside[k] >> NF_CLUSTER * a,
                                (uint32_t)(LANES * k + NF_CLUSTER * a), 1, lane + count);
    if (show->count + count > NF_MAX_BATCH)
        show_batch(show);
    const size_t place = place_of(seen->slot) + a;
    const square *own = &show->local[seen->slot / NF_CLUSTER];
    const real x[3] = {own->values[X][place], own->values[Y][place], own->values[Z][place]};
    const uint32_t i = show->atom[seen->slot / NF_CLUSTER] + (uint32_t)place;
    for (size_t p = 0, at = show->count; p < count; p++, at++) {
        const uint32_t partner = seen->partners[lane[p] / LANES];
        const uint32_t b = lane[p] % NF_CLUSTER;
        show->i[at] = i;
        show->j[at] = show->atom[partner / PARTNER_STEP] + b;
        UNROLLED for (int axis = 0; axis < 3; axis++) show->d[axis][at] =
            x[axis] - cluster_of(show->local, partner)->values[axis][b];
        show->force_over_r[at] = ((const real *)seen->force_over_r)[lane[p]];
        show->energy[at] = ((const real *)seen->energy)[lane[p]];
    }
    show->count += count;
}

/* Shows the pairs that are marked in `inside`. */
KERNEL void show_row(showing *show, const seen_row *seen) {
    unsigned any = 0;
    for (size_t k = 0; k < seen->count; k++)
        any |= seen->inside[k];
    for (size_t a = 0; a < QUADS; a++)
        if (any >> NF_CLUSTER * a & 15)
            show_atom(show, seen, a);
}

#endif
