#include <math.h>
#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tests/scan/cases.h"

static const char *text_cell(const char *folder, const char *column, size_t row) {
    const nf_table *table = nf_result_table(test_load(test_path(folder)), "scan");
    const nf_column *found = nf_table_find(table, column);
    cr_assert(found && found->texts, "no text column %s", column);
    return found->texts[row];
}

static ino_t file_number(const char *name) {
    struct stat status;
    cr_assert_eq(stat(test_path(name), &status), 0, "%s is missing", name);
    return status.st_ino;
}

Test(scan, tabulates_the_exact_solution_against_its_parameters) {
    const test_outcome outcome = TEST_EXITS(0, "scan", test_beam_file(), "--vary", "mu=0:0.2:0.1",
                                            "--vary", "length=10 nm,200 A", "-o", test_path("s"));
    TEST_CONTAINS(outcome.out, "6 of 6 runs are ok");
    const nf_result *scan = test_load(test_path("s"));
    size_t rows = 0;
    const double *found = test_column(scan, "scan", "frequency_parameter.0", &rows);
    cr_assert_eq(rows, 6);
    for (size_t row = 0; row < rows; row++) {
        const double mu = test_column(scan, "scan", "mu", NULL)[row];
        cr_assert_eq(mu, row < 2 ? 0 : (row < 4 ? 0.1 : 0.2));
        cr_assert_eq(test_column(scan, "scan", "length_nm", NULL)[row], row % 2 ? 20 : 10);
        cr_assert_float_eq(found[row], M_PI / pow(1 + pow(M_PI * mu, 2), 0.25), 1e-9);
        cr_assert_str_eq(text_cell("s", "status", row), "ok");
    }
}

Test(scan, a_point_has_the_bytes_of_a_run_alone_and_replicas_are_pooled) {
    const char *flow = test_flow_file();
    TEST_EXITS(0, "scan", flow, "--vary", "speed=20,50 m/s", "--replicas", "3", "--jobs", "2",
               "--threads", "2", "-o", test_path("s"));
    TEST_EXITS(0, "run", flow, "--set", "speed=50 m/s", "--set", "seed=8", "--threads", "1", "-o",
               test_path("alone"));
    cr_assert_str_eq(text_cell("s", "folder", 4), "point-002-replica-2");
    for (const char *const *name = TEST_LIST("case.xml", "profile.csv", "thermo.csv", "final.xyz");
         *name; name++)
        cr_assert(test_same_file("alone", "s/point-002-replica-2", *name), "%s differs", *name);

    const nf_result *scan = test_load(test_path("s"));
    cr_assert_eq(nf_result_get(test_load(test_path("alone")), "seed"), 8);
    cr_assert_eq(test_column(scan, "scan", "seed", NULL)[4], 8);
    cr_assert_eq(nf_result_get(test_load(test_path("s/point-002-pooled")), "seed"), 7);
    const double *each = test_column(scan, "scan", "potential_energy_eV", NULL) + 3;
    const double mean = (each[0] + each[1] + each[2]) / 3;
    const double scatter = hypot(hypot(each[0] - mean, each[1] - mean), each[2] - mean) / sqrt(2);
    cr_assert_gt(scatter, 0);
    cr_assert_float_eq(test_column(scan, "scan-pooled", "potential_energy_eV", NULL)[1], mean,
                       1e-12);
    cr_assert_float_eq(test_column(scan, "scan-pooled", "potential_energy_eV_err", NULL)[1],
                       scatter / sqrt(3), 1e-12);
    double count = 0;
    for (size_t row = 3; row < 6; row++) {
        const char *folder = test_path(test_format("s/%s", text_cell("s", "folder", row)));
        count += test_column(test_load(folder), "profile", "count", NULL)[2] / 3;
    }
    const nf_result *pooled = test_load(test_path("s/point-002-pooled"));
    cr_assert_float_eq(test_column(pooled, "profile", "count", NULL)[2], count, 1e-12);
}

Test(scan, records_failures_and_goes_on) {
    TEST_EXITS(3, "scan", test_flow_file(), "--vary", "speed=20000 m/s,5 K,=1+1,50 m/s", "-o",
               test_path("s"));
    TEST_CONTAINS(text_cell("s", "status", 0), "breakdown: ");
    TEST_CONTAINS(text_cell("s", "status", 1), "is a temperature");
    cr_assert_str_eq(text_cell("s", "status", 3), "ok");
    cr_assert(isnan(test_column(test_load(test_path("s")), "scan", "atoms", NULL)[0]));
    TEST_CONTAINS(test_read(test_path("s/scan.csv")), ",'=1+1,");
}

Test(scan, a_mistake_in_every_point_touches_nothing) {
    static const char *const cases[][2] = {{"lenght=1,2 nm", "did you mean \"length\""},
                                           {"length=10,20", "No point of the scan is valid"},
                                           {"mu=0:1:0.00002", "the limit is 100000"}};
    for (size_t i = 0; i < NF_COUNT(cases); i++)
        TEST_CONTAINS(TEST_EXITS(2, "scan", test_beam_file(), "--vary", cases[i][0], "--replicas",
                                 "2", "-o", test_path("s"))
                          .err,
                      cases[i][1]);
    cr_assert_not(nf_file_exists(test_path("s")));
}

