/* The forces of a block's pairs. */
#ifndef NF_MD_FORCE_BODY_PAIR_FORCES_H
#define NF_MD_FORCE_BODY_PAIR_FORCES_H

#include <string.h>

#include "md/force/body/potentials.h"

INLINE void apply_forces(quad *force, size_t i, const uint16_t j[NF_QUAD], const quad d[NF_QUAD],
                         quad f) {
    const quad on_i[NF_QUAD] = {d[0] * SHUFFLE(f, f, 0, 0, 0, 0), d[1] * SHUFFLE(f, f, 1, 1, 1, 1),
                                d[2] * SHUFFLE(f, f, 2, 2, 2, 2), d[3] * SHUFFLE(f, f, 3, 3, 3, 3)};
#pragma GCC unroll 4
    for (size_t k = 0; k < NF_QUAD; k++)
        *listed(force, j[k]) -= on_i[k];
    *listed(force, i) += (on_i[0] + on_i[1]) + (on_i[2] + on_i[3]);
}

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

INLINE quad quad_r2(quad *local, const uint16_t *i, const uint16_t *j, size_t q) {
    quad d[NF_QUAD];
    separations(local, i[q], j + NF_QUAD * q, d);
    return squared_lengths(d);
}

INLINE quad quad_lennard_jones(lj_constants lj, quad r2) {
    const quad s = QUAD_WHERE(r2 < lj.limit, lj.sigma2 / r2);
    return LJ_FORCE_OVER_R(lj, s);
}

/* The loop that most runs live in. One quad is a chain of some 65 cycles, more than a processor can
 * overlap, so three are kept in flight: the distances of one, the potential of the one before, and
 * the sums of the one before that. It takes a fifth less time than chunks do. */
KERNEL __attribute__((noinline)) void add_lennard_jones(const nf_pair_list *list,
                                                        const nf_interaction *interaction,
                                                        quad *local, quad *force) {
    const lj_constants lj = lj_constants_of(interaction);
    const uint16_t *i = list->i.data;
    const uint16_t *j = list->j.data;
    const size_t quads = list->quads;
    quad f = quad_lennard_jones(lj, quad_r2(local, i, j, 0));
    quad r2 = quad_r2(local, i, j, 1);
    for (size_t q = 0; q < quads; q++) {
        const quad next_r2 = quad_r2(local, i, j, q + NF_LOOKAHEAD_QUADS);
        const quad next_f = quad_lennard_jones(lj, r2);
        quad d[NF_QUAD];
        /* Copies, which the stores of forces cannot alias, stay in registers. */
        const size_t atom = i[q];
        const uint16_t *next = j + NF_QUAD * q;
        const uint16_t partners[NF_QUAD] = {next[0], next[1], next[2], next[3]};
        separations(local, atom, partners, d);
        apply_forces(force, atom, partners, d, f);
        f = next_f;
        r2 = next_r2;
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
