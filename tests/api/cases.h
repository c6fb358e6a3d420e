/* A small gas, whose atoms come from a file, for tests of the library and the program. */
#ifndef NF_TESTS_API_CASES_H
#define NF_TESTS_API_CASES_H

#include "tests/support/support.h"

#define TEST_GAS_ATOMS                                                                             \
    "4\nLattice=\"30 0 0 0 30 0 0 0 30\" Properties=species:S:1:pos:R:3:velo:R:3\n"                \
    "Ar 1 1 1 0.002 0 0\nAr 5 1.5 1 -0.002 0 0\nAr 20 3 2 0 0.001 0\nAr 21 7 2.5 0 -0.001 0\n"

/* Writes the case and, unless it exists, its atoms into the temporary folder. */
static inline const char *test_gas_case(void) {
    if (!nf_file_exists(test_path("data/gas.xyz")))
        test_write("data/gas.xyz", TEST_GAS_ATOMS);
    return test_write("gas.xml",
                      "<md format='1'>\n"
                      "<param name='steps' value='200'/><param name='timestep' value='2.5 fs'/>\n"
                      "<param name='shift' value='energy'/><param name='unused' value=''/>\n"
                      "<param name='atoms' value='data/gas.xyz'/>\n"
                      "<species name='Ar' mass='39.948 u'/>\n"
                      "<pair between='* *' model='lj' sigma='3.4 A' epsilon='120 K' cutoff='8.5 A' "
                      "shift='$shift'/>\n"
                      "<atoms file='$atoms'/><bins x='2'/>\n"
                      "<run timestep='$timestep' steps='$steps'/></md>\n");
}

static inline nf_status test_run_case_into(const nf_case *source, const char *folder,
                                           nf_folder_mode mode, nf_error *err) {
    nf_run *run = NULL;
    NF_TRY(nf_run_create(source, &run, err));
    (void)nf_run_set_threads(run, 1, err);
    (void)nf_run_set_folder(run, test_path(folder), mode, err);
    const nf_status status = nf_run_finish(run, err);
    nf_run_destroy(run);
    return status;
}

static inline nf_status test_run_into(const char *folder, nf_folder_mode mode,
                                      const char *const *settings, nf_error *err) {
    return test_run_case_into(test_case(test_gas_case(), settings), folder, mode, err);
}

#endif
