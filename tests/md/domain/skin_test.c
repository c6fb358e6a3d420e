#include <criterion/criterion.h>
#include <math.h>

#include "md/engine/state.h"
#include "tests/md/engine/systems.h"
#include "tests/support/compare.h"

static void count_pairs(void *context, const nf_pair_batch *batch) {
    for (size_t p = 0; p < batch->count; p++)
        *(double *)context += batch->i[p] != batch->j[p];
}

/* A single missed pair shows even in single precision, as one at the
 * cut-off pulls with 0.03 or more. */
static double worst_force_error(test_system *self, nf_engine *engine) {
    const nf_snapshot found = take_snapshot(self, engine);
    const nf_snapshot exact = all_pairs(self, found.position);
    double worst = 0;
    for (size_t i = 0; i < self->system.atom_count; i++)
        for (int a = 0; a < 3; a++)
            worst = test_larger(worst, fabs(found.force[i][a] - exact.force[i][a]));
    return worst;
}

/* Layers that shoot past each other, between a still wall and a sliding one. */
static test_system *counterflow(uint64_t seed) {
    test_system *self = shaken_lattice(seed, (int[]){12, 9, 7}, 1.3, 2);
    nf_system *s = &self->system;
    add_walls(self, 3000);
    s->bodies[NF_BODY_UPPER_WALL].velocity[2] = 3;
    s->potential.pairs[1][1].cutoff = 1.6;
    s->timestep = 0.002;
    for (size_t i = 0; i < s->atom_count; i++)
        if (s->atom_body[i] == NF_BODY_FLUID)
            s->velocity[i][0] += i / 12 % 2 ? 20 : -5;
    return self;
}

Test(domain_skin, no_kernel_misses_a_pair_at_any_age_of_its_lists) {
    const char *const names[] = {"portable", "avx2", "avx512"};
    for (size_t k = 0; k < 2 * NF_COUNT(names); k++) {
        const nf_precision precision = k % 2 ? NF_PRECISION_DOUBLE : NF_PRECISION_MIXED;
        const nf_kernels *kernels = NULL;
        if (nf_kernels_choose(names[k / 2], precision, &kernels, NULL) != NF_OK)
            continue;
        test_system *self = counterflow(6 + k);
        self->system.precision = precision;
        nf_engine *engine = start_engine(self, (nf_engine_options){1, names[k / 2]});
        for (int look = 0; look < 24; look++) {
            advance(engine, 1 + look % 7);
            cr_expect_lt(worst_force_error(self, engine), k % 2 ? 1e-8 : 0.01, "%s", names[k / 2]);
        }
        cr_expect_gt(nf_engine_phase_times(engine).list_count, 5);
        nf_engine_destroy(engine);
        free_system(self);
    }
}

Test(domain_skin, a_still_wall_gets_less_leeway_than_a_sliding_one) {
    test_system *self = counterflow(1);
    self->system.bodies[NF_BODY_LOWER_WALL].stiffness = 1e6;
    self->system.bodies[NF_BODY_UPPER_WALL].velocity[2] = 12;
    nf_engine *engine = start_engine(self, (nf_engine_options){0});
    advance(engine, 200);
    const nf_kinds *kinds = &engine->domain.kinds;
    const double *share = engine->domain.skin.share;
    cr_expect_lt(share[kinds->of[NF_BODY_LOWER_WALL][0]],
                 0.75 * share[kinds->of[NF_BODY_UPPER_WALL][0]]);
    cr_expect_gt(share[kinds->of[NF_BODY_FLUID][0]], 0.9);
    nf_engine_destroy(engine);
    free_system(self);
}

/* One atom of a kind that has had next to no leeway is thrown at the rest. */
Test(domain_skin, a_slow_kind_that_wakes_up_misses_no_pair) {
    test_system *self = counterflow(2);
    self->system.precision = NF_PRECISION_DOUBLE;
    nf_engine *engine = start_engine(self, (nf_engine_options){0});
    advance(engine, 150);
    const nf_atoms *atoms = &engine->domain.atoms;
    for (size_t i = 0; i < atoms->count; i += 5)
        if (atoms->body[i] == NF_BODY_LOWER_WALL)
            atoms->velocity[i][1] = 15;
    for (int look = 0; look < 20; look++) {
        advance(engine, 1);
        cr_expect_lt(worst_force_error(self, engine), 1e-8);
    }
    nf_engine_destroy(engine);
    free_system(self);
}

Test(domain_skin, a_visitor_gets_only_the_bodies_that_it_asks_for) {
    test_system *self = counterflow(3);
    nf_engine *engine = start_engine(self, (nf_engine_options){1, NULL});
    const bool bodies[4][NF_MAX_BODIES] = {{true}, {false, true, true}, {true, true, true}, {0}};
    double pairs[4] = {0};
    for (int k = 0; k < 4; k++)
        nf_engine_visit_pairs(engine,
                              (nf_pair_visitor){count_pairs, &pairs[k], 1, bodies[k], NULL});
    cr_expect(pairs[0] > 0 && pairs[0] < pairs[2] && pairs[1] > 0 && pairs[1] < pairs[2]);
    cr_expect_gt(pairs[0] + pairs[1], pairs[2]);
    cr_expect_eq(pairs[3], 0);
    nf_engine_destroy(engine);
    free_system(self);
}
