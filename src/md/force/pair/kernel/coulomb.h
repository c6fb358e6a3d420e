/* The real-space Coulomb forces of a section, with its Lennard-Jones forces if it has those. At the
 * usual cut-offs half of the lanes are in range, so the pairs are not packed. */
#ifndef NF_MD_FORCE_PAIR_KERNEL_COULOMB_H
#define NF_MD_FORCE_PAIR_KERNEL_COULOMB_H

#include "md/force/pair/kernel/potentials.h"
#include "md/force/pair/kernel/sums.h"

typedef struct series {
    int degree;
    real coefficients[NF_MAX_DEGREE + 1];
} series;

INLINE series series_of(const nf_polynomial *polynomial, double factor) {
    series made = {.degree = polynomial->degree};
    for (int power = 0; power <= made.degree; power++)
        made.coefficients[power] = (real)(factor * polynomial->coefficients[power]);
    return made;
}

/* In two chains, since one would be too long to overlap with the next partner's. */
INLINE wide series_at(const series *s, wide t) {
    const wide t2 = t * t;
    wide odd = all_lanes(s->coefficients[s->degree]);
    wide even = all_lanes(s->coefficients[s->degree - 1]);
    for (int power = s->degree - 2; power > 0; power -= 2) {
        odd = odd * t2 + s->coefficients[power];
        even = even * t2 + s->coefficients[power - 1];
    }
    return odd * t + even;
}

enum { TABLE_WIDES = NF_MAX_PIECES / LANES };

/* Where all pairs have one product of charges, that is folded into these. */
typedef struct coulomb_constants {
    wide limit, scale; /* the latter takes r^2 to the pieces, or to the series' variable */
    wide strength;
    wide pieces[NF_MOST_PIECE_DEGREE + 1][TABLE_WIDES];
    lj_constants lj;
    const series *whole;
} coulomb_constants;

/* The loop is compiled for each of these that is used. */
typedef struct coulomb_form {
    int piece_degree; /* 0: the whole series */
    bool uniform, with_lj;
} coulomb_form;

INLINE wide smooth_force(const coulomb_constants *c, wide r2, int piece_degree) {
#if TABLE_LANES
    if (piece_degree > 0) {
        /* The sum's last bits are the rounded product. */
        const wide place = r2 * c->scale + (real)0x1.8p23;
        wide value = look_up_lanes(c->pieces[piece_degree], place);
        UNROLLED for (int power = piece_degree - 1; power >= 0; power--) value =
            value * r2 + look_up_lanes(c->pieces[power], place);
        return value;
    }
#endif
    (void)piece_degree;
    return series_at(c->whole, r2 * c->scale - 1);
}

/* The force over r. */
INLINE wide coulomb_force(const coulomb_constants *c, wide r2, wide charges, const uint32_t *mask,
                          coulomb_form form) {
    const wide r = wide_sqrt(r2);
    const wide bare = c->strength / (r2 * r);
    wide force = bare - smooth_force(c, r2, form.piece_degree);
    if (!form.uniform)
        force *= charges;
    force = keep_where(in_range(r2, c->limit, mask), force);
    if (!form.with_lj)
        return force;
    return force +
           lj_force(c->lj, keep_where(in_range(r2, c->lj.limit, mask), c->lj.scale * r * bare));
}

INLINE wide row_charges(const quad *charges, size_t slot) {
    return spread((const real *)charges + slot);
}

INLINE void add_coulomb_rows(section_view view, const coulomb_constants *constants, force_sums sums,
                             coulomb_form form) {
    const coulomb_constants c = *constants;
    const square *local = view.local;
    const quad *charges = view.charges;
    for (const pair_row *row = view.begin; row < view.end; row = next_row(row)) {
        const triple atoms = row_atoms(local, row->slot);
        const wide own = row_charges(charges, row->slot);
        const uint32_t *partners = partners_of(row);
        const size_t count = partners_due(&view, row);
        triple on_row = {0};
#define ADD_PARTNER(mask)                                                                          \
    const size_t j = partners[k];                                                                  \
    const triple d = separations(atoms, cluster_of(local, j));                                     \
    add_pair_forces(&on_row, sums_of(sums, j), d,                                                  \
                    coulomb_force(&c, squared_lengths(d),                                          \
                                  own *repeat(OF_PARTNER(const quad, charges, j)), mask, form))
        size_t k = 0;
        for (const size_t masked = row->masked; k < masked; k++) {
            ADD_PARTNER(&row->words[k]);
        }
        for (; k < count; k++) {
            ADD_PARTNER(NULL);
        }
        add_row_forces(sums, row->slot, on_row);
    }
}

