/* Makes a block's pair lists. A cluster's bounding box is tested against those of whole bundles,
 * then against those of their clusters, and last its atoms against theirs. */
#ifndef NF_MD_FORCE_PAIR_KERNEL_SEARCH_H
#define NF_MD_FORCE_PAIR_KERNEL_SEARCH_H

#include "md/domain/kernel/boxes.h"
#include "md/force/pair/kernel/exclusions.h"
#include "md/force/pair/kernel/near.h"
#include "md/force/pair/kernel/trim.h"

/* The local bundles of one kind, and their bounds in bundles of bundles. */
typedef struct kind_index {
    size_t count;
    const local_bundle **members;
    bundle *boxes;
    uint32_t *near_members, *near_clusters; /* room for one cluster's finds */
} kind_index;

KERNEL bool index_kind(nf_scratch *scratch, int kind, kind_index *index) {
    const size_t groups = nf_bundles_of(scratch->bundle_count);
    const size_t most = NF_BUNDLE * (groups + 1);
    if (!nf_buffer_reserve(&scratch->work,
                           groups * sizeof(bundle) +
                               most * (sizeof(void *) + (1 + NF_BUNDLE) * sizeof(uint32_t)),
                           0))
        return false;
    *index = (kind_index){.boxes = scratch->work.data};
    index->members = (const local_bundle **)(index->boxes + groups);
    index->near_members = (uint32_t *)(index->members + most);
    index->near_clusters = index->near_members + most;
    const local_bundle *all = scratch->bundles.data;
    for (const local_bundle *member = all; member < all + scratch->bundle_count; member++) {
        if (member->kind != kind)
            continue;
        bundle *group = &index->boxes[index->count / NF_BUNDLE];
        if (index->count % NF_BUNDLE == 0)
            empty_bundle(group);
        put_box(group, index->count % NF_BUNDLE, bounds_of_bundle(&member->boxes));
        index->members[index->count++] = member;
    }
    return true;
}

/* A bit for each of sixteen places that is not among the first `skipped`. */
INLINE unsigned places_after(ptrdiff_t skipped) {
    return ~0U << (skipped < 0 ? 0 : skipped > NF_BUNDLE ? NF_BUNDLE : skipped);
}

/* Lists the clusters after `cluster` whose boxes are near its own. The first `passed` members have
 * none after it, and only the next can have any before it. */
INLINE size_t find_candidates(const kind_index *index, size_t passed, size_t cluster, bounds box,
                              real limit) {
    if (passed == index->count)
        return 0;
    size_t members = 0;
    unsigned wanted = ~1U << passed % NF_BUNDLE;
    for (size_t group = passed / NF_BUNDLE; NF_BUNDLE * group < index->count; group++, wanted = ~0U)
        members += list_bits(near_boxes(&index->boxes[group], box, limit) & wanted,
                             (uint32_t)(NF_BUNDLE * group), 1, index->near_members + members);
    uint32_t *out = index->near_clusters;
    const local_bundle *member = index->members[passed];
    out += list_bits(near_boxes(&member->boxes, box, limit) &
                         places_after((ptrdiff_t)cluster + 1 - member->first),
                     member->first, PARTNER_STEP, out);
    for (const uint32_t *next = index->near_members, *end = next + members; next < end; next++) {
        member = index->members[*next];
        out += list_bits(near_boxes(&member->boxes, box, limit), member->first, PARTNER_STEP, out);
    }
    return (size_t)(out - index->near_clusters);
}

enum { MOST_GROUPS = MAX_ROW / 16 };

/* Sets a bit for each candidate that has a pair within a tier's limit, in groups of sixteen. It
 * reads up to three candidates past the last. */
