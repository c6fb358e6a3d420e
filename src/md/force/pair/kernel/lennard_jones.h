/* The Lennard-Jones forces of a section: the loop that most runs live in.
 *
 * Which copy of the loop a partner meets depends on the pruning, and all copies must round alike.
 * So every product that is added here must go through multiply_add. */
#ifndef NF_MD_FORCE_PAIR_KERNEL_LENNARD_JONES_H
#define NF_MD_FORCE_PAIR_KERNEL_LENNARD_JONES_H

#include "md/force/pair/kernel/near.h"
#include "md/force/pair/kernel/potentials.h"
#include "md/force/pair/kernel/sums.h"

/* A section's arrays, and the row in hand. */
typedef struct lj_row {
    lj_constants lj;
    triple atoms, force;
    const square *local;
    force_sums sums;
    bool both_ways;
} lj_row;

INLINE lj_row start_section(const section_view *view, force_sums sums) {
    return (lj_row){.lj = lj_constants_of(view->interaction),
                    .local = view->local,
                    .sums = sums,
                    .both_ways = view->both_ways};
}

INLINE wide masked_force(const lj_row *at, triple d, uint32_t mask) {
    const wide r2 = squared_lengths(d);
    return lj_force(at->lj, divide_where(in_range(r2, at->lj.limit, &mask), at->lj.scale, r2));
}

/* It also adds the partners that have a mask. */
INLINE void start_row(lj_row *at, const pair_row *row) {
    at->atoms = row_atoms(at->local, row->slot);
    at->force = (triple){0};
    if (row->masked == 0)
        return;
    if (at->both_ways) { /* spares the update of a partner */
        const triple d = separations(at->atoms, &at->local[row->slot / NF_CLUSTER]);
        const wide f = masked_force(at, d, mask_of_row(OWN_PAIRS_BOTH_WAYS, row->slot));
        at->force = (triple){f * d.x, f * d.y, f * d.z};
        return;
    }
    for (size_t k = 0, masked = row->masked; k < masked; k++) {
        const size_t j = partners_of(row)[k];
        const triple d = separations(at->atoms, cluster_of(at->local, j));
        add_pair_forces(&at->force, sums_of(at->sums, j), d, masked_force(at, d, row->words[k]));
    }
}

/* A partner half-way through. */
typedef struct measured {
    triple d;
    wide r2, s;
    triple *sums;
} measured;

INLINE measured measure_at(const lj_row *at, triple d, size_t j) {
    const wide r2 = squared_lengths(d);
    return (measured){d, r2, at->lj.scale / r2, sums_of(at->sums, j)};
}

INLINE measured measure_partner(const lj_row *at, size_t j) {
    return measure_at(at, separations(at->atoms, cluster_of(at->local, j)), j);
}

/* The comparison comes late, so that the division need not wait for it. */
INLINE wide force_of(const lj_row *at, measured m) {
    return lj_force_of_square(at->lj, m.s, keep_where(below(m.r2, at->lj.limit), m.s * m.s));
}

INLINE void add_partner(lj_row *at, measured m) {
    add_pair_forces(&at->force, m.sums, m.d, force_of(at, m));
}

/* Adds one partner and measures the next. A processor does not look far enough ahead to fill the
 * wait for a division, so the two are interleaved, except where AVX2 would run out of registers. */
INLINE measured go_on(lj_row *at, measured last, size_t j) {
    if (SIMD_BYTES == 32) {
        add_partner(at, last);
        return measure_partner(at, j);
    }
    const triple d = separations(at->atoms, cluster_of(at->local, j));
    const wide force_over_r = force_of(at, last);
    const measured next = measure_at(at, d, j);
    add_pair_forces(&at->force, last.sums, last.d, force_over_r);
    return next;
}

INLINE uint64_t bit_if_below(wide r2, wide limit, uint64_t bit) {
    return bit & -(uint64_t)(bits_of(below(r2, limit)) != 0);
}

/* Adds up to a word's worth of partners, and returns a bit for each that has a pair below `limit`.
 */
