#include <signal.h>
#include <sys/resource.h>
#include <unistd.h>

#include "tests/md/run/runs.h"

static const char *channel(void) {
    return runs_channel("steps='$length' sample-every='35 fs' thermo-every='200 fs'");
}

static void cut_short(const char *name, const char *file) {
    cr_assert_eq(truncate(runs_file(name, file), 1000), 0);
}

Test(resume, stops_at_any_step_change_nothing) {
    const char *xml = runs_channel("settle='0.52 ps' sample='2.5 ps' sample-every='35 fs'");
    runs_finish(xml, NULL, "unbroken", NF_OK);
    const long long stops[] = {1, 7, 103, 104, 105, 180, 333, 603};
    for (size_t k = 0; k < NF_COUNT(stops); k++)
        runs_stop_at(xml, NULL, "broken", stops[k]);
    cr_assert_str_eq(nf_result_get_text(runs_result("broken"), "outcome"), "unfinished");
    runs_finish(xml, NULL, "broken", NF_OK);
    runs_assert_same("unbroken", "broken");
    runs_finish(xml, NULL, "broken", NF_OK);
    runs_assert_same("unbroken", "broken");
}

Test(resume, drops_what_was_written_after_the_checkpoint) {
    runs_finish(channel(), NULL, "unbroken", NF_OK);
    runs_stop_at(channel(), NULL, "killed", 130);
    nf_error err;
    nf_run *run = runs_open(channel(), NULL, "killed");
    TEST_OK(nf_run_step(run, 300, &err));
    nf_run_destroy(run);
    runs_finish(channel(), NULL, "killed", NF_OK);
    runs_assert_same("unbroken", "killed");
}

Test(resume, lengthens_a_finished_run) {
    runs_finish(channel(), NULL, "long", NF_OK);
    const char *const lengths[] = {"length=0", "length=3", "length=280", "length=451"};
    for (size_t k = 0; k < NF_COUNT(lengths); k++)
        runs_finish(channel(), TEST_LIST(lengths[k]), "grown", NF_OK);
    runs_finish(channel(), NULL, "grown", NF_OK);
    runs_assert_same("long", "grown");
    TEST_CONTAINS(runs_finish(channel(), TEST_LIST("length=599"), "grown", NF_ERROR_INPUT),
                  "already reached step 600");
    runs_assert_same("long", "grown");
}

Test(resume, keeps_the_decisions_of_settle_auto_and_until) {
    const char *xml = runs_channel("settle='auto' sample='100 ps' until='$until' "
                                   "sample-every='25 fs'");
    const char *const *loose = TEST_LIST("until=60%");
    runs_finish(xml, loose, "unbroken", NF_OK);
    const nf_result *result = runs_result("unbroken");
    const long long settled = (long long)nf_result_get(result, "settle_steps");
    cr_assert(settled > 0 && settled < 20000, "%lld", settled);
    cr_assert_lt(nf_result_get(result, "sample_steps"), 20000);
    for (long long step = settled - 1; step <= settled + 1; step++)
        runs_stop_at(xml, loose, "broken", step);
    runs_finish(xml, loose, "broken", NF_OK);
    runs_finish(xml, loose, "broken", NF_OK);
    runs_assert_same("unbroken", "broken");
}

Test(resume, a_tighter_until_takes_a_finished_run_further) {
    const char *xml =
        runs_channel("settle='2 ps' sample='20 ps' until='$until' sample-every='25 fs'");
    runs_finish(xml, TEST_LIST("until=0.1%"), "tight", NF_OK);
    runs_finish(xml, TEST_LIST("until=60%"), "grown", NF_OK);
    cr_assert_lt(nf_result_get(runs_result("grown"), "steps"), 4400);
    runs_finish(xml, TEST_LIST("until=0.1%"), "grown", NF_OK);
    runs_assert_same("tight", "grown");
}

/* Each takes its own path through the engine. */
static const char *const other_systems[] = {
    "<md format='1'><species name='Ar' mass='40 u'/>"
    "<species name='wall' element='Ar' mass='40 u'/>"
    "<pair between='* *' model='lj' sigma='3.4 A' epsilon='1.67e-21 J' cutoff='8.5 A'/>"
    "<channel height='30 A' depth='20 A'><cosine length='60 A' to='20 A'/>"
    "<cosine length='60 A' to='30 A'/></channel>"
    "<walls species='wall' rows='2' spacing='4.6 5 A' row-gap='2.5 A' stiffness='5000 N/m'"
    " temperature='120 K'/><fluid species='Ar' count='350' temperature='300 K'/><bins x='6'/>"
    "<control bin='2' temperature='300 K' velocity='100 m/s'/><run timestep='5 fs' "
    "steps='150'/></md>",

    "<md format='1' units='lj'><species name='A' element='Ar' mass='1'/>"
    "<pair between='A A' model='lj' sigma='1' epsilon='1' cutoff='2.5'/>"
    "<crystal species='A' lattice='fcc' density='0.8442' cells='12 7 7' temperature='2'/>"
    "<run timestep='0.005' steps='150'/></md>",

    "<md format='1'><species name='Au' mass='197 u'/><pair between='Au Au' set='gold'/>"
    "<crystal species='Au' lattice='fcc' constant='4.078 A' cells='3 3 5' periodic='x y'"
    " temperature='900 K'/>"
    "<region name='base'><box z-max='3 A'/><fix/></region>"
    "<region name='grip'><box z-min='17 A'/><move velocity='200 0 0 m/s'/></region>"
    "<minimize/><trajectory every='200 fs' fields='displacement structure'/>"
    "<run timestep='5 fs' steps='150'/></md>"};

