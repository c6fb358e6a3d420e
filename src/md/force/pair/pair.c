#include "md/force/pair/pair.h"

#include <math.h>

#include "md/force/pair/showing.h"

/* The times of a list's parts, in those of the Lennard-Jones forces of one partner cluster. */
static const double SEARCH_PER_PARTNER = 1, SEARCH_PER_ATOM = 20, COPY_PER_CLUSTER = 2;
static const double TABLE_PER_PARTNER = 2.5, EMBEDDED_PER_PARTNER = 4, COULOMB_PER_PARTNER = 1.4;

/* The share of a pruned list's work that a wider skin leaves as it is. */
static const double SPARED_BY_PRUNING = 0.65;

/* Past this, what embedded atoms keep outgrows the caches, and would burden the memory bus. */
enum { MOST_KEEPING_ATOMS = 1 << 16 };

/* The lists are longest for the narrowest registers, where each atom has its own row. */
static double memory(const nf_system *system) {
    const nf_domain_guess guess = nf_domain_guess_of(system);
    const double atoms = guess.atoms;
    const double reached =
        guess.spacing > 0 ? 2 * M_PI / 3 * pow(guess.radius / guess.spacing + 0.7, 3) : 0;
    const double partners = fmin(reached, 14 * atoms) / NF_CLUSTER;
    const double list = (partners + 7) * sizeof(uint32_t);
    double embedding = 0;
    for (int s = 0; s < system->species_count; s++)
        if (system->potential.embedding[s].form != NF_EMBED_NONE)
            embedding =
                sizeof(double) *
                (1 + guess.local_ratio + (atoms <= MOST_KEEPING_ATOMS ? NF_CLUSTER * partners : 0));
    return sizeof(nf_pair_state) + atoms * (1.25 * list + embedding);
}

static nf_status create(nf_term_setting setting, nf_arena *arena, nf_term_instance *instance,
                        nf_error *err) {
    nf_domain *domain = setting.domain;
    nf_pair_state *pairs = NULL;
    NF_ALLOC(arena, pairs, 1, err);
    pairs->domain = domain;
    pairs->kernels = setting.pair_kernels;
    nf_interactions *interactions = &pairs->interactions;
    NF_TRY(nf_interactions_build(domain->system, &domain->kinds, setting.frozen, arena,
                                 interactions, err));
    if (interactions->count == 0)
        return NF_OK;
    if (interactions->embedded)
        NF_ALLOC(arena, pairs->embedding_energy, domain->particle_count, err);
    pairs->keeping = interactions->embedded && !interactions->mixed_grids &&
                     domain->particle_count <= MOST_KEEPING_ATOMS;
    for (int a = 0; a < domain->kinds.count; a++) {
        for (int b = 0; b < domain->kinds.count; b++) {
            if (interactions->between[a][b] == NF_NO_INTERACTION)
                continue;
            const nf_interaction *between = &interactions->list[interactions->between[a][b]];
            const double coulomb = between->charged ? domain->system->ewald.cutoff : 0;
            nf_skin_require(&domain->skin, a, b, fmax(between->pair->cutoff, coulomb),
                            between->atom_size);
        }
    }
    if (domain->system->atom_charge)
        nf_coulomb_fit(&domain->system->ewald, pairs->kernels->table_lanes, &pairs->coulomb);
    *instance = (nf_term_instance){pairs, pairs->embedding_energy};
    return NF_OK;
}

static void destroy(void *state) {
    nf_pair_state *pairs = state;
    nf_pair_block *blocks = pairs->blocks.data;
    for (size_t b = 0; b < pairs->block_count; b++) {
        nf_buffer_free(&blocks[b].list);
        nf_buffer_free(&blocks[b].sections);
        nf_buffer_free(&blocks[b].near);
        nf_buffer_free(&blocks[b].density);
        nf_buffer_free(&blocks[b].kept);
        nf_buffer_free(&blocks[b].charges);
        nf_buffer_free(&blocks[b].families);
    }
    nf_buffer_free(&pairs->blocks);
}

