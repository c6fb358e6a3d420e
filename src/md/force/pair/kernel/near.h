/* Which of a row's partners are near the cut-off.
 *
 * Tiers must allow for the fastest atom heading straight for each partner, so old lists have many
 * partners due that hold no pair. Every few steps the Lennard-Jones loop therefore *prunes* its
 * rows: it sets a bit for each partner that is near, and the next steps take only those. The others
 * would add zeros, so no result depends on when this happens, and checkpoints need not know. */
#ifndef NF_MD_FORCE_PAIR_KERNEL_NEAR_H
#define NF_MD_FORCE_PAIR_KERNEL_NEAR_H

#include "md/force/pair/kernel/rows.h"

/* The bits stand for the partners that have no mask. */
enum { NEAR_BITS = 64 };
_Static_assert(MAX_ROW <= 2 * NEAR_BITS, "a row has at most two words of bits");

/* For a new list, whose first forces must then prune. */
KERNEL bool reserve_near(nf_pair_block *lists) {
    size_t words = 0;
    EACH_SECTION (section, lists) {
        section->near = words;
        section->near_words = 1;
        section->near_until = -1;
        if (!nf_is_pruned(section->interaction))
            continue;
        size_t rows = 0;
        for (const pair_row *row = row_at(lists, section->begin); row < row_at(lists, section->end);
             row = next_row(row), rows++)
            if (row->counts[TIERS - 1] - row->masked > NEAR_BITS)
                section->near_words = 2;
        words += rows * section->near_words;
    }
    return nf_buffer_reserve(&lists->near, words * sizeof(uint64_t), 0);
}

INLINE uint64_t *near_bits(const nf_pair_state *pairs, const nf_block *block,
                           const nf_pair_section *section) {
    return (uint64_t *)nf_pair_block_of(pairs, block)->near.data + section->near;
}

INLINE double of_both_kinds(const double values[NF_MAX_KINDS], const nf_pair_section *section) {
    return values[section->kinds[0]] + values[section->kinds[1]];
}

INLINE bool near_bits_hold(const nf_pair_state *pairs, const nf_pair_section *section) {
    return of_both_kinds(pairs->domain->travel.total, section) <= section->near_until;
}

INLINE size_t lowest_bit(uint64_t bits) {
#ifdef LOWEST_BIT
    return LOWEST_BIT(bits);
#else
    return (unsigned)__builtin_ctzll(bits);
#endif
}

#endif
