/* The electron density at each embedded atom, and its embedding energy. The energy's slope F' goes
 * into the clusters' fourth row. */
#ifndef NF_MD_FORCE_PAIR_KERNEL_EMBEDDING_H
#define NF_MD_FORCE_PAIR_KERNEL_EMBEDDING_H

#include "md/force/pair/kernel/kept.h"

KERNEL bool reserve_embedding(const nf_pair_state *pairs, const nf_block *block) {
    nf_pair_block *lists = nf_pair_block_of(pairs, block);
    size_t bytes = 0;
    EACH_SECTION (section, lists)
        if (pairs->keeping && section->interaction->pair->model == NF_PAIR_EAM)
            bytes += kept_bytes(section);
    return nf_buffer_reserve(&lists->kept, bytes, 0) &&
           nf_buffer_reserve(&lists->density, nf_block_local_clusters(block) * sizeof(quad), 0);
}

INLINE void look_up(const nf_lookup_table *table, const chunk *c, const table_places *places,
                    pair_values *restrict values) {
    const real *coefficients = table->coefficients;
    for (size_t w = 0, wides = c->wides; w < wides; w++)
        values->wides[w] = cubic_value(load_cubics(coefficients, places, w));
}

/* As keep_chunk, but it keeps nothing. */
INLINE void find_densities(chunk *c, const nf_interaction *interaction, table_places *places) {
    locate(&interaction->density_at_i, c, places);
    look_up(&interaction->density_at_i, c, places, &c->of_i);
    if (has_one_density(interaction))
        return;
    if (!nf_same_grid(&interaction->density_at_i, &interaction->density_at_j))
        locate(&interaction->density_at_j, c, places);
    look_up(&interaction->density_at_j, c, places, &c->of_j);
}

/* `at_j` is NULL if both atoms of a pair get the same. */
INLINE void spread_densities(const chunk *c, const real *at_i, const real *at_j, wide *sums,
                             real *density) {
    const uint16_t *inside = c->inside;
    size_t at = 0;
    for (const pair_row *row = c->begin, *end = c->end; row < end; row = next_row(row)) {
        const uint32_t *partners = partners_of(row);
        wide on_row = {0};
        for (size_t k = 0, count = *inside++; k < count; k++) {
            const unsigned bits = *inside++;
            const wide given = unpack(bits, at_i + at);
            on_row += given;
            *OF_PARTNER(wide, sums, partners[k]) += at_j ? unpack(bits, at_j + at) : given;
            at += packed_count(bits);
        }
        on_row = sum_within_quads(on_row, on_row, on_row);
        UNROLLED for (int q = 0; q < QUADS; q++) density[row->slot + (size_t)q] += on_row[4 * q];
    }
}

/* `kept` is NULL if nothing is kept. Returns the place for the next section's. */
KERNEL __attribute__((noinline)) kept_chunk *
add_section_densities(section_view view, kept_chunk *kept, wide *sums, real *density) {
    const nf_interaction *interaction = view.interaction;
    chunk c;
    table_places places;
    for (c.end = view.begin; c.end < view.end; kept = kept ? next_kept(kept) : NULL) {
        if (kept)
            fetch_ahead(kept, plane_count(interaction) * CHUNK_PAIRS * sizeof(real) +
                                  CHUNK_PARTNERS * sizeof(uint16_t));
        sift(&c, &view, NO_VALUES);
        if (kept)
            keep_chunk(&c, interaction, &places, kept);
        else
            find_densities(&c, interaction, &places);
        if (has_one_density(interaction))
            spread_densities(&c, c.of_i.pairs, NULL, sums, density);
        else
            spread_densities(&c, c.of_i.pairs, c.of_j.pairs, sums, density);
    }
    return kept;
}

KERNEL void add_densities(void *context, nf_block *block, int task, nf_scratch *scratch) {
    (void)task;
    const nf_pair_state *pairs = context;
    const nf_pair_block *lists = nf_pair_block_of(pairs, block);
    kept_chunk *kept = pairs->keeping ? lists->kept.data : NULL;
    const size_t clusters = nf_block_local_clusters(block);
    quad *density = memset(lists->density.data, 0, clusters * sizeof *density);
    wide *sums = scratch->partner_sums.data;
    bool any = false;
    EACH_SECTION (section, lists) {
        if (section->interaction->pair->model != NF_PAIR_EAM)
            continue;
        if (!any)
            load_positions(pairs->domain, block, scratch);
        any = true;
        kept = add_section_densities(view_section(pairs, block, section, scratch), kept, sums,
                                     (real *)density);
    }
    for (size_t c = 0; any && c < clusters; c++) {
        density[c] += sum_of_quads(sums[c]);
        sums[c] = (wide){0};
    }
}

INLINE void embed_span(const nf_embedding *embedding, const real *density, size_t count,
                       double *energy, square *packed) {
    const bool from_table = embedding->form == NF_EMBED_TABLE;
    const nf_spline table = from_table ? *embedding->table : (nf_spline){.step = 1};
    const double inverse_step = 1 / table.step;
    for (size_t k = 0; k < count; k++) {
        double slope = 0;
        energy[k] = from_table
                        ? nf_spline_at(&table, (density[k] - table.start) * inverse_step, &slope)
                        : nf_embedding_energy(embedding, density[k], &slope);
        packed[k / NF_CLUSTER].values[TERM_ROW][k % NF_CLUSTER] = (real)(slope * inverse_step);
    }
}

KERNEL void embed(void *context, nf_block *block, int task, nf_scratch *scratch) {
    (void)task;
    (void)scratch;
    const nf_pair_state *pairs = context;
    const nf_domain *domain = pairs->domain;
    real *own = nf_pair_block_of(pairs, block)->density.data;
    for (int s = 0; s < NF_SIDES; s++) {
        const nf_block *taker = block->sides[s].taker;
        if (taker)
            COLLECT_SIDE(quad, 1, own, taker, s,
                         nf_domain_is_ghost(domain, taker)
                             ? taker->force.data
                             : nf_pair_block_of(pairs, taker)->density.data);
    }
    NF_EACH_SPAN (span, block) {
        const int species = domain->kinds.list[span->kind].species;
        const nf_embedding *embedding =
            nf_span_shape(domain, span) ? NULL : &domain->system->potential.embedding[species];
        square *packed = (square *)block->packed.data + span->cluster;
        double *energy = pairs->embedding_energy + span->first;
        if (!embedding || embedding->form == NF_EMBED_NONE) {
            memset(energy, 0, span->count * sizeof *energy);
            continue;
        }
        embed_span(embedding, own + NF_CLUSTER * span->cluster, span->count, energy, packed);
    }
}

#endif
