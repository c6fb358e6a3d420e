/* Each potential as a function from a chunk's r^2 to its forces and, if wanted, its energies. */
#ifndef NF_MD_FORCE_BODY_POTENTIALS_H
#define NF_MD_FORCE_BODY_POTENTIALS_H

#include <math.h>

#include "md/force/body/chunk.h"

#define WIDE_WHERE(mask, value) ((wide)((mask) & (wide_bits)(value)))
#define QUAD_WHERE(mask, value) ((quad)((mask) & (quad_bits)(value)))

INLINE real cutoff_squared(const nf_interaction *interaction) {
    return (real)(interaction->pair->cutoff * interaction->pair->cutoff);
}

INLINE void take_roots(const pair_values *restrict squares, pair_values *restrict roots,
                       size_t count) {
#pragma omp simd
    for (size_t p = 0; p < count; p++)
        roots->pairs[p] = REAL_SQRT(squares->pairs[p]);
}

/* With s = sigma^2 / r^2, phi = 4 epsilon (s^6 - s^3) and f / r = 24 epsilon (2 s^7 - s^4) /
 * sigma^2. Division is exact, so results do not depend on the processor's estimates. */
INLINE void lennard_jones(chunk *restrict c, const nf_interaction *interaction, bool energies) {
    const nf_pair *pair = interaction->pair;
    const real limit = cutoff_squared(interaction);
    const real sigma2 = (real)(pair->sigma * pair->sigma);
    const real attraction = (real)(24 * pair->epsilon / sigma2);
    const real depth = (real)(4 * pair->epsilon);
    const real energy_shift = (real)interaction->energy_shift;
    const size_t count = wide_count(c);
    for (size_t w = 0; w < count; w++) {
        const wide_bits inside = c->r2.wides[w] < limit;
        const wide s = WIDE_WHERE(inside, sigma2 / c->r2.wides[w]);
        const wide s2 = s * s;
        const wide s3 = s2 * s;
        c->force_over_r.wides[w] = (2 * attraction * s3 - attraction) * (s2 * s2);
        if (energies)
            c->energy.wides[w] = WIDE_WHERE(inside, depth * s3 * (s3 - 1) + energy_shift);
    }
    if (pair->shift != NF_SHIFT_FORCE)
        return;
    const real force_shift = (real)interaction->force_shift;
    pair_values r;
    take_roots(&c->r2, &r, count * WIDE_LANES);
    for (size_t w = 0; w < count; w++) {
        const wide_bits inside = c->r2.wides[w] < limit;
        c->force_over_r.wides[w] -= WIDE_WHERE(inside, force_shift / r.wides[w]);
        if (energies)
            c->energy.wides[w] += WIDE_WHERE(inside, force_shift * r.wides[w]);
    }
}

/* Where a chunk's pairs fall on a table's grid. */
typedef struct table_places {
    _Alignas(64) int32_t interval[CHUNK_PAIRS];
    pair_values fraction;
} table_places;

INLINE void locate(const nf_lookup_table *table, const pair_values *restrict r, size_t count,
                   table_places *restrict places) {
    const real start = (real)table->start;
    const real inverse_step = (real)table->inverse_step;
    const real last = (real)table->last_interval;
#pragma omp simd
    for (size_t p = 0; p < count; p++) {
        const real at = (r->pairs[p] - start) * inverse_step;
        const real below_last = at < last ? at : last; /* a NaN too */
        const int32_t interval = (int32_t)(below_last > 0 ? below_last : 0);
        places->interval[p] = interval;
        places->fraction.pairs[p] = at - (real)interval;
    }
}

typedef real loose_quad
    __attribute__((vector_size(sizeof(quad)), aligned(sizeof(real)), may_alias));

