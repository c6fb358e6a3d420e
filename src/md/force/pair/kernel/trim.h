/* Drops the clusters of a halo that no row has for a partner. In a gas they are a third of it, and
 * each would be copied and cleared at every step. */
#ifndef NF_MD_FORCE_PAIR_KERNEL_TRIM_H
#define NF_MD_FORCE_PAIR_KERNEL_TRIM_H

#include "md/force/pair/kernel/rows.h"

/* With more partners than this for each local cluster, few are unused, and looking costs more. */
enum { MOST_TRIMMED_PARTNERS = 7 };

/* The first pass marks each partner, and the second gives it the number that its cluster has got.
 */
INLINE void pass_over_partners(const nf_pair_block *lists, bool marking, uint32_t *numbers) {
    const nf_pair_section *last =
        (const nf_pair_section *)lists->sections.data + lists->section_count - 1;
    for (const pair_row *row = row_at(lists, 0), *end = row_at(lists, last->end); row < end;
         row = next_row(row)) {
        uint32_t *partners = (uint32_t *)partners_of(row);
        for (size_t k = 0, count = row->counts[TIERS - 1]; k < count; k++) {
            uint32_t *number = &numbers[partners[k] / PARTNER_STEP];
            if (marking)
                *number = 1;
            else
                partners[k] = *number * PARTNER_STEP;
        }
    }
}

KERNEL void trim_halo(const nf_pair_block *lists, nf_block *block, nf_scratch *scratch) {
    const size_t clusters = nf_block_local_clusters(block);
    size_t partners = 0;
    EACH_SECTION (section, lists)
        partners += SQUARE_WIDES * section->partners;
    if (lists->section_count == 0 || partners > MOST_TRIMMED_PARTNERS * clusters)
        return;
    uint32_t *numbers = memset(scratch->work.data, 0, clusters * sizeof *numbers);
    pass_over_partners(lists, true, numbers);
    nf_block_trim_halo(block, numbers);
    pass_over_partners(lists, false, numbers);
}

#endif
