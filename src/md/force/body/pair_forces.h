/* The forces of a block's pairs. */
#ifndef NF_MD_FORCE_BODY_PAIR_FORCES_H
#define NF_MD_FORCE_BODY_PAIR_FORCES_H

#include <string.h>

#include "md/force/body/lennard_jones.h"

KERNEL void add_chunked(const nf_pair_list *list, const nf_interaction *interaction, quad *local,
                        const real *slope, quad *force) {
    chunk c;
    for (size_t first = 0; first < list->quads; first += CHUNK_QUADS) {
        separate(&c, list, first, local);
        evaluate(&c, interaction, slope, false);
        const uint16_t *i = c.i;
        const uint16_t *j = c.j;
        const size_t quads = c.quads;
        for (size_t q = 0; q < quads; q++)
            apply_forces(force, i[q], j + NF_QUAD * q, c.separation[q], c.force_over_r.quads[q]);
    }
}

KERNEL void add_forces(void *context, nf_block *block, int task, nf_scratch *scratch) {
    (void)task;
    const nf_forces *forces = context;
    quad *local = load_positions(forces, block, scratch);
    const real *slope = load_slopes(forces, block, scratch);
    quad *force =
        memset(block->force.data, 0, (nf_block_local_count(block) + NF_QUAD) * sizeof(quad));
    for (int k = 0; k < forces->interactions.count; k++) {
        const nf_interaction *interaction = &forces->interactions.list[k];
        if (block->lists[k].quads == 0)
            continue;
        if (interaction->pair->model == NF_PAIR_LJ && interaction->pair->shift != NF_SHIFT_FORCE)
            add_lennard_jones(&block->lists[k], interaction, local, force);
        else
            add_chunked(&block->lists[k], interaction, local, slope, force);
    }
}

KERNEL void collect(nf_block *block) {
    collect_copies(block, false);
}

#endif