/* The table's values for quad `q`, and their derivatives. */
INLINE quad look_up(const nf_lookup_table *table, const table_places *places, size_t q,
                    quad *slope) {
    const loose_quad *rows = table->coefficients;
    quad row[NF_QUAD];
    quad c[4];
#pragma GCC unroll 4
    for (size_t k = 0; k < NF_QUAD; k++)
        row[k] = rows[places->interval[NF_QUAD * q + k]];
    transpose(row, c);
    const quad t = places->fraction.quads[q];
    *slope = (c[1] + t * (2 * c[2] + t * (3 * c[3]))) * (real)table->inverse_step;
    return c[0] + t * (c[1] + t * (c[2] + t * c[3]));
}

INLINE bool same_grid(const nf_lookup_table *a, const nf_lookup_table *b) {
    return a->start == b->start && a->inverse_step == b->inverse_step &&
           a->last_interval == b->last_interval;
}

/* Adds what one of the two densities does to the force, before its division by r. */
INLINE void add_embedding(chunk *restrict c, const nf_lookup_table *shared,
                          const table_places *places, const real *slope, bool at_i, bool at_j) {
    const nf_lookup_table table = *shared;
    for (size_t q = 0; q < c->quads; q++) {
        quad weight = at_j ? listed_partners(slope, c->j + NF_QUAD * q) : (quad){0};
        if (at_i)
            weight += slope[c->i[q] / NF_INDEX_SCALE];
        quad density_slope;
        (void)look_up(&table, places, q, &density_slope);
        c->force_over_r.quads[q] -= weight * density_slope;
    }
}

/* f = -(phi' + F'(n_i) rho_i' + F'(n_j) rho_j'), where `slope` holds each local atom's F'. */
INLINE void tabulated(chunk *restrict c, const nf_interaction *interaction, const real *slope,
                      bool energies) {
    const size_t quads = c->quads;
    const nf_lookup_table r_phi = interaction->r_phi;
    pair_values r;
    table_places places;
    take_roots(&c->r2, &r, quads * NF_QUAD);
    locate(&r_phi, &r, quads * NF_QUAD, &places);
    for (size_t q = 0; q < quads; q++) {
        const quad inverse = 1 / r.quads[q];
        quad r_phi_slope;
        c->energy.quads[q] = look_up(&r_phi, &places, q, &r_phi_slope) * inverse;
        c->force_over_r.quads[q] = (c->energy.quads[q] - r_phi_slope) * inverse;
    }
    if (interaction->pair->model == NF_PAIR_EAM) {
        const nf_lookup_table *at_i = &interaction->density_at_i;
        const nf_lookup_table *at_j = &interaction->density_at_j;
        if (!same_grid(at_i, &r_phi))
            locate(at_i, &r, quads * NF_QUAD, &places);
        if (at_i->coefficients == at_j->coefficients) {
            add_embedding(c, at_i, &places, slope, true, true);
        } else {
            add_embedding(c, at_i, &places, slope, true, false);
            if (!same_grid(at_j, at_i))
                locate(at_j, &r, quads * NF_QUAD, &places);
            add_embedding(c, at_j, &places, slope, false, true);
        }
    }
    const real limit = cutoff_squared(interaction);
    for (size_t q = 0; q < quads; q++) {
        const quad_bits inside = c->r2.quads[q] < limit;
        c->force_over_r.quads[q] = QUAD_WHERE(inside, c->force_over_r.quads[q] / r.quads[q]);
        if (energies)
            c->energy.quads[q] = QUAD_WHERE(inside, c->energy.quads[q]);
    }
}

INLINE void evaluate(chunk *c, const nf_interaction *interaction, const real *slope,
                     bool energies) {
    if (interaction->pair->model == NF_PAIR_LJ)
        lennard_jones(c, interaction, energies);
    else
        tabulated(c, interaction, slope, energies);
}

/* Fills `scratch->slope`. NULL without embedded atoms. */
KERNEL const real *load_slopes(const nf_forces *forces, const nf_block *block,
                               nf_scratch *scratch) {
    if (!forces->embedding_slope)
        return NULL;
    const uint32_t *atom = load_indices(block, scratch);
    real *slope = scratch->slope.data;
    for (size_t k = 0; k < nf_block_local_count(block) + NF_QUAD; k++)
        slope[k] = (real)forces->embedding_slope[atom[k]];
    return slope;
}

#endif
