#include <criterion/criterion.h>
#include <math.h>
#include <string.h>

#include "tests/md/engine/systems.h"

typedef struct slice {
    double count, mass, mean[3], temperature;
} slice;

static slice measure(const nf_system *s, const nf_snapshot *state, double from, double to) {
    slice sum = {0};
    for (size_t i = 0; i < s->atom_count; i++) {
        if (state->position[i][0] < from || state->position[i][0] >= to)
            continue;
        const double mass = s->species[s->atom_species[i]].mass;
        sum.count++;
        sum.mass += mass;
        for (int a = 0; a < 3; a++) {
            sum.mean[a] += mass * state->velocity[i][a];
            sum.temperature += mass * pow(state->velocity[i][a], 2);
        }
    }
    for (int a = 0; a < 3; a++) {
        sum.mean[a] /= sum.mass;
        sum.temperature -= sum.mass * sum.mean[a] * sum.mean[a];
    }
    sum.temperature /= 3 * (sum.count - 1);
    return sum;
}

Test(engine_controls, set_points_hold_after_every_step) {
    test_system *self = shaken_lattice(1, (int[]){30, 6, 6}, 1.3, 1);
    nf_system *s = &self->system;
    s->control_count = 3;
    s->controls[0] = (nf_control){
        .name = "a", .thermostat = NF_THERMOSTAT_LANGEVIN, .temperature = 1, .relax = 1};
    s->controls[1] = (nf_control){.name = "b",
                                  .ranged = true,
                                  .to = 4,
                                  .thermostat = NF_THERMOSTAT_RESCALE,
                                  .temperature = 1.7,
                                  .hold = NF_HOLD_VELOCITY,
                                  .flow = -1.5};
    s->controls[2] = (nf_control){.name = "c",
                                  .ranged = true,
                                  .from = 33,
                                  .to = 39,
                                  .thermostat = NF_THERMOSTAT_NONE,
                                  .hold = NF_HOLD_MASS_FLOW,
                                  .flow = -20};
    nf_engine *engine = start_engine(self, (nf_engine_options){0});
    for (int step = 0; step < 60; step++) {
        advance(engine, 1);
        const nf_snapshot state = take_snapshot(self, engine);
        const slice held = measure(s, &state, 0, 4);
        const slice pumped = measure(s, &state, 33, 39);
        cr_expect(fabs(held.temperature - 1.7) + fabs(held.mean[0] + 1.5) + fabs(held.mean[1]) +
                      fabs(pumped.mass * pumped.mean[0] / 6 + 20) <
                  1e-11);
    }
    nf_engine_destroy(engine);
    free_system(self);
}

/* The thermal energy of N atoms in a canonical ensemble has a relative variance of 2 / 3(N - 1). */
Test(engine_controls, gentle_thermostats_are_canonical_and_spare_the_flow) {
    for (int kind = NF_THERMOSTAT_BUSSI; kind <= NF_THERMOSTAT_NOSE_HOOVER; kind++) {
        /* Nose-Hoover's swings last long, so its variance scatters by 0.1 in 4,000 looks. */
        const int looks = kind == NF_THERMOSTAT_NOSE_HOOVER ? 16000 : 4000;
        test_system *self = shaken_lattice(2, (int[]){4, 4, 4}, 1.25, 1);
        nf_system *s = &self->system;
        for (size_t i = 0; i < s->atom_count; i++)
            s->velocity[i][0] += 3;
        s->control_count = 1;
        s->controls[0] = (nf_control){.thermostat = kind, .temperature = 1.5, .relax = 0.1};
        nf_engine *engine = start_engine(self, (nf_engine_options){0});
        nf_totals start;
        nf_totals now;
        nf_engine_totals(engine, &start);
        advance(engine, 3000);
        double mean = 0;
        double variance = 0;
        for (int look = 0; look < looks; look++) {
            advance(engine, 10);
            nf_engine_totals(engine, &now);
            mean += now.bodies[0].temperature / 1.5 / looks;
            variance += pow(now.bodies[0].temperature / 1.5 - 1, 2) / looks;
        }
        cr_expect_float_eq(mean, 1, 0.015, "thermostat %d: %g", kind, mean);
        cr_expect_float_eq(variance * 3 * 63 / 2, 1, 0.2, "thermostat %d: %g", kind, variance);
        cr_expect_float_eq(now.momentum[0], start.momentum[0], 0.05);
        nf_engine_destroy(engine);
        free_system(self);
    }
}

Test(engine_controls, one_atom_gets_the_velocity_alone_and_none_gets_nothing) {
    test_system *self = shaken_lattice(3, (int[]){3, 1, 1}, 8, 0.01);
    nf_system *s = &self->system;
    s->position[0][0] = 2;
    s->position[1][0] = 12;
    s->control_count = 2;
    s->controls[0] = (nf_control){.name = "a",
                                  .ranged = true,
                                  .to = 4,
                                  .thermostat = NF_THERMOSTAT_RESCALE,
                                  .temperature = 1,
                                  .hold = NF_HOLD_VELOCITY,
                                  .flow = 0.25};
    s->controls[1] = (nf_control){.name = "b",
                                  .ranged = true,
                                  .from = 5,
                                  .to = 7,
                                  .thermostat = NF_THERMOSTAT_RESCALE,
                                  .temperature = 1,
                                  .hold = NF_HOLD_VELOCITY,
                                  .flow = 0.25};
    nf_engine *engine = start_engine(self, (nf_engine_options){0});
    advance(engine, 5);
    const nf_snapshot state = take_snapshot(self, engine);
    const nf_budget *budget = nf_engine_frame(engine).budget;
    cr_expect_float_eq(state.velocity[0][0], 0.25, 1e-15);
    cr_expect_float_eq(state.velocity[0][1], 0, 1e-15);
    cr_expect_eq(budget->starved_steps[0], 5);
    cr_expect_eq(budget->starved_steps[1], 5);
    cr_expect_eq(budget->controls[1].energy, 0);
    nf_engine_destroy(engine);
    free_system(self);
}
