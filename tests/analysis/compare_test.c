#include <math.h>

#include "tests/scan/cases.h"

typedef struct bins {
    size_t count;
    double x[4], ux[4], error[4], zone[4];
} bins;

static const char *store(const char *name, bins profile, double drop) {
    nf_error err;
    nf_result *result = NULL;
    TEST_OK(nf_result_create(&result, &err));
    nf_result_column(result, "profile", "x_nm", profile.x, profile.count, 1);
    nf_result_column(result, "profile", "ux_m_s", profile.ux, profile.count, 1);
    nf_result_column(result, "profile", "ux_m_s_err", profile.error, profile.count, 1);
    nf_result_column(result, "profile", "zone", profile.zone, profile.count, 1);
    nf_result_number(result, "drop_MPa", drop);
    TEST_OK(nf_file_make_folder(test_path(name), &err));
    TEST_OK(nf_result_write(result, test_path(name), &err));
    nf_result_destroy(result);
    return test_path(name);
}

static const bins first = {4, {1, 3, 5, 7}, {-50, 100, 80, 70}, {3, 0, 1, 1}, {0}};

Test(compare, gives_percent_and_standard_errors_of_the_bins_in_common) {
    const bins shorter = {3, {1, 3, 5}, {-40, 100, 0}, {4, 0, 1}, {0, 0, 1}};
    const char *folders[] = {store("a", first, 2), store("b", shorter, 3)};
    nf_error err;
    nf_comparison *comparison = NULL;
    TEST_OK(nf_compare(folders, 2, &comparison, &err));
    const nf_difference *row = nf_comparison_get(comparison, 0);
    cr_assert(row->bin == 1 && row->x == 1 && row->percent == 20 && row->sigmas == 2);
    row = nf_comparison_get(comparison, 1);
    cr_assert(row->bin == 2 && row->percent == 0 && isnan(row->sigmas));
    row = nf_comparison_get(comparison, 2);
    cr_assert_str_eq(row->quantity, "drop_MPa");
    cr_assert_eq(row->percent, 50);
    cr_assert_null(nf_comparison_get(comparison, 3));
    TEST_CONTAINS(nf_comparison_note(comparison, 0), "adaptation zone");
    TEST_CONTAINS(nf_comparison_note(comparison, 1), "1 of 4 bins");
    nf_comparison_destroy(comparison);

    TEST_CONTAINS(TEST_EXITS(0, "compare", folders[0], folders[1], "-o", test_path("d.csv")).out,
                  "+20.00     +2.0");
    TEST_CONTAINS(test_read(test_path("d.csv")), ",profile,ux_m_s,1,1,,-50,3,-40,4,20,2\n");
}

Test(compare, does_not_pair_bins_of_other_widths_that_share_a_centre) {
    const bins wider = {2, {3, 9}, {1, 1}, {1, 1}, {0}};
    const test_outcome outcome =
        TEST_EXITS(0, "compare", store("a", first, 2), store("b", wider, 2), "--all");
    TEST_CONTAINS(outcome.err, "4 of 4 bins");
    cr_assert_null(strstr(outcome.out, "ux_m_s"));
}

Test(compare, refuses_folders_with_nothing_to_compare) {
    const char *flow = store("a", first, 2);
    TEST_EXITS(0, "scan", test_beam_file(), "--vary", "mu=0", "-o", test_path("s"));
    TEST_CONTAINS(TEST_EXITS(2, "compare", flow, test_path("s/point-001")).err,
                  "no result in common");
    TEST_CONTAINS(TEST_EXITS(2, "compare", flow, test_path("s")).err, "is a scan");
    TEST_CONTAINS(TEST_EXITS(2, "compare", flow, test_path("none")).err, "no such folder");
}
