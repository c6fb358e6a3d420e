/* The forces of a block's pairs. */
#ifndef NF_MD_FORCE_PAIR_KERNEL_PAIR_FORCES_H
#define NF_MD_FORCE_PAIR_KERNEL_PAIR_FORCES_H

#include "md/force/pair/kernel/coulomb.h"
#include "md/force/pair/kernel/kept.h"
#include "md/force/pair/kernel/lennard_jones.h"

INLINE void apply_chunk(const chunk *c, const square *local, force_sums sums) {
    const uint16_t *inside = c->inside;
    const real *next = c->force_over_r.pairs;
    for (const pair_row *row = c->begin, *end = c->end; row < end; row = next_row(row)) {
        const triple atoms = row_atoms(local, row->slot);
        const uint32_t *partners = partners_of(row);
        triple on_row = {0};
        for (size_t k = 0, count = *inside++; k < count; k++) {
            const size_t j = partners[k];
            const unsigned bits = *inside++;
            add_pair_forces(&on_row, sums_of(sums, j), separations(atoms, cluster_of(local, j)),
                            unpack(bits, next));
            next += packed_count(bits);
        }
        add_row_forces(sums, row->slot, on_row);
    }
}

KERNEL __attribute__((noinline)) void add_chunked(section_view view, force_sums sums) {
    chunk c;
    for (c.end = view.begin; c.end < view.end;) {
        evaluate(&c, &view, false);
        apply_chunk(&c, view.local, sums);
    }
}

KERNEL void add_forces(const nf_pair_state *pairs, nf_block *block, nf_scratch *scratch) {
    const force_sums sums = start_forces(block, scratch);
    kept_chunk *kept = nf_pair_block_of(pairs, block)->kept.data;
    EACH_SECTION (section, nf_pair_block_of(pairs, block)) {
        if (nf_is_pruned(section->interaction)) {
            add_lennard_jones(pairs, block, section, scratch, sums);
            continue;
        }
        const nf_pair_model model = section->interaction->pair->model;
        const section_view view = view_section(pairs, block, section, scratch);
        if (section->interaction->charged) {
            const bool plain = nf_is_plain_lj(section->interaction);
            add_coulomb(view, &pairs->coulomb, plain, sums);
            if (plain || model == NF_PAIR_NONE)
                continue;
        }
        if (model == NF_PAIR_EAM && pairs->keeping)
            kept = add_kept(view, kept, sums);
        else
            add_chunked(view, sums);
    }
    finish_forces(block, sums);
}

#endif