Test(scan, resuming_does_only_what_is_left_and_refuses_other_physics) {
    const char *beam = test_beam_file();
    const char *folder = test_path("s");
    TEST_EXITS(0, "scan", beam, "--vary", "mu=0,0.1", "-o", folder);
    const char *table = test_read(test_path("s/scan.csv"));
    cr_assert_eq(link(test_path("s/point-001/summary.json"), test_path("kept")), 0);
    cr_assert_eq(unlink(test_path("s/point-002/summary.json")), 0);
    TEST_CONTAINS(TEST_EXITS(2, "scan", beam, "--vary", "mu=0,0.1", "-o", folder).err, "--resume");
    TEST_CONTAINS(TEST_EXITS(2, "scan", beam, "--vary", "mu=0,0.2", "-o", folder, "--resume").err,
                  "mu = 0.1 in place of 0.2");
    TEST_CONTAINS(TEST_EXITS(2, "scan", beam, "--vary", "mu=0,0.1", "--set", "ends=CC", "-o",
                             folder, "--resume")
                      .err,
                  "<beam ends>");
    TEST_EXITS(0, "scan", beam, "--vary", "mu=0,0.1", "-o", folder, "--resume");
    cr_assert_str_eq(test_read(test_path("s/scan.csv")), table);
    TEST_EXITS(0, "scan", beam, "--vary", "mu=0,0.1", "-o", folder, "--resume", "--replicas", "2");
    cr_assert_str_eq(text_cell("s", "status", 3), "ok");
    cr_assert_eq(file_number("s/point-001/summary.json"), file_number("kept"));
}

Test(scan, resuming_lengthens_every_run) {
    const char *flow = test_flow_file();
    TEST_EXITS(0, "scan", flow, "--vary", "speed=20,50 m/s", "-o", test_path("whole"));
    TEST_EXITS(0, "scan", flow, "--vary", "speed=20,50 m/s", "-o", test_path("s"), "--set",
               "steps=90");
    TEST_EXITS(0, "scan", flow, "--vary", "speed=20,50 m/s", "-o", test_path("s"), "--resume");
    cr_assert(test_same_file("whole", "s", "scan.csv"));
}

Test(scan, force_removes_only_its_own_files) {
    const char *beam = test_beam_file();
    TEST_EXITS(0, "scan", beam, "--vary", "mu=0,0.1,0.2", "--replicas", "2", "-o", test_path("s"));
    test_write("s/point-003/notes.txt", "mine");
    TEST_EXITS(0, "scan", beam, "--vary", "mu=0.3", "-o", test_path("s"), "--force");
    cr_assert_str_eq(test_read(test_path("s/point-003/notes.txt")), "mine");
    for (const char *const *name =
             TEST_LIST("s/point-002", "s/point-001-pooled", "s/point-003/summary.json");
         *name; name++)
        cr_assert_not(nf_file_exists(test_path(*name)), "%s is left", *name);
}

static bool stop_in_second_run(void *context, const nf_scan_progress *progress) {
    (void)context;
    return progress->done <= 1;
}

Test(scan, a_stopped_scan_resumes_to_the_same_table) {
    nf_error err;
    nf_scan *scan = NULL;
    TEST_OK(nf_scan_create(test_case(test_flow_file(), TEST_LIST("steps=1500")), &scan, &err));
    TEST_OK(nf_scan_vary(scan, "speed=20,50,80 m/s", &err));
    TEST_OK(nf_scan_set_jobs(scan, 1, 1, &err));
    TEST_OK(nf_scan_run(scan, test_path("whole"), NF_FOLDER_NEW, &err));
    nf_scan_set_callback(scan, stop_in_second_run, NULL);
    cr_assert_eq(nf_scan_run(scan, test_path("s"), NF_FOLDER_NEW, &err), NF_STOPPED);
    cr_assert_str_eq(text_cell("s", "status", 0), "ok");
    cr_assert_str_eq(text_cell("s", "status", 2), "pending");
    nf_scan_set_callback(scan, NULL, NULL);
    TEST_OK(nf_scan_run(scan, test_path("s"), NF_FOLDER_RESUME, &err));
    cr_assert_eq(nf_result_get(nf_scan_result(scan), "runs_ok"), 3);
    cr_assert(test_same_file("whole", "s", "scan.csv"));
    nf_scan_destroy(scan);
}

Test(scan, holds_its_folder_and_stops_cleanly_on_a_signal, .timeout = 120) {
    const char *const *words = TEST_LIST("scan", test_flow_file(), "--vary", "speed=20,50,80 m/s",
                                         "--set", "steps=100000000", "--jobs", "2", "--threads",
                                         "1", "--resume", "-o", test_path("s"));
    const test_process process = test_start(words);
    const char *started[] = {test_path("s/point-001/case.xml"), test_path("s/point-002/case.xml")};
    while (!nf_file_exists(started[0]) || !nf_file_exists(started[1]))
        usleep(5000);
    const bool has_table = nf_file_exists(test_path("s/scan.csv"));
    const test_outcome second = test_wait(test_start(words));
    kill(process.id, SIGINT);
    TEST_CONTAINS(test_exits(130, test_wait(process)).err, "--resume");
    TEST_CONTAINS(test_exits(2, second).err, "in use by another scan");
    cr_assert_str_eq(text_cell("s", "status", 1), "stopped");
    cr_assert_str_eq(text_cell("s", "status", 2), "pending");
    cr_assert(has_table && nf_file_exists(test_path("s/point-002/checkpoint")));
}
