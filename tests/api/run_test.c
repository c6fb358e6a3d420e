#include <locale.h>
#include <math.h>
#include <stdlib.h>

#include "tests/api/cases.h"

Test(run, steps_in_pieces_equal_one_run) {
    nf_run *run = NULL;
    const nf_result *result = NULL;
    nf_error err;
    TEST_OK(nf_run_create(test_case(test_gas_case(), NULL), &run, &err));
    TEST_OK(nf_run_set_threads(run, 1, &err));
    cr_assert_eq(nf_run_result(run, &result, &err), NF_ERROR_INPUT);
    TEST_OK(nf_run_step(run, 0, &err));
    cr_assert_eq(nf_run_progress(run)->steps, 200);
    cr_assert_eq(nf_run_set_threads(run, 2, &err), NF_ERROR_INPUT);
    for (long long step = 0; step < 200; step += 33) {
        cr_assert_eq(nf_run_progress(run)->step, step);
        TEST_OK(nf_run_result(run, &result, &err));
        cr_assert_str_eq(nf_result_get_text(result, "outcome"), "unfinished");
        TEST_OK(nf_run_step(run, 33, &err));
    }
    TEST_OK(nf_run_result(run, &result, &err));
    cr_assert_str_eq(nf_result_get_text(result, "outcome"), "complete");
    const nf_result *whole = test_run(test_gas_case(), NULL);
    for (const char *const *key = TEST_LIST("potential_energy_eV", "mean_temperature_K"); *key;
         key++)
        cr_assert_eq(nf_result_get(result, *key), nf_result_get(whole, *key), "%s", *key);
    nf_run_destroy(run);
}

static bool refuse(void *context, const nf_progress *progress) {
    (void)context;
    (void)progress;
    return false;
}

Test(run, a_stopped_run_can_go_on) {
    nf_run *run = NULL;
    nf_error err;
    TEST_OK(nf_run_create(test_case(test_gas_case(), TEST_LIST("steps=100000000")), &run, &err));
    TEST_OK(nf_run_set_threads(run, 1, &err));
    TEST_OK(nf_run_set_folder(run, test_path("out"), NF_FOLDER_NEW, &err));
    nf_run_set_callback(run, refuse, NULL);
    cr_assert_eq(nf_run_finish(run, NULL), NF_STOPPED);
    cr_assert_str_eq(nf_result_get_text(test_load(test_path("out")), "outcome"), "unfinished");
    const long long stopped_at = nf_run_progress(run)->step;
    nf_run_set_callback(run, NULL, NULL);
    TEST_OK(nf_run_step(run, 5, &err));
    cr_assert_eq(nf_run_progress(run)->step, stopped_at + 5);
    nf_run_destroy(run);
}

Test(run, ignores_a_host_locale_with_decimal_commas) {
    nf_error err;
    TEST_OK(test_run_into("plain", NF_FOLDER_NEW, NULL, &err));
    const char *const *build =
        TEST_LIST("localedef", "-i", "de_DE", "-f", "ISO-8859-1", test_path("de_DE"));
    if (test_wait(test_start_tool(build)).status != 0)
        cr_skip_test("localedef or the package \"locales\" is missing");
    cr_assert_eq(setenv("LOCPATH", test_folder(), 1), 0);
    cr_assert_not_null(setlocale(LC_NUMERIC, "de_DE"));
    TEST_OK(test_run_into("german", NF_FOLDER_NEW, NULL, &err));
    cr_assert_str_eq(test_format("%.1f", 0.5), "0,5");
    for (const char *const *name = TEST_LIST("profile.csv", "thermo.csv", "final.xyz"); *name;
         name++)
        cr_assert(test_same_bytes(test_path(test_format("plain/%s", *name)),
                                  test_path(test_format("german/%s", *name))));
    const nf_result *loaded = test_load(test_path("german"));
    cr_assert_float_eq(test_column(loaded, "profile", "x_nm", NULL)[0], 0.75, 1e-12);
}

Test(run, setting_an_unused_parameter_is_pointed_out) {
    cr_assert(test_warns(test_check(test_gas_case(), TEST_LIST("unused=1")), "has no effect"));
}

Test(run, other_xml_is_refused) {
    TEST_CONTAINS(test_run_error("<html/>", NULL, NF_ERROR_INPUT), "not a nanoflow case");
}

Test(run, an_input_error_that_only_a_solver_sees_gives_its_line) {
    const char *xml = "<wave format='1' model='lamb'>\n"
                      "<material young='73 GPa' poisson='0.33' density='2780 kg/m^3'/>\n"
                      "<shape thickness='1 mm'/>\n"
                      "<source element='7 mm'\n"
                      "        frequency='300 MHz'/></wave>";
    const char *path = test_write("thick.xml", xml);
    const char *place = "thick.xml:5: <source frequency>: at 3e+08 Hz";
    TEST_CONTAINS(test_run_error(path, NULL, NF_ERROR_INPUT), place);
    TEST_CONTAINS(TEST_PROGRAM("check", path).err, place);
}
