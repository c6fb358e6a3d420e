/* The pair search.
 *
 * For each column of cells, the atoms of the five columns that it pairs with are merged into one
 * array in order of z. An atom's candidates are then a single window of that array, which is read
 * with whole vectors and no masks: whatever lies past the window fails the distance test. */
#ifndef NF_MD_FORCE_BODY_SEARCH_H
#define NF_MD_FORCE_BODY_SEARCH_H

#include <string.h>

#include "md/force/body/vectors.h"
#include "md/force/sort.h"

/* Distances are taken in single precision, so the list radius is widened by their error. */
#define RADIUS_MARGIN 1.00001
/* Its square is still finite. */
#define FAR_AWAY 1e18F

enum { BELOW, OWN, ABOVE, LAYERS }; /* along z: the halo on either side of the block's own cells */

typedef struct candidate {
    float x, y, z;
    uint16_t index, z_cell;
} candidate;

typedef struct searcher {
    const nf_forces *forces;
    const nf_block *block;
    int groups;
    const candidate *sorted; /* the local atoms by column, group and layer */
    const uint32_t *starts;
    float *x, *y, *z; /* the merged columns */
    uint16_t *index;
    uint16_t *slot; /* where each of `sorted` went in them */
    uint32_t window[NF_MAX_LOCAL_Z_CELLS + 2];
} searcher;

typedef struct run {
    uint32_t first, end;
} run;

INLINE size_t bucket_of(const searcher *s, int x, int y, int group, int layer) {
    const int bucket = ((x * (s->block->cells[1] + 2) + y) * s->groups + group) * LAYERS + layer;
    return (size_t)bucket;
}

INLINE run run_of(const searcher *s, int x, int y, int group, int first_layer, int last_layer) {
    return (run){s->starts[bucket_of(s, x, y, group, first_layer)],
                 s->starts[bucket_of(s, x, y, group, last_layer) + 1]};
}

KERNEL bool sort_candidates(searcher *s, nf_scratch *scratch) {
    const nf_block *block = s->block;
    const size_t count = nf_block_local_count(block);
    const size_t buckets = bucket_of(s, block->cells[0] + 1, 0, 0, 0);
    const size_t room = count + SEARCH_LANES;
    if (!nf_buffer_reserve(&scratch->local, (count + NF_QUAD) * sizeof(quad), 0) ||
        !nf_buffer_reserve(&scratch->keys, count * sizeof(uint16_t), 0) ||
        !nf_buffer_reserve(&scratch->counts, (buckets + 2) * sizeof(uint32_t), 0) ||
        !nf_buffer_reserve(&scratch->sorted, count * sizeof(candidate), 0) ||
        !nf_buffer_reserve(&scratch->merged, room * (3 * sizeof(float) + 2 * sizeof(uint16_t)), 0))
        return false;
    s->x = scratch->merged.data;
    s->y = s->x + room;
    s->z = s->y + room;
    s->index = (uint16_t *)(s->z + room);
    s->slot = s->index + room;

    const quad *local = load_positions(s->forces, block, scratch);
    const nf_place *places = scratch->places.data;
    const int top = NF_Z_REACH + block->cells[2];
    uint16_t *keys = scratch->keys.data;
    uint32_t *starts = memset(scratch->counts.data, 0, (buckets + 2) * sizeof *starts);
    uint32_t *next = starts + 1; /* once filled, each bucket's end is the next one's start */
    for (size_t k = 0; k < count; k++) {
        const nf_place p = places[k];
        const int layer = (p.cell[2] >= NF_Z_REACH) + (p.cell[2] >= top);
        keys[k] = (uint16_t)bucket_of(s, p.cell[0], p.cell[1], p.group, layer);
        next[keys[k]]++;
    }
    nf_sort_offsets(next, buckets);
    candidate *sorted = scratch->sorted.data;
    for (size_t k = 0; k < count; k++)
        sorted[next[keys[k]]++] =
            (candidate){(float)local[k][0], (float)local[k][1], (float)local[k][2],
                        (uint16_t)(NF_INDEX_SCALE * k), places[k].cell[2]};
    s->sorted = sorted;
    s->starts = starts;
    return true;
}

/* Merges the atoms that this column's `group` has this interaction with, and returns how many. In
 * the column itself, lower groups and the block below have already listed their pairs with it. */