static bool reserve(void *state) {
    nf_pair_state *pairs = state;
    const size_t size = sizeof(nf_pair_block);
    if (!nf_buffer_reserve(&pairs->blocks, pairs->domain->block_count * size,
                           pairs->block_count * size))
        return false;
    nf_pair_block *blocks = pairs->blocks.data;
    for (; pairs->block_count < pairs->domain->block_count; pairs->block_count++)
        blocks[pairs->block_count] = (nf_pair_block){0};
    return true;
}

static bool list(void *state, nf_block *block, nf_scratch *scratch) {
    const nf_pair_state *pairs = state;
    return pairs->kernels->search(pairs, block, scratch) &&
           (!pairs->interactions.embedded || pairs->kernels->reserve_embedding(pairs, block));
}

static double cost_per_partner(const nf_interaction *interaction) {
    const double costs[] = {[NF_PAIR_NONE] = 0,
                            [NF_PAIR_LJ] = 1,
                            [NF_PAIR_TABLE] = TABLE_PER_PARTNER,
                            [NF_PAIR_EAM] = EMBEDDED_PER_PARTNER};
    return costs[interaction->pair->model] + (interaction->charged ? COULOMB_PER_PARTNER : 0);
}

static nf_block_cost cost(const void *state, const nf_block *block) {
    const double atoms = (double)block->count;
    nf_block_cost sum = {SEARCH_PER_ATOM * atoms, COPY_PER_CLUSTER * (double)block->halo_clusters,
                         0};
    EACH_SECTION (section, nf_pair_block_of(state, block)) {
        sum.list += SEARCH_PER_PARTNER * (double)section->partners;
        sum.forces += (double)section->partners * cost_per_partner(section->interaction);
        if (nf_is_pruned(section->interaction))
            sum.spared += SPARED_BY_PRUNING * (double)section->partners;
    }
    return sum;
}

static void *densities_of(void *state, const nf_block *block) {
    return nf_pair_block_of(state, block)->density.data;
}

static void prepare(void *state) {
    nf_pair_state *pairs = state;
    if (!pairs->interactions.embedded)
        return;
    const nf_halo_sums densities = {densities_of, NF_CLUSTER * pairs->domain->kernels->real_size};
    nf_domain_each_halo(pairs->domain, pairs->kernels->add_densities, pairs, densities);
    nf_domain_each_block(pairs->domain, pairs->kernels->embed, pairs);
}

static void add_forces(void *state, nf_block *block, nf_scratch *scratch) {
    const nf_pair_state *pairs = state;
    pairs->kernels->add_forces(pairs, block, scratch);
}

static void observe(void *state, const nf_block *block, nf_scratch *scratch,
                    nf_force_observer *observer) {
    const nf_pair_state *pairs = state;
    const nf_domain *domain = pairs->domain;
    nf_pair_relay relay = {domain, scratch->labelled.data, observer};
    nf_pair_visitor visitor = observer->visitor;
    if (domain->system->atom_charge) {
        visitor = (nf_pair_visitor){.visit = nf_relay_to_tensor, .context = &relay};
    } else if (domain->atoms.spin && visitor.visit) {
        nf_labels_of_local(block, scratch->labelled.data);
        visitor.visit = nf_relay_between_centres;
        visitor.context = &relay;
        visitor.lines = NULL;
    }
    pairs->kernels->observe(pairs, block, scratch, visitor.context == &relay, visitor, observer);
}

const nf_term nf_pair_term = {.memory = memory,
                              .create = create,
                              .destroy = destroy,
                              .reserve = reserve,
                              .list = list,
                              .cost = cost,
                              .prepare = prepare,
                              .add_forces = add_forces,
                              .sets_forces = true,
                              .observe = observe};
