/* The pairs of a row. Lane 4 a + b pairs the row's atom a with atom b of a partner cluster. */
#ifndef NF_MD_FORCE_PAIR_KERNEL_ROWS_H
#define NF_MD_FORCE_PAIR_KERNEL_ROWS_H

#include "md/domain/kernel/clusters.h"
#include "md/force/pair/pair.h"

/* Short rows cannot repay the sorting into many tiers. */
enum { ALL_LANES = (1U << LANES) - 1, MAX_ROW = 128, TIERS = LANES == 4 ? 3 : 7 };

/* A row pairs QUADS atoms of one cluster with whole partner clusters. In the list it is followed by
 * `masked` masks and then by its partners. A mask belongs to one of the first partners, and has a
 * bit for each lane whose pair counts.
 *
 * The partners come in tiers, by how far they were past the cut-off. A tier is passed over until
 * atoms have moved far enough to close that gap, so young lists cost little more than exact ones.
 */
typedef struct pair_row {
    uint32_t slot;         /* of its first atom: four times the cluster, plus the place in it */
    uint8_t counts[TIERS]; /* of the partners up to the end of each tier */
    uint8_t masked;
    uint32_t words[];
} pair_row;

/* The share of the skin at which a tier ends. Few atoms come near the last, so it is wider. */
INLINE double tier_end(int tier) {
    return tier == TIERS - 1 ? 1 : 0.82 * (tier + 1) / TIERS;
}

/* Within its own cluster, each atom pairs with those after it; or, both ways, with all others. */
enum { OWN_PAIRS = 0x08ce, OWN_PAIRS_BOTH_WAYS = 0x7bde };

typedef struct triple {
    wide x, y, z;
} triple;

/* A partner is its cluster's number times this, which spares the loops their shifts: x86 scales an
 * index by 8 at most. */
enum { PARTNER_STEP = sizeof(square) / 8 };

/* A partner's element of an array that has one of this type for each local cluster. */
#define OF_PARTNER(type, array, partner)                                                           \
    ((type *)(void *)((char *)(void *)(array) + (size_t)(partner) * (sizeof(type) / PARTNER_STEP)))

INLINE const square *cluster_of(const square *local, size_t partner) {
    return OF_PARTNER(const square, local, partner);
}

INLINE const pair_row *row_at(const nf_pair_block *lists, size_t word) {
    return (const pair_row *)((const uint32_t *)lists->list.data + word);
}

INLINE const uint32_t *partners_of(const pair_row *row) {
    return row->words + row->masked;
}

/* It also fetches the list some rows on, which processors do too late by themselves. */
INLINE const pair_row *next_row(const pair_row *row) {
    enum { AHEAD = 1024, USUAL_LINES = LANES == 16 ? 3 : 2 };
    UNROLLED for (size_t line = 0; line < USUAL_LINES; line++)
        __builtin_prefetch((const char *)row + AHEAD + 64 * line);
    return (const pair_row *)(partners_of(row) + row->counts[TIERS - 1]);
}

/* A section as it stands at this step. */
typedef struct section_view {
    const pair_row *begin, *end;
    const nf_interaction *interaction;
    const square *local;
    const quad *charges;
    const float *moved;
    bool both_ways;
    int32_t limits[TIERS - 1]; /* a row whose cluster has moved more needs the next tier too */
} section_view;

/* Floats that are not negative have the order of their bits. As integers they are compared long
 * before the loop that they end, whose mispredicted exit then costs little. */
INLINE int32_t bits_of_float(const float *value) {
    int32_t bits = 0;
    memcpy(&bits, value, sizeof bits);
    return bits;
}

/* Makes due the partners that can be within `margin` of the cut-off. */
INLINE void choose_tiers(section_view *view, const nf_skin *skin, const nf_pair_section *section,
                         const nf_scratch *scratch, double margin) {
    const double leeways =
        nf_skin_leeway(skin, section->kinds[0]) + nf_skin_leeway(skin, section->kinds[1]);
    const double taken = __builtin_sqrt(scratch->moved[section->kinds[1]]) + margin;
    for (int tier = 0; tier < TIERS - 1; tier++) {
        const double left = tier_end(tier) * leeways - taken;
        view->limits[tier] = left >= 0 ? bits_of_float(&(float){(float)(left * left)}) : -1;
    }
}

/* It has no tiers yet. */
INLINE section_view view_rows(const nf_pair_state *pairs, const nf_block *block,
                              const nf_pair_section *section, const nf_scratch *scratch) {
    const nf_pair_block *lists = nf_pair_block_of(pairs, block);
    return (section_view){.begin = row_at(lists, section->begin),
                          .end = row_at(lists, section->end),
                          .interaction = section->interaction,
                          .local = scratch->local.data,
                          .charges = lists->charges.data,
                          .moved = block->moved.data,
                          .both_ways = section->both_ways};
}

INLINE section_view view_section(const nf_pair_state *pairs, const nf_block *block,
                                 const nf_pair_section *section, const nf_scratch *scratch) {
    section_view view = view_rows(pairs, block, section, scratch);
    choose_tiers(&view, &pairs->domain->skin, section, scratch, 0);
    return view;
}

/* How many of a row's partners can be within the cut-off now. */
INLINE size_t partners_due(const section_view *view, const pair_row *row) {
    const int32_t moved = bits_of_float(&view->moved[row->slot / NF_CLUSTER]);
    size_t tier = 0;
    UNROLLED for (int k = 0; k < TIERS - 1; k++) tier += moved > view->limits[k];
    return row->counts[tier];
}

/* A row's first atom, within its cluster. */
INLINE size_t place_of(size_t slot) {
    return LANES == 16 ? 0 : slot % NF_CLUSTER;
}

/* The row's part of a mask for its whole cluster. */
INLINE unsigned mask_of_row(unsigned mask, size_t slot) {
    return mask >> NF_CLUSTER * place_of(slot) & ALL_LANES;
}

INLINE wide row_values(const square *local, size_t slot, int which) {
    const size_t place = place_of(slot);
    return spread((const real *)local + 4 * (slot - place) + NF_CLUSTER * (size_t)which + place);
}

/* The row's dummies come half-way back, so that they are far from the partners' dummies too. */
INLINE triple row_atoms(const square *local, size_t slot) {
    return (triple){wide_min(all_lanes(FAR / 2), row_values(local, slot, X)),
                    row_values(local, slot, Y), row_values(local, slot, Z)};
}

/* The row's atoms less the partner's. */
INLINE triple separations(triple atoms, const square *partner) {
    return (triple){atoms.x - repeat(&partner->quads[X]), atoms.y - repeat(&partner->quads[Y]),
                    atoms.z - repeat(&partner->quads[Z])};
}

INLINE wide squared_lengths(triple d) {
    return multiply_add(d.z, d.z, multiply_add(d.x, d.x, d.y * d.y));
}

/* `mask` is NULL if all lanes count. */
INLINE lanes in_range(wide r2, wide limit, const uint32_t *mask) {
    if (mask)
        return below(r2, limit) & lanes_of(*mask);
    return below(r2, limit);
}

#endif
