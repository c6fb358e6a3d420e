#include "md/force/pair/interactions.h"

#include <math.h>

static bool same_pair(const nf_pair *a, const nf_pair *b) {
    if (a->model != b->model || a->cutoff != b->cutoff)
        return false;
    if (a->model == NF_PAIR_LJ)
        return a->sigma == b->sigma && a->epsilon == b->epsilon && a->shift == b->shift;
    return a->r_phi == b->r_phi && a->density == b->density;
}

static bool same_interaction(const nf_interaction *a, const nf_interaction *b) {
    return a->charged == b->charged && a->charges == b->charges && same_pair(a->pair, b->pair) &&
           same_pair(a->reverse, b->reverse);
}

static int16_t find_interaction(nf_interactions *self, nf_interaction wanted) {
    int k = 0;
    while (k < self->count && !same_interaction(&self->list[k], &wanted))
        k++;
    if (k == self->count)
        self->list[self->count++] = wanted;
    return (int16_t)k;
}

static nf_status prepare_table(const nf_spline *spline, nf_precision precision, nf_arena *arena,
                               nf_lookup_table *table, nf_error *err) {
    *table = (nf_lookup_table){.coefficients = spline->coefficients,
                               .start = spline->start,
                               .inverse_step = 1 / spline->step,
                               .last_interval = (int)spline->intervals - 1};
    if (precision == NF_PRECISION_DOUBLE)
        return NF_OK;
    float *single = NULL;
    NF_ALLOC(arena, single, 4 * spline->intervals, err);
    for (size_t k = 0; k < 4 * spline->intervals; k++)
        single[k] = (float)spline->coefficients[k / 4][k % 4];
    table->coefficients = single;
    return NF_OK;
}

static void prepare_lennard_jones(nf_interaction *self) {
    const nf_pair *pair = self->pair;
    const double sigma2 = pair->sigma * pair->sigma;
    const double root = pow(48 * pair->epsilon / sigma2, 1.0 / 7);
    self->lj_scale = root * sigma2;
    self->lj_offset = pow(root, 3) / 2;
    const double s6 = pow(pair->sigma / pair->cutoff, 6);
    if (pair->shift == NF_SHIFT_FORCE)
        self->force_shift = 24 * pair->epsilon * s6 * (2 * s6 - 1) / pair->cutoff;
    if (pair->shift != NF_SHIFT_NONE)
        self->energy_shift = -4 * pair->epsilon * s6 * (s6 - 1) - self->force_shift * pair->cutoff;
}

static nf_status prepare(nf_interaction *self, nf_precision precision, nf_arena *arena,
                         nf_error *err) {
    if (self->pair->model == NF_PAIR_NONE)
        return NF_OK;
    if (self->pair->model == NF_PAIR_LJ) {
        prepare_lennard_jones(self);
        return NF_OK;
    }
    NF_TRY(prepare_table(self->pair->r_phi, precision, arena, &self->r_phi, err));
    if (self->pair->model != NF_PAIR_EAM)
        return NF_OK;
    NF_TRY(prepare_table(self->pair->density, precision, arena, &self->density_at_i, err));
    self->density_at_j = self->density_at_i;
    if (self->reverse->density == self->pair->density)
        return NF_OK;
    return prepare_table(self->reverse->density, precision, arena, &self->density_at_j, err);
}

static bool is_on_one_grid(const nf_interaction *self) {
    return nf_same_grid(&self->r_phi, &self->density_at_i) &&
           nf_same_grid(&self->r_phi, &self->density_at_j);
}

/* Tables are commonly cut off at about 2.5 atomic diameters, as Lennard-Jones is. */
static double size_of_atoms(const nf_pair *pair) {
    if (pair->model == NF_PAIR_NONE)
        return INFINITY;
    return pair->model == NF_PAIR_LJ ? pair->sigma : pair->cutoff / 2.5;
}

/* A rigid molecule interacts through its sites alone. */
static const nf_pair *pair_of(const nf_system *system, nf_kind i, nf_kind j) {
    static const nf_pair none = {.model = NF_PAIR_NONE};
    if (i.species >= system->species_count || j.species >= system->species_count)
        return &none;
    const nf_pair *pair = &system->potential.pairs[i.species][j.species];
    return pair->model == NF_PAIR_NONE ? &none : pair;
}

nf_status nf_interactions_build(const nf_system *system, const nf_kinds *kinds,
                                const bool frozen[NF_MAX_BODIES], nf_arena *arena,
                                nf_interactions *interactions, nf_error *err) {
    nf_interactions *self = interactions;
    *self = (nf_interactions){0};
    NF_ALLOC(arena, self->list, (size_t)kinds->count * (size_t)kinds->count, err);

    for (int a = 0; a < kinds->count; a++) {
        for (int b = 0; b < kinds->count; b++) {
            const nf_kind i = kinds->list[a];
            const nf_kind j = kinds->list[b];
            const nf_interaction wanted = {.pair = pair_of(system, i, j),
                                           .reverse = pair_of(system, j, i),
                                           .charged = kinds->charged[a] && kinds->charged[b],
                                           .charges = nf_coulomb_constant(system->units) *
                                                      (kinds->charge[a] * kinds->charge[b])};
            const bool acts = wanted.charged || wanted.pair->model != NF_PAIR_NONE;
            self->between[a][b] = NF_NO_INTERACTION;
            if (acts && !(i.body == j.body && frozen[i.body]))
                self->between[a][b] = find_interaction(self, wanted);
        }
    }

    for (int k = 0; k < self->count; k++) {
        const nf_pair *pair = self->list[k].pair;
        NF_TRY(prepare(&self->list[k], system->precision, arena, err));
        self->embedded |= pair->model == NF_PAIR_EAM;
        self->mixed_grids |= pair->model == NF_PAIR_EAM && !is_on_one_grid(&self->list[k]);
        self->list[k].atom_size = size_of_atoms(pair);
    }
    return NF_OK;
}
