/* The forces of a block's pairs. */
#ifndef NF_MD_FORCE_BODY_PAIR_FORCES_H
#define NF_MD_FORCE_BODY_PAIR_FORCES_H

#include <string.h>

#include "md/force/body/potentials.h"

INLINE void scatter(const chunk *restrict c, quad *force) {
    const uint16_t *i = c->i;
    const uint16_t *j = c->j;
    const size_t quads = c->quads;
    for (size_t q = 0; q < quads; q++) {
        const quad f = c->force_over_r.quads[q];
        const quad *d = c->separation[q];
        const quad on_i[NF_QUAD] = {
            d[0] * SHUFFLE(f, f, 0, 0, 0, 0), d[1] * SHUFFLE(f, f, 1, 1, 1, 1),
            d[2] * SHUFFLE(f, f, 2, 2, 2, 2), d[3] * SHUFFLE(f, f, 3, 3, 3, 3)};
#pragma GCC unroll 4
        for (size_t k = 0; k < NF_QUAD; k++)
            *listed(force, j[NF_QUAD * q + k]) -= on_i[k];
        *listed(force, i[q]) += (on_i[0] + on_i[1]) + (on_i[2] + on_i[3]);
    }
}

KERNEL void add_forces(void *context, nf_block *block, int task, nf_scratch *scratch) {
    (void)task;
    const nf_forces *forces = context;
    quad *local = load_positions(forces, block, scratch);
    const real *slope = load_slopes(forces, block, scratch);
    quad *force =
        memset(block->force.data, 0, (nf_block_local_count(block) + NF_QUAD) * sizeof(quad));
    chunk c;
    for (int k = 0; k < forces->interactions.count; k++) {
        for (size_t first = 0; first < block->lists[k].quads; first += CHUNK_QUADS) {
            separate(&c, &block->lists[k], first, local);
            evaluate(&c, &forces->interactions.list[k], slope, false);
            scatter(&c, force);
        }
    }
}

KERNEL void collect(nf_block *block) {
    quad *own = block->force.data;
    for (int s = 0; s < NF_SIDES; s++) {
        const nf_block *taker = block->sides[s].taker;
        if (!taker)
            continue;
        const nf_side side = taker->sides[s];
        const uint16_t *atom = (const uint16_t *)taker->halo.data + side.first;
        const quad *found = (const quad *)taker->force.data + taker->count + side.first;
        for (size_t k = 0; k < side.count; k++)
            own[atom[k]] += found[k];
    }
}

#endif
