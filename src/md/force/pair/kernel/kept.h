/* Embedded atoms meet their pairs twice in a step: for the densities, and then for the forces. The
 * first pass can keep all that the second needs, which then neither sifts nor looks up a table. */
#ifndef NF_MD_FORCE_PAIR_KERNEL_KEPT_H
#define NF_MD_FORCE_PAIR_KERNEL_KEPT_H

#include "md/force/pair/kernel/potentials.h"
#include "md/force/pair/kernel/sums.h"

/* It is followed by planes of `wides` packed values, and by the chunk's `inside`. With F' the
 * slopes of the embedding energies, f / r = pair - F'_i by_i - F'_j by_j. */
typedef struct kept_chunk {
    _Alignas(64) const pair_row *end;
    size_t wides, bytes;
} kept_chunk;

enum { PAIR_PLANE, BY_I_PLANE, BY_J_PLANE };

INLINE size_t plane_count(const nf_interaction *interaction) {
    return has_one_density(interaction) ? 2 : 3;
}

INLINE wide *plane_of(kept_chunk *kept, size_t plane) {
    return (wide *)(kept + 1) + plane * kept->wides;
}

/* The most that a section keeps. Only about a quarter of it is ever touched. */
INLINE size_t kept_bytes(const nf_pair_section *section) {
    const size_t partners = (section->partners + 1) * SQUARE_WIDES;
    const size_t chunks = 1 + partners * LANES / CHUNK_PAIRS + 2 * partners / CHUNK_PARTNERS + 2;
    const size_t wides = plane_count(section->interaction) * sizeof(wide);
    return partners * (wides + 2 * sizeof(uint16_t)) + chunks * (wides + 3 * sizeof(kept_chunk));
}

/* A copy of the tables' addresses, which no store can change. They share one grid. */
typedef struct embedded_tables {
    const real *r_phi, *densities[2];
    real inverse_step;
} embedded_tables;

INLINE void fill_planes(chunk *restrict c, embedded_tables tables, const table_places *places,
                        size_t densities, wide *planes) {
    for (size_t w = 0, wides = c->wides; w < wides; w++) {
        const wide inverse = places->inverse_r.wides[w];
        const cubics r_phi = load_cubics(tables.r_phi, places, w);
        const wide pair =
            (cubic_value(r_phi) * inverse - tables.inverse_step * cubic_slope(r_phi)) *
            (inverse * inverse);
        wide slopes[2];
        wide values[2];
        UNROLLED for (size_t k = 0; k < densities; k++) {
            const cubics rho = load_cubics(tables.densities[k], places, w);
            values[k] = cubic_value(rho);
            slopes[k] = cubic_slope(rho) * (tables.inverse_step * inverse);
        }
        planes[PAIR_PLANE * wides + w] = pair;
        UNROLLED for (size_t k = 0; k < densities; k++) {
            (k ? &c->of_j : &c->of_i)->wides[w] = values[k];
            planes[(BY_I_PLANE + k) * wides + w] = slopes[k];
        }
    }
}

/* Keeps a sifted chunk, and leaves its densities in `of_i` and, if they differ, in `of_j`. */
INLINE void keep_chunk(chunk *c, const nf_interaction *interaction, table_places *places,
                       kept_chunk *kept) {
    const size_t inside_bytes = c->inside_count * sizeof *c->inside;
    const size_t bytes = plane_count(interaction) * c->wides * sizeof(wide) + inside_bytes;
    *kept = (kept_chunk){c->end, c->wides, sizeof *kept + (bytes + 63) / 64 * 64};
    memcpy(plane_of(kept, plane_count(interaction)), c->inside, inside_bytes);
    locate(&interaction->r_phi, c, places);
    const embedded_tables tables = {
        interaction->r_phi.coefficients,
        {interaction->density_at_i.coefficients, interaction->density_at_j.coefficients},
        (real)interaction->r_phi.inverse_step};
    if (has_one_density(interaction))
        fill_planes(c, tables, places, 1, plane_of(kept, 0));
    else
        fill_planes(c, tables, places, 2, plane_of(kept, 0));
}

INLINE void apply_kept(kept_chunk *kept, const pair_row *row, const square *local, size_t planes,
                       force_sums sums) {
    const real *pair = (const real *)plane_of(kept, PAIR_PLANE);
    const real *by_i = (const real *)plane_of(kept, BY_I_PLANE);
    const real *by_j = (const real *)plane_of(kept, BY_J_PLANE);
    const uint16_t *inside = (const void *)plane_of(kept, planes);
    size_t at = 0;
    for (const pair_row *end = kept->end; row < end; row = next_row(row)) {
        const triple atoms = row_atoms(local, row->slot);
        const wide slope_i = row_values(local, row->slot, TERM_ROW);
        const uint32_t *partners = partners_of(row);
        triple on_row = {0};
        for (size_t k = 0, count = *inside++; k < count; k++) {
            const size_t j = partners[k];
            const unsigned bits = *inside++;
            const wide slope_j = repeat(&cluster_of(local, j)->quads[TERM_ROW]);
            wide f = unpack(bits, pair + at);
            if (planes == 2)
                f -= (slope_i + slope_j) * unpack(bits, by_i + at);
            else
                f -= slope_i * unpack(bits, by_i + at) + slope_j * unpack(bits, by_j + at);
            add_pair_forces(&on_row, sums_of(sums, j), separations(atoms, cluster_of(local, j)), f);
            at += packed_count(bits);
        }
        add_row_forces(sums, row->slot, on_row);
    }
}

INLINE kept_chunk *next_kept(kept_chunk *kept) {
    return (kept_chunk *)((char *)kept + kept->bytes);
}

/* A chunk's planes are too short for the processor to fetch them by itself. */
INLINE void fetch_ahead(const kept_chunk *kept, size_t bytes) {
    for (size_t at = 0; at < bytes; at += 64)
        __builtin_prefetch((const char *)kept + at, 0, 2);
}

/* Returns the next section's first chunk. */
KERNEL __attribute__((noinline)) kept_chunk *add_kept(section_view view, kept_chunk *kept,
                                                      force_sums sums) {
    for (const pair_row *row = view.begin; row < view.end; kept = next_kept(kept)) {
        fetch_ahead(next_kept(kept), kept->bytes);
        if (has_one_density(view.interaction))
            apply_kept(kept, row, view.local, 2, sums);
        else
            apply_kept(kept, row, view.local, 3, sums);
        row = kept->end;
    }
    return kept;
}

#endif
