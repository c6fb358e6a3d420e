/* Adds up the forces of a block's pairs. */
#ifndef NF_MD_FORCE_PAIR_KERNEL_SUMS_H
#define NF_MD_FORCE_PAIR_KERNEL_SUMS_H

#include "md/force/pair/kernel/rows.h"

/* A partner's forces are summed at full width, so a pair needs no shuffle. Where a row is a whole
 * cluster, its own forces join those sums; other rows add to the block's forces at once. */
enum { ROWS_JOIN_PARTNERS = LANES == 16 };

typedef struct force_sums {
    triple *partners; /* zeros between blocks */
    quad *block;
    size_t bytes_per_slot; /* of the block's forces, with the halo's, for each own atom */
} force_sums;

INLINE force_sums start_forces(const nf_block *block, const nf_scratch *scratch) {
    if (!ROWS_JOIN_PARTNERS)
        memset(block->force.data, 0, block->clusters * sizeof(square));
    return (force_sums){scratch->partner_sums.data, block->force.data,
                        sizeof(quad) * nf_block_local_clusters(block) / block->clusters};
}

INLINE triple *sums_of(force_sums sums, size_t partner) {
    return OF_PARTNER(triple, sums.partners, partner);
}

INLINE void add_pair_forces(triple *on_row, triple *on_partner, triple d, wide force_over_r) {
    on_row->x = multiply_add(d.x, force_over_r, on_row->x);
    on_row->y = multiply_add(d.y, force_over_r, on_row->y);
    on_row->z = multiply_add(d.z, force_over_r, on_row->z);
    on_partner->x = multiply_add(-d.x, force_over_r, on_partner->x);
    on_partner->y = multiply_add(-d.y, force_over_r, on_partner->y);
    on_partner->z = multiply_add(-d.z, force_over_r, on_partner->z);
}

/* Rows leave the memory idle, so each also fetches its share of the forces that are set last. */
INLINE void add_row_forces(force_sums sums, size_t slot, triple on_row) {
    const char *share = (const char *)sums.block + slot * sums.bytes_per_slot;
    UNROLLED for (size_t at = 0; at < 3 * sizeof(wide); at += 64)
        __builtin_prefetch(share + at, 0, 2);
    if (!ROWS_JOIN_PARTNERS) {
        *(loose_wide *)&sums.block[slot] += sum_within_quads(on_row.x, on_row.y, on_row.z);
        return;
    }
    triple *own = (triple *)((quad *)sums.partners + 3 * slot);
    own->x += transposed(on_row.x);
    own->y += transposed(on_row.y);
    own->z += transposed(on_row.z);
}

/* Moves the partners' sums into the block's forces, and leaves zeros. */
INLINE void fold_partner_forces(triple *sums, size_t clusters, bool adding, square *force) {
#pragma GCC unroll 2
    for (size_t c = 0; c < clusters; c++) {
        wide atoms[SQUARE_WIDES];
        sum_into_atoms(sums[c].x, sums[c].y, &sums[c].z, atoms);
        UNROLLED for (size_t w = 0; w < SQUARE_WIDES; w++) {
            if (adding)
                atoms[w] += force[c].wides[w];
            force[c].wides[w] = atoms[w];
        }
        sums[c].x = sums[c].y = sums[c].z = (wide){0};
    }
}

/* Sets the forces on all local atoms. */
INLINE void finish_forces(const nf_block *block, force_sums sums) {
    square *force = block->force.data;
    const size_t own = block->clusters;
    fold_partner_forces(sums.partners, own, !ROWS_JOIN_PARTNERS, force);
    fold_partner_forces(sums.partners + own, block->halo_clusters, false, force + own);
}

#endif
