/* A limit on the size of files stands in for a full disk. Raising it in steps moves the fault
 * through the files that a command writes. */
#include "tests/scan/cases.h"

/* In blocks of 512 bytes. The messages go through a pipe, which has no size. */
static test_outcome run_with_room(int blocks, const char *const *arguments) {
    const char *script = "set -o pipefail; (ulimit -f \"$0\"; exec \"$@\") 2>&1 | cat";
    const char *words[32] = {"bash",        "--posix", "-c", script, test_format("%d", blocks),
                             test_program()};
    size_t count = 6;
    while (*arguments)
        words[count++] = *arguments++;
    words[count++] = "-o";
    words[count] = test_path("out");
    return test_wait(test_start_tool(words));
}

static void keep_copy(void) {
    test_copy_folder(test_path("out"), "before");
}

static test_outcome difference(const char *folder) {
    return test_wait(test_start_tool(TEST_LIST("diff", "-r", "-x", ".*lock", "-x", ".nanoflow",
                                               test_path("before"), test_path(folder))));
}

/* Until there is room, the command must fail and leave "out" as it was. */
static void fill_until_it_fits(const char *const *arguments) {
    int faults = 0;
    keep_copy();
    for (int blocks = 0;; blocks = 2 * blocks + 1, faults++) {
        const test_outcome outcome = run_with_room(blocks, arguments);
        if (outcome.status == 0)
            break;
        cr_assert_eq(outcome.status, 1, "%s", outcome.out);
        TEST_CONTAINS(outcome.out, "File too large");
        const test_outcome changed = difference("out");
        cr_assert_eq(changed.status, 0, "with %d blocks: %s\n%s", blocks, outcome.out, changed.out);
    }
    cr_assert_geq(faults, 3);
    cr_assert_neq(difference("out").status, 0);
    cr_assert_not(nf_file_exists(test_path("out/.replaced")));
}

Test(full_disk, a_forced_beam_leaves_the_earlier_results) {
    TEST_EXITS(0, "run", test_beam_file(), "-o", test_path("out"));
    test_write("out/notes.txt", "mine");
    fill_until_it_fits(TEST_LIST("run", test_path("out/case.xml"), "--set", "mu=0.3", "--force"));
    cr_assert_str_eq(test_read(test_path("out/notes.txt")), "mine");
}

Test(full_disk, a_forced_scan_leaves_the_earlier_scan) {
    const char *beam = test_beam_file();
    TEST_EXITS(0, "scan", beam, "--vary", "mu=0,0.1,0.2", "--replicas", "2", "-o",
               test_path("out"));
    test_write("out/point-002/notes.txt", "mine");
    fill_until_it_fits(TEST_LIST("scan", beam, "--vary", "mu=0.3", "--force"));
    cr_assert_not(nf_file_exists(test_path("out/point-003")));
}

Test(full_disk, a_failed_analysis_leaves_the_earlier_one_whole) {
    TEST_EXITS(0, "run", test_flow_file(), "-o", test_path("out"));
    fill_until_it_fits(TEST_LIST("analyze", test_path("out"), "--from", "400 fs"));
}

Test(full_disk, a_forced_flow_that_has_no_steps_to_lose_is_undone) {
    const char *flow = test_flow_file();
    TEST_EXITS(0, "run", flow, "-o", test_path("out"));
    keep_copy();
    const test_outcome outcome =
        run_with_room(20, TEST_LIST("run", flow, "--set", "seed=8", "--force"));
    TEST_CONTAINS(test_exits(1, outcome).out, "earlier results are as they were");
    cr_assert_eq(difference("out").status, 0);
}

Test(full_disk, a_forced_flow_with_a_checkpoint_keeps_both_until_it_is_complete) {
    const char *flow = test_flow_file();
    const char *out = test_path("out");
    TEST_EXITS(0, "run", flow, "-o", out);
    keep_copy();
    /* The last checkpoint is written, and then a folder is in the way of the last atoms. */
    nf_run *run = NULL;
    nf_error err;
    TEST_OK(nf_run_create(test_case(flow, TEST_LIST("seed=8")), &run, &err));
    TEST_OK(nf_run_set_folder(run, out, NF_FOLDER_FORCE, &err));
    TEST_OK(nf_run_step(run, 10, &err));
    TEST_OK(nf_file_make_folder(test_path("out/final.xyz"), &err));
    cr_assert_eq(nf_run_finish(run, &err), NF_ERROR_SYSTEM);
    nf_run_destroy(run);
    TEST_CONTAINS(err.message, "out/.replaced");
    cr_assert_eq(difference("out/.replaced").status, 0);

    cr_assert_eq(remove(test_path("out/final.xyz")), 0);
    TEST_EXITS(0, "run", flow, "--set", "seed=8", "-o", out, "--resume");
    cr_assert_eq(nf_result_get(test_load(out), "seed"), 8);
    cr_assert_not(nf_file_exists(test_path("out/.replaced")));
}

Test(full_disk, a_second_try_does_not_push_out_the_last_whole_results) {
    const char *flow = test_flow_file();
    TEST_EXITS(0, "run", flow, "-o", test_path("out"));
    keep_copy();
    for (int attempt = 0; attempt < 2; attempt++)
        TEST_EXITS(3, "run", flow, "--set", "step=100 fs", "-o", test_path("out"), "--force");
    cr_assert_eq(difference("out/.replaced").status, 0);
}