Test(resume, stiff_walls_large_liquids_and_minimized_metals_resume_too) {
    for (size_t k = 0; k < NF_COUNT(other_systems); k++) {
        const char *unbroken = test_format("unbroken-%zu", k);
        const char *broken = test_format("broken-%zu", k);
        runs_finish(other_systems[k], NULL, unbroken, NF_OK);
        for (long long step = 13; step < 150; step += 41)
            runs_stop_at(other_systems[k], NULL, broken, step);
        runs_finish(other_systems[k], NULL, broken, NF_OK);
        runs_assert_same(unbroken, broken);
    }
}

Test(resume, says_when_settle_auto_and_until_reach_their_limits) {
    const char *xml = runs_channel("settle='auto' settle-limit='0.3 ps' sample='1 ps' until='1%'");
    const nf_result *result = test_run(xml, NULL);
    cr_assert_eq(nf_result_get(result, "settle_steps"), 60);
    cr_assert_eq(nf_result_get(result, "steps"), 260);
    cr_assert(test_warns(result, "raise settle-limit"));
    cr_assert(test_warns(result, "until=\"1%\""));
}

Test(resume, any_number_of_threads_gives_the_same_bytes) {
    const char *const *settings = TEST_LIST("cells=12 8 8", "steps=60");
    runs_finish(runs_crystal, settings, "one", NF_OK);
    nf_error err;
    nf_run *run = runs_open(runs_crystal, settings, "three");
    TEST_OK(nf_run_set_threads(run, 3, &err));
    TEST_OK(nf_run_finish(run, &err));
    nf_run_destroy(run);
    cr_assert_gt(nf_result_get(runs_result("three"), "performance.threads"), 1);
    runs_assert_same("one", "three");
}

Test(resume, falls_back_on_the_previous_checkpoint) {
    runs_finish(channel(), NULL, "unbroken", NF_OK);
    runs_stop_at(channel(), NULL, "damaged", 100);
    runs_stop_at(channel(), NULL, "damaged", 300);
    const char *good = test_path("good");
    cr_assert_eq(link(runs_file("damaged", "checkpoint.previous"), good), 0);
    cut_short("damaged", "checkpoint");
    runs_finish(channel(), NULL, "damaged", NF_OK);
    cr_assert(test_warns(runs_result("damaged"), "checkpoint.previous, at step 100"));
    cr_assert(test_same_bytes(good, runs_file("damaged", "checkpoint.previous")));
    runs_finish(channel(), NULL, "damaged", NF_OK);
    runs_assert_same("unbroken", "damaged");

    cut_short("damaged", "checkpoint");
    cut_short("damaged", "checkpoint.previous");
    TEST_CONTAINS(runs_finish(channel(), NULL, "damaged", NF_ERROR_SYSTEM), "damaged or cut short");
    cr_assert(
        test_same_bytes(runs_file("unbroken", "thermo.csv"), runs_file("damaged", "thermo.csv")));
}

Test(resume, survives_a_kill_between_the_two_renames) {
    runs_finish(channel(), NULL, "unbroken", NF_OK);
    runs_stop_at(channel(), NULL, "killed", 200);
    cr_assert_eq(
        rename(runs_file("killed", "checkpoint"), runs_file("killed", "checkpoint.previous")), 0);
    runs_finish(channel(), NULL, "killed", NF_OK);
    runs_assert_same("unbroken", "killed");
}

Test(resume, refuses_a_changed_series_and_replaces_a_missing_one) {
    runs_stop_at(channel(), NULL, "out", 300);
    cut_short("out", "thermo.csv");
    TEST_CONTAINS(runs_finish(channel(), NULL, "out", NF_ERROR_INPUT), "thermo.csv has been cut");
    cr_assert_eq(remove(runs_file("out", "thermo.csv")), 0);
    runs_finish(channel(), NULL, "out", NF_OK);
    const nf_result *result = runs_result("out");
    cr_assert(test_warns(result, "thermo.csv was missing"));
    cr_assert_eq(test_column(result, "thermo", "step", NULL)[0], 320);
}

Test(resume, refuses_the_checkpoint_of_another_case) {
    runs_finish(runs_crystal, TEST_LIST("steps=1"), "one", NF_OK);
    runs_finish(runs_crystal, TEST_LIST("steps=1", "shift=force"), "other", NF_OK);
    cr_assert_eq(rename(runs_file("other", "checkpoint"), runs_file("one", "checkpoint")), 0);
    TEST_CONTAINS(runs_finish(runs_crystal, NULL, "one", NF_ERROR_INPUT), "another potential");
}

/* A limit on the size of files makes writes fail as a full disk does. The first limit is met in
 * the first checkpoint or frame, and the others later in the run. */
Test(resume, goes_on_after_a_full_disk) {
    const char *xml = runs_channel("steps='$length' thermo-every='5 fs'");
    runs_finish(xml, NULL, "unbroken", NF_OK);
    struct rlimit limit;
    cr_assert(getrlimit(RLIMIT_FSIZE, &limit) == 0 && signal(SIGXFSZ, SIG_IGN) != SIG_ERR);
    for (rlim_t size = 10000; size < 200000; size *= 4) {
        cr_assert_eq(setrlimit(RLIMIT_FSIZE, &(struct rlimit){size, limit.rlim_max}), 0);
        const char *message = runs_finish(xml, NULL, "full", NF_ERROR_SYSTEM);
        cr_assert_eq(setrlimit(RLIMIT_FSIZE, &limit), 0);
        TEST_CONTAINS(message, "cannot write");
        const char *rows = test_read(runs_file("full", "thermo.csv"));
        cr_assert_eq(rows[strlen(rows) - 1], '\n');
        cr_assert_not(nf_file_exists(runs_file("full", "summary.json")));
    }
    runs_finish(xml, NULL, "full", NF_OK);
    runs_assert_same("unbroken", "full");
}