INLINE uint64_t add_and_note(lj_row *at, const uint32_t *partners, ptrdiff_t count, wide limit) {
    if (count <= 0)
        return 0;
    const uint32_t *end = partners + (count < NEAR_BITS ? count : NEAR_BITS);
    measured last = measure_partner(at, *partners++);
    uint64_t bits = bit_if_below(last.r2, limit, 1);
    for (uint64_t bit = 2; partners < end; bit <<= 2) {
        const measured next = go_on(at, last, *partners++);
        bits |= bit_if_below(next.r2, limit, bit);
        if (partners == end) {
            add_partner(at, next);
            return bits;
        }
        last = go_on(at, next, *partners++);
        bits |= bit_if_below(last.r2, limit, 2 * bit);
    }
    add_partner(at, last);
    return bits;
}

/* Both loops take two partners in turn, which spares copying the one that is half-way. */
INLINE void add_noted(lj_row *at, const uint32_t *partners, uint64_t bits) {
    if (!bits)
        return;
    measured last = measure_partner(at, partners[lowest_bit(bits)]);
    while (bits &= bits - 1) {
        const measured next = go_on(at, last, partners[lowest_bit(bits)]);
        if (!(bits &= bits - 1)) {
            add_partner(at, next);
            return;
        }
        last = go_on(at, next, partners[lowest_bit(bits)]);
    }
    add_partner(at, last);
}

KERNEL __attribute__((noinline)) void add_and_prune(const section_view *view, real reach,
                                                    uint64_t *near, size_t words, force_sums sums) {
    lj_row at = start_section(view, sums);
    const wide limit = all_lanes(reach * reach);
    for (const pair_row *row = view->begin; row < view->end; row = next_row(row)) {
        const uint32_t *partners = partners_of(row) + row->masked;
        const ptrdiff_t due = (ptrdiff_t)partners_due(view, row) - row->masked;
        start_row(&at, row);
        *near++ = add_and_note(&at, partners, due, limit);
        if (words == 2)
            *near++ = add_and_note(&at, partners + NEAR_BITS, due - NEAR_BITS, limit);
        add_row_forces(at.sums, row->slot, at.force);
    }
}

INLINE void add_near_rows(lj_row at, const section_view *view, const uint64_t *near, size_t words) {
    for (const pair_row *row = view->begin, *end = view->end, *next = NULL; row < end;
         row = next, near += words) {
        const size_t slot = row->slot;
        next = next_row(row);
        start_row(&at, row);
        const uint32_t *partners = partners_of(row) + row->masked;
        add_noted(&at, partners, near[0]);
        if (words == 2)
            add_noted(&at, partners + NEAR_BITS, near[1]);
        add_row_forces(at.sums, slot, at.force);
    }
}

KERNEL __attribute__((noinline)) void add_near(const section_view *view, const uint64_t *near,
                                               size_t words, force_sums sums) {
    if (words == 1)
        add_near_rows(start_section(view, sums), view, near, 1);
    else
        add_near_rows(start_section(view, sums), view, near, 2);
}

KERNEL void add_lennard_jones(const nf_pair_state *pairs, const nf_block *block,
                              nf_pair_section *section, const nf_scratch *scratch,
                              force_sums sums) {
    const nf_domain *domain = pairs->domain;
    uint64_t *near = near_bits(pairs, block, section);
    section_view view = view_rows(pairs, block, section, scratch);
    if (near_bits_hold(pairs, section)) {
        add_near(&view, near, section->near_words, sums);
        return;
    }
    const nf_pruning pruning = nf_skin_pruning(&domain->skin, section->kinds[0], section->kinds[1],
                                               of_both_kinds(domain->travel.pace, section));
    choose_tiers(&view, &domain->skin, section, scratch, pruning.margin);
    add_and_prune(&view, (real)pruning.reach, near, section->near_words, sums);
    section->near_until = of_both_kinds(domain->travel.total, section) + pruning.margin;
}

#endif
