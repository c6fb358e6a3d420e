/* Making the blocks anew: the sort, then each block's clusters, and then its halo and lists. */
#include <string.h>

#include "md/domain/labels.h"
#include "md/domain/layout.h"
#include "md/domain/sort.h"

typedef struct rebuilding {
    nf_domain *domain;
    nf_lister lister;
} rebuilding;

static bool reserve_clusters(nf_block *block, size_t real) {
    /* A kernel may read a whole register from the last cluster's last row. */
    const size_t bytes = (block->clusters + 1) * NF_CLUSTER_REALS * real;
    return nf_buffer_reserve(&block->packed, bytes, 0) &&
           nf_buffer_reserve(&block->reference, bytes, 0) &&
           nf_buffer_reserve(&block->moved, block->clusters * sizeof(float), 0) &&
           nf_buffer_reserve(&block->bundles, block->bundle_count * 6 * NF_BUNDLE * real, 0);
}

static void fill_block(void *context, nf_block *block, int task, nf_scratch *scratch) {
    (void)task;
    const nf_domain *domain = context;
    if (nf_sort_into_clusters(domain, block, &scratch->work) &&
        reserve_clusters(block, domain->kernels->real_size) &&
        (!nf_system_needs_labels(domain->system) || nf_labels_make(domain, block)))
        domain->kernels->pack_anew(domain, block);
    else
        scratch->out_of_memory = true;
}

/* The block on a side, or for a `sign` of -1 on the opposite one. */
static const nf_block *neighbour(const nf_domain *domain, const nf_block *block, int side, int sign,
                                 int turns[3]) {
    int slab[3];
    return nf_sort_slabs_beside(domain, block, side, sign, slab, turns)
               ? nf_sort_find_block(domain, slab)
               : NULL;
}

static bool reserve_local_arrays(const nf_domain *domain, size_t clusters, nf_scratch *scratch) {
    const nf_domain_kernels *kernels = domain->kernels;
    return nf_buffer_reserve(&scratch->local,
                             (clusters + 1) * NF_CLUSTER_REALS * kernels->real_size, 0) &&
           nf_buffer_reserve_zeros(&scratch->partner_sums, clusters * 3 * kernels->register_size) &&
           nf_buffer_reserve(&scratch->observed, (clusters + 1) * kernels->observed_size, 0) &&
           nf_buffer_reserve(&scratch->work, clusters * sizeof(uint32_t), 0) &&
           (!nf_system_needs_labels(domain->system) ||
            nf_buffer_reserve(&scratch->labelled, clusters * sizeof(nf_labelled), 0));
}

void nf_block_trim_halo(nf_block *block, uint32_t *numbers) {
    uint32_t *halo = block->halo.data;
    for (size_t c = 0; c < block->clusters; c++)
        *numbers++ = (uint32_t)c;
    size_t kept = 0;
    for (nf_side *side = block->sides; side < block->sides + NF_SIDES; side++) {
        const size_t first = kept;
        for (size_t k = side->first; k < side->first + side->count; k++) {
            const uint32_t used = numbers[k];
            numbers[k] = (uint32_t)(block->clusters + kept);
            halo[kept] = halo[k];
            kept += used;
        }
        side->first = first;
        side->count = kept - first;
    }
    block->halo_clusters = kept;
}

static bool list_block(const rebuilding *job, nf_block *block, nf_scratch *scratch) {
    const nf_domain *domain = job->domain;
    for (int s = 0; s < NF_SIDES; s++) {
        nf_side *side = &block->sides[s];
        int unused[3];
        side->taker = neighbour(domain, block, s, -1, unused);
        side->source = neighbour(domain, block, s, 1, side->turns);
        if (side->source)
            nf_domain_place_side(domain, block, side);
    }
    if (!domain->kernels->find_halo(domain, block, scratch))
        return false;
    const size_t clusters = nf_block_local_clusters(block);
    if (!reserve_local_arrays(domain, clusters, scratch) ||
        !nf_buffer_reserve(&block->force, clusters * NF_CLUSTER_REALS * domain->kernels->real_size,
                           0))
        return false;
    domain->kernels->load_positions(domain, block, scratch);
    if (!job->lister.list(job->lister.context, block, scratch))
        return false;
    block->work = job->lister.work(job->lister.context, block);
    return true;
}

static void try_to_list(void *context, nf_block *block, int task, nf_scratch *scratch) {
    (void)task;
    if (!list_block(context, block, scratch))
        scratch->out_of_memory = true;
}

static nf_status check_memory(const nf_domain *domain, nf_error *err) {
    for (int t = 0; t < domain->scratch_count; t++)
        if (domain->scratch[t].out_of_memory)
            return NF_OUT_OF_MEMORY(err);
    return NF_OK;
}

/* Any thread may get any block, so each needs room for the largest. */
static nf_status make_room(nf_domain *domain, nf_error *err) {
    size_t most = 0;
    for (size_t b = 0; b < domain->block_count; b++)
        if (nf_block_local_clusters(&domain->blocks[b]) > most)
            most = nf_block_local_clusters(&domain->blocks[b]);
    for (int t = 0; t < nf_team_size(domain->team); t++)
        if (!reserve_local_arrays(domain, most, &domain->scratch[t]))
            return NF_OUT_OF_MEMORY(err);
    return NF_OK;
}

nf_status nf_domain_rebuild(nf_domain *domain, nf_lister lister, nf_error *err) {
    const bool first = !domain->blocks;
    domain->listed = domain->deformation;
    memset(domain->travel.total, 0, sizeof domain->travel.total);
    NF_TRY(nf_sort_lay_grid(domain, err));
    NF_TRY(nf_sort_make_blocks(domain, err));
    if (first)
        nf_team_limit(domain->team, nf_domain_task_count(domain));
    const nf_atoms room = domain->unsorted;
    domain->unsorted = domain->atoms;
    domain->atoms = room;
    domain->atoms.count = 0;
    for (size_t b = 0; b < domain->block_count; b++)
        domain->atoms.count += domain->blocks[b].count;
    nf_domain_each_block(domain, fill_block, domain);
    NF_TRY(check_memory(domain, err));
    if (domain->layout) {
        nf_migrate_tidy_up(domain);
        NF_TRY(nf_ghosts_make(domain, err));
    }
    if (!lister.reserve(lister.context))
        return NF_OUT_OF_MEMORY(err);
    nf_domain_each_block(domain, try_to_list, &(rebuilding){domain, lister});
    NF_TRY(check_memory(domain, err));
    if (domain->layout)
        NF_TRY(nf_ghosts_order(domain, err));
    return make_room(domain, err);
}