KERNEL size_t merge_columns(searcher *s, int x, int y, int group, int interaction) {
    run runs[5 * NF_MAX_KINDS];
    int run_count = 0;
    for (int other = 0; other < s->groups; other++) {
        if (s->forces->interactions.between[group][other] != interaction)
            continue;
        runs[run_count++] = run_of(s, x, y, other, other >= group ? OWN : ABOVE, ABOVE);
        runs[run_count++] = run_of(s, x, y + 1, other, BELOW, ABOVE);
        for (int dy = -1; dy <= 1; dy++)
            runs[run_count++] = run_of(s, x + 1, y + dy, other, BELOW, ABOVE);
    }
    const candidate *sorted = s->sorted;
    uint32_t *next = (uint32_t *)memset(s->window, 0, sizeof s->window) + 1;
    for (int r = 0; r < run_count; r++)
        for (uint32_t k = runs[r].first; k < runs[r].end; k++)
            next[sorted[k].z_cell]++;
    nf_sort_offsets(next, NF_MAX_LOCAL_Z_CELLS);

    const searcher out = *s;
    for (int r = 0; r < run_count; r++) {
        for (uint32_t k = runs[r].first; k < runs[r].end; k++) {
            const candidate c = sorted[k];
            const uint32_t slot = next[c.z_cell]++;
            out.x[slot] = c.x;
            out.y[slot] = c.y;
            out.z[slot] = c.z;
            out.index[slot] = c.index;
            out.slot[k] = (uint16_t)slot;
        }
    }
    const size_t count = next[NF_MAX_LOCAL_Z_CELLS];
    for (size_t k = count; k < count + SEARCH_LANES; k++) {
        out.x[k] = out.y[k] = out.z[k] = FAR_AWAY;
        out.index[k] = 0;
    }
    return count;
}

INLINE bool reserve_quads(nf_pair_list *list, size_t used, size_t wanted) {
    const size_t size = sizeof(uint16_t);
    return (NF_QUAD * wanted * size <= list->j.capacity && wanted * size <= list->i.capacity) ||
           (nf_buffer_reserve(&list->j, NF_QUAD * wanted * size, NF_QUAD * used * size) &&
            nf_buffer_reserve(&list->i, wanted * size, used * size));
}

/* Lists the partners of the atoms in `own`. If those are candidates themselves, each is taken out
 * as its turn comes, so that no pair is listed twice. */
KERNEL bool list_partners(const searcher *s, run own, bool among_candidates, nf_pair_list *list) {
    typedef uint16_t eight __attribute__((vector_size(16), aligned(2), may_alias));
    const double radius = RADIUS_MARGIN * (s->forces->interactions.cutoff + s->forces->skin);
    const float limit = (float)(radius * radius);
    const nf_packing *packing = &s->forces->packing;
    const uint16_t dummy = (uint16_t)(NF_INDEX_SCALE * nf_block_local_count(s->block));
    /* Distinct dummies, or each one's sum would wait for the last. */
    const eight padding = dummy + NF_INDEX_SCALE * (eight){0, 1, 2, 3};
    float *x = s->x;
    const float *y = s->y;
    const float *z = s->z;
    const uint16_t *index = s->index;
    size_t quads = list->quads;
    for (uint32_t k = own.first; k < own.end; k++) {
        const candidate c = s->sorted[k];
        const size_t first = s->window[c.z_cell - NF_Z_REACH];
        const size_t end = s->window[c.z_cell + NF_Z_REACH + 1];
        if (!reserve_quads(list, quads, quads + (end - first) / NF_QUAD + 16))
            return false;
        if (among_candidates)
            x[s->slot[k]] = FAR_AWAY;
        uint16_t *j = (uint16_t *)list->j.data + NF_QUAD * quads;
        size_t found = 0;
        for (size_t m = first; m < end; m += SEARCH_LANES) {
            const search_floats dx = c.x - *(const search_floats *)(x + m);
            const search_floats dy = c.y - *(const search_floats *)(y + m);
            const search_floats dz = c.z - *(const search_floats *)(z + m);
            found += keep_below(packing, dx * dx + dy * dy + dz * dz, limit, index + m, j + found);
        }
        *(eight *)(j + found) = padding;
        uint16_t *i = (uint16_t *)list->i.data;
        const size_t total = quads + (found + NF_QUAD - 1) / NF_QUAD;
        do { /* sixteen at a time, which is nearly always once */
            *(eight *)(i + quads) = *(eight *)(i + quads + 8) = c.index + (eight){0};
            quads += 16;
        } while (quads < total);
        quads = total;
    }
    list->quads = quads;
    return true;
}

KERNEL bool search_column(searcher *s, int x, int y, int group, nf_pair_list *lists) {
    const int16_t *row = s->forces->interactions.between[group];
    const run own = run_of(s, x, y, group, OWN, OWN);
    for (int other = 0; own.first < own.end && other < s->groups; other++) {
        bool is_new = row[other] != NF_NO_INTERACTION;
        for (int earlier = 0; earlier < other; earlier++)
            is_new = is_new && row[earlier] != row[other];
        if (is_new && merge_columns(s, x, y, group, row[other]) > 0 &&
            !list_partners(s, own, row[group] == row[other], &lists[row[other]]))
            return false;
    }
    return true;
}

KERNEL bool search(const nf_forces *forces, nf_block *block, nf_scratch *scratch) {
    searcher s = {.forces = forces, .block = block, .groups = forces->interactions.group_count};
    if (!sort_candidates(&s, scratch))
        return false;
    for (int k = 0; k < forces->interactions.count; k++)
        block->lists[k].quads = 0;
    for (int x = 0; x < block->cells[0]; x++)
        for (int y = 1; y <= block->cells[1]; y++)
            for (int group = 0; group < s.groups; group++)
                if (!search_column(&s, x, y, group, block->lists))
                    return false;
    return true;
}

#endif