/* Pieces of a lower degree have zeros for the higher powers. */
INLINE void add_coulomb_by_form(section_view view, const coulomb_constants *c, force_sums sums,
                                int piece_degree, bool with_lj) {
    const bool uniform = view.interaction->charges != 0;
#define ADD_ROWS(degree, alike)                                                                    \
    add_coulomb_rows(view, c, sums, (coulomb_form){degree, alike, with_lj})
    if (TABLE_LANES && piece_degree == 2 && uniform)
        ADD_ROWS(2, true);
    else if (TABLE_LANES && piece_degree == 3 && uniform)
        ADD_ROWS(3, true);
    else if (TABLE_LANES && piece_degree > 0 && uniform)
        ADD_ROWS(NF_MOST_PIECE_DEGREE, true);
    else if (TABLE_LANES && piece_degree > 0)
        ADD_ROWS(NF_MOST_PIECE_DEGREE, false);
    else if (uniform)
        ADD_ROWS(0, true);
    else
        ADD_ROWS(0, false);
}

KERNEL __attribute__((noinline)) void add_coulomb(section_view view, const nf_coulomb *coulomb,
                                                  bool with_lj, force_sums sums) {
    const int degree = coulomb->piece_degree;
    const double strength = view.interaction->charges != 0 ? view.interaction->charges : 1;
    const series whole = series_of(&coulomb->force, strength);
    coulomb_constants c = {.limit = all_lanes((real)coulomb->limit),
                           .scale =
                               all_lanes((real)(degree ? coulomb->per_piece : 2 / coulomb->limit)),
                           .strength = all_lanes((real)strength),
                           .lj = lj_constants_of(view.interaction),
                           .whole = &whole};
    c.lj.scale = all_lanes((real)(view.interaction->lj_scale / strength));
    for (int power = 0; power <= degree; power++)
        for (int k = 0; k < TABLE_LANES; k++)
            c.pieces[power][k / LANES][k % LANES] = (real)(strength * coulomb->pieces[power][k]);
    if (with_lj)
        add_coulomb_by_form(view, &c, sums, degree, true);
    else
        add_coulomb_by_form(view, &c, sums, degree, false);
}

/* Adds a section's energy, and then its r_a f_b in the order of nf_force_sums, to seven sums. */
KERNEL __attribute__((noinline)) void observe_coulomb(section_view view, const nf_coulomb *coulomb,
                                                      double sums[7]) {
    const series smooth_energy = series_of(&coulomb->energy, 1);
    const series smooth = series_of(&coulomb->force, 1);
    const wide limit = all_lanes((real)coulomb->limit);
    const real scale = (real)(2 / coulomb->limit);
    nf_vec totals[7] = {0};
    for (const pair_row *row = view.begin; row < view.end; row = next_row(row)) {
        const triple atoms = row_atoms(view.local, row->slot);
        const wide own = row_charges(view.charges, row->slot);
        wide parts[7] = {0};
        for (size_t k = 0, count = partners_due(&view, row); k < count; k++) {
            const size_t j = partners_of(row)[k];
            const triple d = separations(atoms, cluster_of(view.local, j));
            const wide r2 = squared_lengths(d);
            const lanes inside =
                below(r2, limit) & lanes_of(k < row->masked ? row->words[k] : ALL_LANES);
            const wide charges =
                keep_where(inside, own * repeat(OF_PARTNER(const quad, view.charges, j)));
            const wide inverse = divide_where(inside, all_lanes(1), wide_sqrt(r2));
            const wide t = keep_where(inside, r2 * scale - 1);
            const wide f = charges * (inverse * inverse * inverse - series_at(&smooth, t));
            const triple pull = {f * d.x, f * d.y, f * d.z};
            parts[0] += charges * (inverse - series_at(&smooth_energy, t));
            parts[1] += d.x * pull.x;
            parts[2] += d.y * pull.y;
            parts[3] += d.z * pull.z;
            parts[4] += d.x * pull.y;
            parts[5] += d.x * pull.z;
            parts[6] += d.y * pull.z;
        }
        UNROLLED for (int c = 0; c < 7; c++) totals[c] += WIDEN(sum_of_quads(parts[c]));
    }
    for (int c = 0; c < 7; c++)
        sums[c] += NF_VEC_SUM(totals[c]) + totals[c][3];
}

#endif
