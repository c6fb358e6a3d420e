#include <math.h>

#include "tests/md/run/runs.h"

/* One atom that meets nothing, shot at the upper wall or along the channel. */
static const char *shot(const char *velocity, const char *control) {
    test_write("atom.xyz", test_format("1\nProperties=species:S:1:pos:R:3:velo:R:3\n"
                                       "Ar 2 0 5 %s\n",
                                       velocity));
    return test_format(
        "<md format='1'><species name='Ar' mass='40 u'/>"
        "<species name='wall' element='Pt' mass='40 u'/>"
        "<pair between='* *' model='lj' sigma='3.4 A' epsilon='1.67e-21 J' cutoff='7 A'/>"
        "<pair between='Ar wall' model='none'/>"
        "<channel height='16 A' depth='15.4 A'><straight length='27 A'/></channel>"
        "<walls species='wall' rows='2' spacing='3.857 3.857 A' row-gap='2.727 A'"
        " stiffness='20 N/m' temperature='100 K' thermostat='rescale'/>"
        "<fluid file='atom.xyz'/><bins x='3'/>%s"
        "<run timestep='5 fs' steps='1000' sample-every='50 fs'/></md>",
        control);
}

Test(guard, an_atom_through_a_wall_stops_the_run_and_keeps_the_samples) {
    const char *message = runs_finish(shot("0 0.005 0", ""), NULL, "out", NF_ERROR_BREAKDOWN);
    TEST_CONTAINS(message, "atom 1 (Ar) has gone through the upper wall at x = 0.2 nm");
    const nf_result *result = runs_result("out");
    const double steps = nf_result_get(result, "steps");
    /* At 0.025 angstrom a step, it passes the inner row at step 320 and the outer at step 429. */
    cr_assert(steps > 320 && steps < 700, "%g", steps);
    TEST_CONTAINS(message, test_format("step %.0f:", steps));
    cr_assert_str_eq(nf_result_get_text(result, "outcome"), "breakdown");
    cr_assert_float_eq(test_column(result, "profile", "uy_m_s", NULL)[0], 500, 1e-3);
    cr_assert(nf_file_exists(runs_file("out", "checkpoint")));
    cr_assert(nf_file_exists(runs_file("out", "samples.bin")));
    cr_assert_not(nf_file_exists(runs_file("out", "final.xyz")));
    cr_assert_str_eq(runs_finish(shot("0 0.005 0", ""), NULL, "out", NF_ERROR_BREAKDOWN), message);
}

Test(guard, a_starved_control_is_counted_and_the_run_goes_on) {
    const nf_result *result =
        test_run(shot("0 0 0", "<control bin='2' temperature='99 K'/>"), NULL);
    cr_assert_eq(nf_result_get(result, "starved_steps.control_1"), 1000);
    cr_assert(test_warns(result, "control_1 had too few atoms"));
}

Test(guard, a_drifting_energy_warns_and_a_runaway_stops) {
    const nf_result *sound = test_run(runs_crystal, TEST_LIST("steps=1000"));
    cr_assert_lt(fabs(nf_result_get(sound, "energy_drift")), 256 * 2e-3);
    cr_assert_not(test_warns(sound, "drifted"));
    cr_assert(test_warns(test_run(runs_crystal, TEST_LIST("timestep=0.022", "steps=1000")),
                         "shorten the timestep of 0.022"));
    const char *message = test_run_error(runs_crystal, TEST_LIST("timestep=0.026", "steps=20000"),
                                         NF_ERROR_BREAKDOWN);
    TEST_CONTAINS(message, "step ");
    TEST_CONTAINS(message, "atom ");
    TEST_CONTAINS(message, "timestep");
}

Test(guard, a_crystal_at_rest_or_an_unshifted_potential_is_no_runaway) {
    cr_assert_not(test_warns(test_run(runs_crystal, TEST_LIST("temperature=0")), "drifted"));
    const nf_result *cold = test_run(runs_crystal, TEST_LIST("temperature=0.05", "shift=none"));
    cr_assert_eq(nf_result_get(cold, "steps"), 200);
}
