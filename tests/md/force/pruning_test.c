/* Pruned lists pass over partners that hold no pair, so when they are pruned must not matter. */
#include <math.h>

#include "md/engine/state.h"
#include "numeric/random.h"
#include "tests/md/engine/systems.h"
#include "tests/md/setup/built.h"
#include "tests/support/compare.h"

#define MD(cutoff, elements)                                                                       \
    "<md format='1' units='lj'><species name='A' mass='1'/><species name='W' mass='2'/>"           \
    "<pair between='* *' model='lj' sigma='1' epsilon='1' cutoff='" cutoff "'/>" elements          \
    "<run timestep='0.004' steps='10'/></md>"
#define FLUID(density, temperature)                                                                \
    "<fluid species='A' density='" density "' temperature='" temperature "'/>"

static const char *const cases[] = {
    MD("2.5", "<box size='12 9 9'/>" FLUID("0.8", "2")),
    MD("2.5", "<box size='40 20 20'/>" FLUID("0.05", "3")),
    /* Its rows have two words of bits. */
    MD("4.5", "<box size='9 9 9'/>" FLUID("0.8", "1")),
    /* In these two the images move too. */
    MD("2.5", "<box size='8 14 7' shear-rate='1.5'/>" FLUID("0.5", "0.1")),
    MD("2.5",
       "<box size='12 9 9'/>" FLUID("0.5", "1") "<control temperature='1' thermostat='bussi' "
                                                "relax='0.1'/><control pressure='9' relax='0.1'/>"),
    /* Its atoms outrun the pace of their last step. */
    MD("2.5",
       "<channel height='7' depth='6.6'><straight length='11'/></channel>"
       "<walls species='W' spacing='1.1' row-gap='0.8' stiffness='400' temperature='1'/>" FLUID(
           "0.6", "0.01") "<body-force x='60' period='0.3' y-from='-4' y-to='0'/>"),
    MD("2.5", "<box size='9 9 9'/><molecule name='m' rigid='true'><site species='A' at='0 0 0'/>"
              "<site species='W' at='0.8 0 0'/></molecule><fluid molecule='m' count='200' "
              "temperature='2'/>")};

/* The sections whose bits are expected to serve the next step too. It may then void all bits. */
static size_t count_lasting(const nf_engine *engine, bool expire) {
    const nf_pair_state *pairs = engine->forces.terms[0].state;
    const nf_travel *travel = &engine->domain.travel;
    size_t count = 0;
    for (size_t b = 0; b < engine->domain.block_count; b++) {
        EACH_SECTION (section, nf_pair_block_of(pairs, &engine->domain.blocks[b])) {
            const int *kinds = section->kinds;
            count += section->near_until > travel->total[kinds[0]] + travel->total[kinds[1]] +
                                               travel->pace[kinds[0]] + travel->pace[kinds[1]];
            if (expire)
                section->near_until = -1;
        }
    }
    return count;
}

static void expect_same_with_fresh_bits(const nf_system *system, const char *kernel, size_t k) {
    nf_engine *engines[2];
    nf_totals totals[2];
    nf_error err;
    for (int e = 0; e < 2; e++)
        TEST_OK(nf_engine_create(system, (nf_engine_options){1, kernel}, &engines[e], &err));
    size_t lasting = 0;
    for (int step = 0; step < 70; step++) {
        for (int e = 0; e < 2; e++) {
            advance(engines[e], 1);
            if (step % 7 == 0)
                nf_engine_totals(engines[e], &totals[e]);
        }
        cr_assert(totals[0].potential_energy == totals[1].potential_energy &&
                      totals[0].virial == totals[1].virial,
                  "%s, case %zu", kernel, k);
        lasting += count_lasting(engines[0], false) > 0;
        (void)count_lasting(engines[1], true);
    }
    cr_expect_gt(lasting, 20, "%s, case %zu", kernel, k);
    const nf_frame a = nf_engine_frame(engines[0]);
    const nf_frame b = nf_engine_frame(engines[1]);
    cr_expect_arr_eq(a.velocity, b.velocity, a.atom_count * sizeof *a.velocity, "%s, case %zu",
                     kernel, k);
    for (int e = 0; e < 2; e++)
        nf_engine_destroy(engines[e]);
}

static void expect_same_in_every_kernel(const nf_system *system, size_t k) {
    const char *const names[] = {"portable", "avx2", "avx512"};
    for (size_t n = 0; n < NF_COUNT(names); n++) {
        const nf_kernels *kernels = NULL;
        if (nf_kernels_choose(names[n], system->precision, &kernels, NULL) == NF_OK)
            expect_same_with_fresh_bits(system, names[n], k);
    }
}

Test(force_pruning, pruning_at_every_step_changes_no_byte) {
    for (size_t k = 0; k < NF_COUNT(cases); k++)
        expect_same_in_every_kernel(&built_setup(cases[k], NULL)->system, k);
}

/* The margin has nothing to spare: all atoms fly head-on at the top speed, or they rest while the
 * images of a sheared box slide past. */
Test(force_pruning, the_fastest_approach_is_allowed_for) {
    for (size_t sheared = 0; sheared < 2; sheared++) {
        test_system *self =
            shaken_lattice(5, (int[]){12, sheared ? 3 : 9, 9}, sheared ? 2.2 : 3.2, 1);
        nf_system *s = &self->system;
        nf_random random = nf_random_stream(5, 1, 0);
        s->box.shear_rate = sheared ? 1 : 0;
        s->timestep = 0.004;
        for (size_t i = 0; i < s->atom_count; i++) {
            for (int a = 0; a < 3 && !sheared; a++)
                s->position[i][a] = 3.2 * (floor(s->position[i][a] / 3.2) + 0.5);
            s->position[i][0] += 0.6 * nf_random_uniform(&random);
            s->velocity[i][0] = sheared ? 0 : i % 2 ? 2.5 : -2.5;
            s->velocity[i][1] = s->velocity[i][2] = 0;
        }
        expect_same_in_every_kernel(s, sheared);
        free_system(self);
    }
}
