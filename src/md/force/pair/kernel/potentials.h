/* Each potential as a function from a chunk's r^2 to its forces and, if wanted, its energies. */
#ifndef NF_MD_FORCE_PAIR_KERNEL_POTENTIALS_H
#define NF_MD_FORCE_PAIR_KERNEL_POTENTIALS_H

#include "md/force/pair/kernel/tables.h"

/* With s = scale / r^2, and the constants folded into the scale, f / r = s^4 (s^3 - offset).
 * Division is exact, so results do not depend on the processor's estimates. */
typedef struct lj_constants {
    wide limit, scale, offset;
    real depth, energy_shift;
} lj_constants;

INLINE lj_constants lj_constants_of(const nf_interaction *interaction) {
    return (lj_constants){all_lanes(cutoff_squared(interaction)),
                          all_lanes((real)interaction->lj_scale),
                          all_lanes((real)interaction->lj_offset),
                          (real)(interaction->lj_scale / 12), (real)interaction->energy_shift};
}

INLINE wide lj_force_of_square(lj_constants lj, wide s, wide s2) {
    return s2 * s2 * multiply_add(s2, s, -lj.offset);
}

INLINE wide lj_force(lj_constants lj, wide s) {
    return lj_force_of_square(lj, s, s * s);
}

INLINE wide lj_energy(lj_constants lj, wide s) {
    return lj.depth * (s * s * s) * (s * s * s - 2 * lj.offset) + lj.energy_shift;
}

INLINE void lennard_jones(chunk *restrict c, const nf_interaction *interaction, bool energies) {
    const lj_constants lj = lj_constants_of(interaction);
    const real force_shift = (real)interaction->force_shift;
    const size_t wides = c->wides;
    for (size_t w = 0; w < wides; w++) {
        const wide s = lj.scale / c->r2.wides[w];
        c->force_over_r.wides[w] = lj_force(lj, s);
        if (energies)
            c->energy.wides[w] = lj_energy(lj, s);
    }
    for (size_t w = 0; interaction->pair->shift == NF_SHIFT_FORCE && w < wides; w++) {
        const wide r = wide_sqrt(c->r2.wides[w]);
        c->force_over_r.wides[w] -= force_shift / r;
        if (energies)
            c->energy.wides[w] += force_shift * r;
    }
}

/* Turns F' at the atoms that receive a density into that density's part in -f. */
INLINE void weigh_slopes(const nf_lookup_table *table, const table_places *places, size_t wides,
                         pair_values *restrict slopes) {
    const real *coefficients = table->coefficients;
    const real inverse_step = (real)table->inverse_step;
    for (size_t w = 0; w < wides; w++)
        slopes->wides[w] *= inverse_step * cubic_slope(load_cubics(coefficients, places, w));
}

/* f = -(phi' + F'(n_i) rho_i' + F'(n_j) rho_j'), where the packed values are the atoms' F'. */
INLINE void tabulated(chunk *restrict c, const nf_interaction *interaction, packed_values values,
                      bool energies) {
    const size_t wides = c->wides;
    const nf_lookup_table *const tables[] = {&interaction->r_phi, &interaction->density_at_i,
                                             &interaction->density_at_j};
    table_places places;
    locate(tables[values], c, &places);
    for (packed_values k = values; k > NO_VALUES; k--) {
        weigh_slopes(tables[k], &places, wides, k == BOTH_VALUES ? &c->of_j : &c->of_i);
        if (!nf_same_grid(tables[k - 1], tables[k]))
            locate(tables[k - 1], c, &places);
    }
    const real *coefficients = interaction->r_phi.coefficients;
    const real inverse_step = (real)interaction->r_phi.inverse_step;
    for (size_t w = 0; w < wides; w++) {
        const cubics r_phi = load_cubics(coefficients, &places, w);
        const wide inverse = places.inverse_r.wides[w];
        const wide phi = cubic_value(r_phi) * inverse;
        wide force = (phi - inverse_step * cubic_slope(r_phi)) * inverse;
        if (values != NO_VALUES)
            force -= c->of_i.wides[w];
        if (values == BOTH_VALUES)
            force -= c->of_j.wides[w];
        c->force_over_r.wides[w] = force * inverse;
        if (energies)
            c->energy.wides[w] = phi;
    }
}

INLINE bool has_one_density(const nf_interaction *interaction) {
    return interaction->density_at_i.coefficients == interaction->density_at_j.coefficients;
}

/* Takes the next chunk of a section, and finds its forces. */
INLINE void evaluate(chunk *c, const section_view *view, bool energies) {
    const nf_interaction *interaction = view->interaction;
    const nf_pair_model model = interaction->pair->model;
    if (model != NF_PAIR_EAM) {
        sift(c, view, NO_VALUES);
        if (model == NF_PAIR_LJ)
            lennard_jones(c, interaction, energies);
        else
            tabulated(c, interaction, NO_VALUES, energies);
    } else if (has_one_density(interaction)) {
        sift(c, view, SUMMED_VALUES);
        tabulated(c, interaction, SUMMED_VALUES, energies);
    } else {
        sift(c, view, BOTH_VALUES);
        tabulated(c, interaction, BOTH_VALUES, energies);
    }
}

#endif