INLINE void measure(const square *local, triple atoms, const uint32_t *candidates, size_t count,
                    const real limits[TIERS], uint16_t within[TIERS][MOST_GROUPS]) {
    wide least[MAX_ROW / 4 + 4];
    size_t fours = 0;
    for (; 4 * fours < count; fours++) {
        wide r2[4];
        UNROLLED for (size_t k = 0; k < 4; k++) r2[k] =
            squared_lengths(separations(atoms, cluster_of(local, candidates[4 * fours + k])));
        least[fours] = least_of_four(r2);
    }
    UNROLLED for (size_t k = 0; k < 3; k++) least[fours + k] = all_lanes(FAR);
    for (size_t group = 0; 16 * group < count; group++) {
        const size_t left = count - 16 * group;
        unsigned bits[TIERS] = {0};
        UNROLLED for (size_t k = 0; k < 16; k += LANES) {
            const wide nearest = least_across_quads(&least[4 * group + k / 4]);
            UNROLLED for (int tier = 0; tier < TIERS; tier++) bits[tier] |=
                bits_of(below(nearest, all_lanes(limits[tier]))) << k;
        }
        UNROLLED for (int tier = 0; tier < TIERS; tier++) within[tier][group] =
            (uint16_t)(bits[tier] & ~places_after((ptrdiff_t)left));
    }
}

/* Writes a row, unless it has no pair within the last limit, and returns its partners. Its own
 * cluster is one of them if any of `own_pairs` is within. */
INLINE size_t write_row(const square *local, size_t slot, unsigned own_pairs,
                        const uint32_t *candidates, size_t count, const real limits[TIERS],
                        uint32_t **out) {
    const triple atoms = row_atoms(local, slot);
    pair_row *row = (pair_row *)*out;
    size_t masked = 0;
    if (own_pairs) {
        const wide r2 = squared_lengths(separations(atoms, &local[slot / NF_CLUSTER]));
        masked =
            (bits_of(below(r2, all_lanes(limits[TIERS - 1]))) & mask_of_row(own_pairs, slot)) != 0;
    }
    row->slot = (uint32_t)slot;
    row->masked = (uint8_t)masked;
    row->words[0] = mask_of_row(OWN_PAIRS, slot);
    row->words[1] = (uint32_t)(slot / NF_CLUSTER * PARTNER_STEP);

    uint16_t within[TIERS][MOST_GROUPS];
    measure(local, atoms, candidates, count, limits, within);
    uint32_t *partners = row->words + masked;
    size_t kept = masked;
    UNROLLED for (int tier = 0; tier < TIERS; tier++) {
        for (size_t group = 0; 16 * group < count; group++)
            kept += select_bits(within[tier][group] & ~(tier ? within[tier - 1][group] : 0U),
                                candidates + 16 * group, partners + kept);
        row->counts[tier] = (uint8_t)kept;
    }
    *out = kept ? partners + kept : *out;
    return kept;
}

KERNEL bool search_section(const nf_block *block, const nf_span *span, const square *local,
                           const excluding *exclusions, const kind_index *shared,
                           const real limits[TIERS], nf_pair_section *section, nf_buffer *list) {
    enum { ROW_WORDS = sizeof(pair_row) / sizeof(uint32_t) + 2, MOST = MAX_ROW - 1 };
    const kind_index index = *shared;
    const bundle *bundles = (const bundle *)block->bundles.data + span->bundle;
    const bool same_kind = section->kinds[0] == section->kinds[1];
    section->both_ways = !exclusions && nf_is_pruned(section->interaction);
    const unsigned own_pairs = !same_kind || exclusions ? 0
                               : section->both_ways     ? OWN_PAIRS_BOTH_WAYS
                                                        : OWN_PAIRS;
    size_t passed = 0;
    size_t end = section->begin;
    size_t partners = 0;
    for (size_t c = 0; c < nf_clusters_of(span->count); c++) {
        const size_t cluster = span->cluster + c;
        while (passed < index.count &&
               index.members[passed]->first + index.members[passed]->count <= cluster + 1)
            passed++;
        size_t count =
            find_candidates(&index, passed, cluster, box_at(&bundles[c / NF_BUNDLE], c % NF_BUNDLE),
                            limits[TIERS - 1]);
        if (count == 0 && !same_kind)
            continue;
        const size_t words = exclusions ? 3 * count + 2 * ROW_WORDS : count;
        const size_t room = end + 16 + SQUARE_WIDES * (words + (count / MOST + 1) * ROW_WORDS);
        if (!nf_buffer_reserve(list, room * sizeof(uint32_t), end * sizeof(uint32_t)))
            return false;
        uint32_t *out = (uint32_t *)list->data + end;
        if (exclusions)
            partners += SQUARE_WIDES * write_exclusions(exclusions, cluster, same_kind,
                                                        index.near_clusters, &count, &out);
        memset(index.near_clusters + count, 0, 4 * sizeof *index.near_clusters);
        for (size_t slot = NF_CLUSTER * cluster; slot < NF_CLUSTER * (cluster + 1); slot += QUADS)
            for (size_t first = 0; first == 0 || first < count; first += MOST)
                partners +=
                    write_row(local, slot, first == 0 ? own_pairs : 0, index.near_clusters + first,
                              count - first < MOST ? count - first : MOST, limits, &out);
        end = (size_t)(out - (uint32_t *)list->data);
    }
    section->end = end;
    section->partners = partners / SQUARE_WIDES;
    return true;
}

