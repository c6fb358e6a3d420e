#include <unistd.h>

#include "tests/api/cases.h"

static bool same_end(const char *folder, const char *other) {
    return test_same_bytes(test_path(test_format("%s/final.xyz", folder)),
                           test_path(test_format("%s/final.xyz", other)));
}

/* The text of the file with its first `old` replaced. */
static const char *edited(const char *path, const char *old, const char *replacement) {
    const char *text = test_read(path);
    const char *place = strstr(text, old);
    cr_assert_not_null(place, "%s", old);
    return test_format("%.*s%s%s", (int)(place - text), text, replacement, place + strlen(old));
}

Test(output, results_are_replaced_only_by_force) {
    const char *notes = test_write("out/notes.txt", "mine");
    nf_error err;
    TEST_OK(test_run_into("out", NF_FOLDER_NEW, NULL, &err));
    cr_assert_eq(test_run_into("out", NF_FOLDER_NEW, NULL, &err), NF_ERROR_INPUT);
    TEST_CONTAINS(err.message, "--force");
    TEST_OK(test_run_into("out", NF_FOLDER_FORCE, TEST_LIST("steps=10"), &err));
    cr_assert_eq(nf_result_get(test_load(test_path("out")), "steps"), 10);
    cr_assert_str_eq(test_read(notes), "mine");
}

Test(output, force_never_replaces_a_file_of_the_user) {
    const char *own = test_write("out/profile.csv", "mine");
    nf_error err;
    cr_assert_eq(test_run_into("out", NF_FOLDER_FORCE, NULL, &err), NF_ERROR_INPUT);
    TEST_CONTAINS(err.message, "profile.csv is in the way");
    cr_assert_str_eq(test_read(own), "mine");
}

Test(output, a_case_that_cannot_be_built_costs_nothing) {
    test_write("bad.xyz", "2\nLattice=\"30 0 0 0 30 0 0 0 30\"\nAr 0 0 0\n");
    nf_error err;
    cr_assert_eq(test_run_into("out", NF_FOLDER_NEW, TEST_LIST("atoms=bad.xyz"), &err),
                 NF_ERROR_INPUT);
    TEST_OK(test_run_into("out", NF_FOLDER_NEW, NULL, &err));
    for (const char *const *atoms = TEST_LIST("atoms=bad.xyz", "atoms=out/final.xyz"); *atoms;
         atoms++) {
        cr_assert_eq(test_run_into("out", NF_FOLDER_FORCE, TEST_LIST(*atoms), &err),
                     NF_ERROR_INPUT);
        cr_assert_eq(nf_result_get(test_load(test_path("out")), "steps"), 200);
    }
}

Test(output, the_stored_case_repeats_the_run_without_the_original) {
    nf_error err;
    TEST_OK(test_run_into("out", NF_FOLDER_NEW, TEST_LIST("timestep=2 fs"), &err));
    cr_assert_eq(unlink(test_path("data/gas.xyz")), 0);
    cr_assert_eq(rename(test_path("out"), test_path("moved")), 0);
    const nf_case *stored = test_case(test_path("moved/case.xml"), NULL);
    TEST_OK(test_run_case_into(stored, "again", NF_FOLDER_NEW, &err));
    cr_assert(same_end("moved", "again"));
    TEST_OK(test_run_case_into(stored, "moved", NF_FOLDER_FORCE, &err));
    cr_assert(same_end("moved", "again"));
    cr_assert(test_same_bytes(test_path("moved/case.xml"), test_path("again/case.xml")));
}

Test(output, resume_takes_other_units_defaults_and_more_steps) {
    nf_error err;
    TEST_OK(test_run_into("whole", NF_FOLDER_RESUME, TEST_LIST("steps=400"), &err));
    TEST_OK(test_run_into("out", NF_FOLDER_NEW, NULL, &err));
    const nf_case *respelt = test_case(edited(test_gas_case(), "shift='$shift'", ""),
                                       TEST_LIST("steps=400", "timestep=0.0025 ps"));
    TEST_OK(test_run_case_into(respelt, "out", NF_FOLDER_RESUME, &err));
    cr_assert(same_end("whole", "out"));
    TEST_CONTAINS(test_read(test_path("out/case.xml")), "value='400'");
}

Test(output, resume_refuses_changed_physics_by_name) {
    nf_error err;
    TEST_OK(test_run_into("out", NF_FOLDER_NEW, NULL, &err));
    cr_assert_eq(test_run_into("out", NF_FOLDER_RESUME, TEST_LIST("timestep=2.4 fs"), &err),
                 NF_ERROR_INPUT);
    TEST_CONTAINS(err.message, "<run timestep>: is \"2.4 fs\", but the stored run has \"2.5 fs\"");

    const nf_case *fewer = test_case(edited(test_gas_case(), "<bins x='2'/>", ""), NULL);
    cr_assert_eq(test_run_case_into(fewer, "out", NF_FOLDER_RESUME, &err), NF_ERROR_INPUT);
    TEST_CONTAINS(err.message, "lacks a <bins>");

    const char *stored =
        test_write("out/case.xml", edited(test_path("out/case.xml"), "120", "121"));
    cr_assert_eq(test_run_case_into(test_case(stored, NULL), "out", NF_FOLDER_RESUME, &err),
                 NF_ERROR_INPUT);
    TEST_CONTAINS(err.message, "<pair epsilon>");

    test_write("data/gas.xyz", edited(test_path("data/gas.xyz"), "1.5", "1.6"));
    cr_assert_eq(test_run_into("out", NF_FOLDER_RESUME, NULL, &err), NF_ERROR_INPUT);
    TEST_CONTAINS(err.message, "<atoms file>: the contents");
}

Test(output, a_folder_copied_without_its_hidden_files_still_resumes) {
    nf_error err;
    TEST_OK(test_run_into("out", NF_FOLDER_NEW, NULL, &err));
    cr_assert(unlink(test_path("out/.nanoflow")) == 0 && unlink(test_path("out/.case.xml")) == 0);
    cr_assert_eq(test_run_into("out", NF_FOLDER_NEW, NULL, &err), NF_ERROR_INPUT);
    TEST_OK(test_run_into("out", NF_FOLDER_RESUME, TEST_LIST("steps=300"), &err));
    TEST_OK(test_run_into("out", NF_FOLDER_FORCE, NULL, &err));
}

Test(output, a_lengthened_run_is_unfinished_from_its_start) {
    nf_run *run = NULL;
    nf_error err;
    TEST_OK(test_run_into("out", NF_FOLDER_NEW, NULL, &err));
    TEST_OK(nf_run_create(test_case(test_gas_case(), TEST_LIST("steps=400")), &run, &err));
    TEST_OK(nf_run_set_folder(run, test_path("out"), NF_FOLDER_RESUME, &err));
    TEST_OK(nf_run_step(run, 0, &err));
    nf_run_destroy(run);
    const nf_result *earlier = test_load(test_path("out"));
    cr_assert_str_eq(nf_result_get_text(earlier, "outcome"), "unfinished");
    cr_assert_eq(nf_result_get(earlier, "steps"), 200);
}
