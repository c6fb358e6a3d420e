/* The second step of the sort: which atoms go into which block.
 *
 * Threads part each stretch of the old order into runs. Most atoms stay with their neighbours, so
 * there are few runs, and only the runs are then sorted by one thread. */
#include <string.h>

#include "md/domain/layout.h"
#include "md/domain/sort.h"

enum { KIND = 3, SLOT_BITS = 12, SLOTS = 1 << SLOT_BITS };
_Static_assert(SLOTS >= 2 * NF_MAX_STRETCH, "the table of a stretch's runs must stay half empty");

typedef struct parting {
    nf_domain *domain;
    struct where { /* in a thread's scratch */
        uint32_t thread, first, count;
    } * of_stretch;
} parting;

static inline bool same_key(const uint32_t a[4], const uint32_t b[4]) {
    return ((a[0] ^ b[0]) | (a[1] ^ b[1]) | (a[2] ^ b[2]) | (a[KIND] ^ b[KIND])) == 0;
}

/* The number of the run with this key, which is added if it is new. */
static inline size_t find_run(uint16_t slots[SLOTS], nf_sort_run *runs, size_t *count,
                              const uint32_t key[4]) {
    uint32_t slot = (key[0] * 1031 + key[1] * 167 + key[2] * 23 + key[KIND] * 2053) % SLOTS;
    for (; slots[slot]; slot = (slot + 1) % SLOTS)
        if (same_key(runs[slots[slot] - 1].key, key))
            return slots[slot] - 1U;
    runs[*count] = (nf_sort_run){.key = {key[0], key[1], key[2], key[KIND]}};
    slots[slot] = (uint16_t)++ * count;
    return *count - 1;
}

static void part_stretch(void *context, int stretch, int thread) {
    const parting *job = context;
    const nf_domain *domain = job->domain;
    const nf_atoms atoms = domain->atoms;
    const nf_cells grid = domain->grid;
    const int32_t(*cells)[3] = (const int32_t(*)[3])nf_sort_cells(domain);
    const size_t first = (size_t)stretch * nf_sort_stretch(domain);
    const size_t length = nf_sort_stretch_end(domain, stretch) - first;
    nf_scratch *found = &domain->scratch[thread];
    if (!nf_buffer_reserve(&found->work, (found->run_count + length) * sizeof(nf_sort_run),
                           found->run_count * sizeof(nf_sort_run)))
        return;
    nf_sort_run *runs = (nf_sort_run *)found->work.data + found->run_count;
    size_t count = 0;
    uint16_t slots[SLOTS] = {0};
    uint16_t run_of[NF_MAX_STRETCH];
    uint16_t rank[NF_MAX_STRETCH];
    uint32_t last[4] = {UINT32_MAX};
    size_t run = 0;
    for (size_t k = 0; k < length; k++) {
        uint32_t key[4];
#pragma GCC unroll 3
        for (int a = 0; a < 3; a++)
            key[a] = grid.axes[a].slab_of[cells[first + k][a]];
        key[KIND] = domain->kinds.of[atoms.body[first + k]][atoms.species[first + k]];
        if (!same_key(key, last)) {
            run = find_run(slots, runs, &count, key);
            memcpy(last, key, sizeof last);
        }
        run_of[k] = (uint16_t)run;
        rank[k] = (uint16_t)runs[run].count++;
    }
    for (size_t k = 0, next = first; k < count; next += runs[k++].count)
        runs[k].first = (uint32_t)next;
    for (size_t k = 0; k < length; k++)
        domain->order[runs[run_of[k]].first + rank[k]] = (uint32_t)(first + k);
    job->of_stretch[stretch] =
        (struct where){(uint32_t)thread, (uint32_t)found->run_count, (uint32_t)count};
    found->run_count += count;
}

/* A radix sort with one pass for each part of the key, which is linear however sparse the atoms. */
static nf_status sort_runs(nf_domain *domain, size_t count, nf_error *err) {
    nf_sort_run *to = NULL;
    NF_ALLOC(&domain->grid_arena, to, count, err);
    for (int part = KIND; part >= 0; part--) {
        const int values = part == KIND ? domain->kinds.count : domain->grid.axes[part].slabs;
        if (values == 1)
            continue;
        nf_sort_run *from = domain->runs;
        uint32_t *next = NULL;
        NF_ALLOC(&domain->grid_arena, next, (size_t)values + 1, err);
        for (size_t k = 0; k < count; k++)
            next[from[k].key[part] + 1]++;
        for (int value = 0; value < values; value++)
            next[value + 1] += next[value];
        for (size_t k = 0; k < count; k++)
            to[next[from[k].key[part]]++] = from[k];
        domain->runs = to;
        to = from;
    }
    return NF_OK;
}