/* A molecule consists of sites alone, or of particles alone. */
INLINE bool can_exclude(const nf_domain *domain, int a, int b) {
    const nf_kinds *kinds = &domain->kinds;
    if (a >= kinds->particle_count || b >= kinds->particle_count)
        return a >= kinds->particle_count && b >= kinds->particle_count;
    return domain->system->topology != NULL;
}

/* Adds the sections of the block's spans with the local clusters of one kind. */
KERNEL bool search_kind(const nf_pair_state *pairs, const nf_block *block, int kind,
                        nf_scratch *scratch) {
    nf_pair_block *lists = nf_pair_block_of(pairs, block);
    kind_index index;
    if (!index_kind(scratch, kind, &index))
        return false;
    NF_EACH_PACKED_SPAN (span, block) {
        const int between = pairs->interactions.between[span->kind][kind];
        if (between == NF_NO_INTERACTION || index.count == 0)
            continue;
        const size_t used = lists->section_count * sizeof(nf_pair_section);
        if (!nf_buffer_reserve(&lists->sections, used + sizeof(nf_pair_section), used))
            return false;
        nf_pair_section *section = (nf_pair_section *)lists->sections.data + lists->section_count;
        *section = (nf_pair_section){.kinds = {span->kind, kind},
                                     .interaction = &pairs->interactions.list[between],
                                     .begin = used ? section[-1].end : 0};
        real limits[TIERS];
        for (int tier = 0; tier < TIERS; tier++) {
            const double radius =
                nf_skin_radius(&pairs->domain->skin, span->kind, kind, tier_end(tier));
            limits[tier] = (real)(radius * radius);
        }
        const excluding exclusions = {pairs->domain,
                                      scratch->local.data,
                                      scratch->labelled.data,
                                      lists->families.data,
                                      kind >= pairs->domain->kinds.particle_count,
                                      block->clusters};
        if (!search_section(block, span, scratch->local.data,
                            can_exclude(pairs->domain, span->kind, kind) ? &exclusions : NULL,
                            &index, limits, section, &lists->list))
            return false;
        lists->section_count += section->end > section->begin;
    }
    return true;
}

KERNEL bool search(const nf_pair_state *pairs, nf_block *block, nf_scratch *scratch) {
    /* A liquid's row. Growing to it step by step would leave holes in the heap. */
    enum { USUAL_ROW_BYTES = 36 * sizeof(uint32_t) };
    nf_pair_block *lists = nf_pair_block_of(pairs, block);
    lists->section_count = 0;
    if (!nf_buffer_reserve(&lists->list, block->clusters * SQUARE_WIDES * USUAL_ROW_BYTES, 0))
        return false;
    if (nf_system_needs_labels(pairs->domain->system) && !read_labels(pairs, block, scratch))
        return false;
    for (int kind = 0; kind < pairs->domain->kinds.count; kind++)
        if (!search_kind(pairs, block, kind, scratch))
            return false;
    if (!nf_system_needs_labels(pairs->domain->system))
        trim_halo(lists, block, scratch);
    return reserve_near(lists);
}

#endif
