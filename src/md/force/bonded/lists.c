#include "md/force/bonded/lists.h"

#include <string.h>

#include "md/model/topology_graph.h"

/* Counts the pairs, and stores them too once there is an array. The scaled pairs are in the order
 * in which this meets them. */
static size_t find_pairs(const nf_system *system, nf_excluded_pair *pairs) {
    const nf_topology *topology = system->topology;
    const double *charge = system->ewald.cutoff > 0 ? system->atom_charge : NULL;
    size_t count = 0;
    size_t next = 0;
    for (uint32_t i = 0; i < system->atom_count; i++)
        for (size_t k = topology->starts[i]; k < topology->starts[i + 1]; k++) {
            const uint32_t j = topology->excluded[k];
            nf_excluded_pair pair = {
                {{i, j}, 0, 0},
                charge ? nf_coulomb_constant(system->units) * charge[i] * charge[j] : 0};
            if (next < topology->scaled_count && topology->scaled[next].atoms[0] == i &&
                topology->scaled[next].atoms[1] == j)
                pair.scaled = topology->scaled[next++];
            if (j < i || (pair.charges == 0 && pair.scaled.pair_scale == 0))
                continue;
            if (pairs)
                pairs[count] = pair;
            count++;
        }
    return count;
}

/* With room for the terms that span blocks, and for the lists to grow. */
double nf_bonded_lists_memory(const nf_system *system) {
    if (!system->topology)
        return 0;
    const double pairs = (double)find_pairs(system, NULL);
    const double items = (double)system->topology->term_count + pairs;
    return pairs * sizeof(nf_excluded_pair) + (double)system->atom_count * sizeof(size_t) +
           items * (4 * sizeof(uint32_t) + 2 * sizeof(nf_listed_term));
}

typedef struct item {
    int list, atom_count;
    uint32_t type;
    const uint32_t *atoms;
} item;

static item item_at(const nf_bonded_lists *lists, size_t number) {
    const nf_topology *topology = lists->topology;
    if (number >= topology->term_count) {
        const size_t pair = number - topology->term_count;
        return (item){NF_EXCLUDED_LIST, 2, (uint32_t)pair, lists->pairs[pair].scaled.atoms};
    }
    const nf_bonded_term *term = &topology->terms[number];
    return (item){(int)topology->types[term->type].model, nf_term_atom_count(topology, number),
                  term->type, term->atoms};
}

nf_status nf_bonded_lists_init(nf_bonded_lists *lists, const nf_domain *domain, nf_arena *arena,
                               nf_error *err) {
    const nf_system *system = domain->system;
    *lists = (nf_bonded_lists){
        .domain = domain, .topology = system->topology, .pair_count = find_pairs(system, NULL)};
    const size_t items = lists->topology->term_count + lists->pair_count;
    if (items > UINT32_MAX)
        return NF_FAIL(err, NF_ERROR_INPUT, "%zu bonded terms and excluded pairs are too many",
                       items);
    NF_ALLOC(arena, lists->pairs, lists->pair_count, err);
    (void)find_pairs(system, lists->pairs);
    /* Counts are kept two places up, so that filling leaves each start in its own. */
    NF_ALLOC(arena, lists->starts, system->atom_count + 2, err);
    for (size_t number = 0; number < items; number++) {
        const item found = item_at(lists, number);
        for (int k = 0; k < found.atom_count; k++)
            lists->starts[found.atoms[k] + 2]++;
    }
    for (size_t i = 0; i < system->atom_count; i++)
        lists->starts[i + 2] += lists->starts[i + 1];
    NF_ALLOC(arena, lists->items, lists->starts[system->atom_count + 1], err);
    for (size_t number = 0; number < items; number++) {
        const item found = item_at(lists, number);
        for (int k = 0; k < found.atom_count; k++)
            lists->items[lists->starts[found.atoms[k] + 1]++] = (uint32_t)number;
    }
    return NF_OK;
}

void nf_bonded_lists_free(void *state) {
    nf_bonded_lists *lists = state;
    for (size_t b = 0; b < lists->block_capacity; b++)
        for (int list = 0; list < NF_BONDED_LISTS; list++)
            nf_buffer_free(&((nf_bonded_block *)lists->blocks.data)[b].lists[list]);
    nf_buffer_free(&lists->blocks);
}

bool nf_bonded_lists_reserve(void *state) {
    nf_bonded_lists *lists = state;
    const size_t had = lists->block_capacity * sizeof(nf_bonded_block);
    const size_t wanted = lists->domain->block_count * sizeof(nf_bonded_block);
    if (wanted <= had)
        return true;
    if (!nf_buffer_reserve(&lists->blocks, wanted, had))
        return false;
    memset((char *)lists->blocks.data + had, 0, wanted - had);
    lists->block_capacity = lists->domain->block_count;
    return true;
}

static uint32_t slot_of(const nf_block *block, size_t index) {
    NF_EACH_SPAN (span, block)
        if (index - span->first < span->count)
            return (uint32_t)(NF_CLUSTER_REALS * span->cluster + 4 * (index - span->first));
    return NF_OTHER_BLOCK;
}

/* Of a term's atoms in the block, the first lists it. */
static bool list_item(const nf_bonded_lists *lists, const nf_block *block, size_t index,
                      item found) {
    nf_listed_term term = {.type = found.type};
    bool reached = false;
    for (int k = 0; k < found.atom_count; k++) {
        term.index[k] = lists->domain->index_of[found.atoms[k]];
        term.slot[k] = slot_of(block, term.index[k]);
        reached = reached || term.index[k] == index;
        if (!reached && term.slot[k] != NF_OTHER_BLOCK)
            return true;
    }
    nf_bonded_block *own = nf_bonded_block_of(lists, block);
    const size_t used = own->counts[found.list] * sizeof term;
    if (!nf_buffer_reserve(&own->lists[found.list], used + sizeof term, used))
        return false;
    ((nf_listed_term *)own->lists[found.list].data)[own->counts[found.list]++] = term;
    return true;
}

bool nf_bonded_lists_make(void *state, nf_block *block, nf_scratch *scratch) {
    (void)scratch;
    const nf_bonded_lists *lists = state;
    nf_bonded_block *own = nf_bonded_block_of(lists, block);
    memset(own->counts, 0, sizeof own->counts);
    own->broken = NULL;
    for (size_t index = block->first; index < block->first + block->count; index++) {
        const size_t *starts = &lists->starts[lists->domain->atoms.id[index]];
        for (size_t k = starts[0]; k < starts[1]; k++)
            if (!list_item(lists, block, index, item_at(lists, lists->items[k])))
                return false;
    }
    return true;
}