static nf_status join_runs(const parting *job, size_t *count, nf_error *err) {
    nf_domain *domain = job->domain;
    const struct where *end = job->of_stretch + nf_sort_stretch_count(domain);
    for (const struct where *at = job->of_stretch; at < end; at++) {
        if (at->count == 0)
            return NF_OUT_OF_MEMORY(err);
        *count += at->count;
    }
    NF_ALLOC(&domain->grid_arena, domain->runs, *count, err);
    nf_sort_run *next = domain->runs;
    for (const struct where *at = job->of_stretch; at < end; next += at++->count)
        memcpy(next, (const nf_sort_run *)domain->scratch[at->thread].work.data + at->first,
               at->count * sizeof *next);
    return NF_OK;
}

static nf_block *add_block(nf_domain *domain, const nf_sort_run *run, size_t first) {
    if (!nf_sort_reserve_blocks(domain, domain->block_count + 1))
        return NULL;
    nf_block *block = &domain->blocks[domain->block_count++];
    for (int a = 0; a < 3; a++)
        block->slab[a] = (int)run->key[a];
    block->first = first;
    block->count = block->clusters = block->bundle_count = 0;
    block->span_count = block->site_span_count = 0;
    return block;
}

/* Takes the runs from `*run` on that share its key. */
static bool add_span(const nf_domain *domain, nf_block *block, size_t *run, size_t run_count) {
    const size_t used = (size_t)block->span_count * sizeof(nf_span);
    if (!nf_buffer_reserve(&block->spans, used + sizeof(nf_span), used))
        return false;
    const uint32_t *key = domain->runs[*run].key;
    nf_span span = {.kind = (int)key[KIND],
                    .first = block->first + block->count,
                    .rank_offset = domain->first_particle,
                    .cluster = block->clusters,
                    .bundle = block->bundle_count,
                    .run = *run};
    for (; *run < run_count && memcmp(domain->runs[*run].key, key, 4 * sizeof *key) == 0; ++*run)
        span.count += domain->runs[*run].count;
    span.run_count = *run - span.run;
    ((nf_span *)block->spans.data)[block->span_count++] = span;
    block->count += span.count;
    block->clusters += nf_clusters_of(span.count);
    block->bundle_count += nf_bundles_of(nf_clusters_of(span.count));
    return true;
}

static nf_status add_blocks(nf_domain *domain, size_t run_count, nf_error *err) {
    domain->block_count = 0;
    if (!nf_sort_reserve_blocks(domain, 0))
        return NF_OUT_OF_MEMORY(err);
    nf_block *block = NULL;
    for (size_t run = 0; run < run_count;) {
        const nf_sort_run *next = &domain->runs[run];
        if (!block || memcmp(next->key, next[-1].key, 3 * sizeof *next->key) != 0)
            block = add_block(domain, next, block ? block->first + block->count : 0);
        if (!block || !add_span(domain, block, &run, run_count))
            return NF_OUT_OF_MEMORY(err);
    }
    if (!domain->layout)
        domain->total_blocks = domain->block_count;
    return NF_OK;
}

nf_status nf_sort_make_blocks(nf_domain *domain, nf_error *err) {
    parting job = {.domain = domain};
    NF_ALLOC(&domain->grid_arena, job.of_stretch, (size_t)nf_sort_stretch_count(domain), err);
    for (int t = 0; t < domain->scratch_count; t++)
        domain->scratch[t].run_count = 0;
    nf_team_run(domain->team, nf_sort_stretch_count(domain), part_stretch, &job);
    size_t count = 0;
    NF_TRY(join_runs(&job, &count, err));
    NF_TRY(sort_runs(domain, count, err));
    if (domain->layout) {
        NF_TRY(nf_layout_plan(domain, count, err));
        NF_TRY(nf_migrate(domain, &count, err));
        NF_TRY(sort_runs(domain, count, err));
    }
    return add_blocks(domain, count, err);
}
