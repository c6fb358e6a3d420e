#include "tests/md/sample/one_sample.h"

#include "case/md/md.h"
#include "md/sample/results.h"
#include "md/setup/build.h"
#include "numeric/vector.h"

one_sample taken;

void one_sample_drop(void) {
    nf_result_destroy(taken.result);
    nf_sampler_destroy(taken.sampler);
    nf_engine_destroy(taken.engine);
    taken = (one_sample){0};
}

static void copy_atoms(void) {
    nf_error err;
    const size_t count = taken.setup.system.atom_count;
    double(*arrays)[3] = nf_arena_alloc(test_arena(), 3 * count, sizeof *arrays);
    cr_assert(arrays);
    taken.atoms =
        (nf_snapshot){.position = arrays, .velocity = arrays + count, .force = arrays + 2 * count};
    taken.box = *nf_engine_frame(taken.engine).box;
    TEST_OK(nf_engine_snapshot(taken.engine, &taken.atoms, &err));
}

void one_sample_take(const char *xml, int64_t steps) {
    one_sample_take_with(xml, steps, NULL);
}

void one_sample_take_with(const char *xml, int64_t steps, const char *kernel) {
    nf_error err;
    one_sample_drop();
    nf_md_settings *settings = nf_arena_alloc(test_arena(), 1, sizeof *settings);
    cr_assert(settings);
    TEST_OK(nf_md_read(test_root(xml, NULL), settings, &err));
    TEST_OK(nf_setup_build(settings, test_arena(), &taken.setup, &err));
    TEST_OK(
        nf_engine_create(&taken.setup.system, (nf_engine_options){1, kernel}, &taken.engine, &err));
    TEST_OK(nf_sampler_create(&taken.setup, NF_AVERAGING_CAM, taken.engine, &taken.sampler, &err));
    TEST_OK(nf_engine_advance(taken.engine, steps, &err));
    nf_sampler_take(taken.sampler, false);

    /* By way of the file, which must hold all that the results need. */
    nf_record record;
    TEST_OK(nf_sampler_write(taken.sampler, test_folder(), &err));
    TEST_OK(nf_record_read(test_path(NF_SAMPLES_FILE), test_arena(), &record, &err));
    nf_window window;
    TEST_OK(nf_result_create(&taken.result, &err));
    TEST_OK(nf_window_open(&window, &record, nf_span_default(&record), NF_AVERAGING_CAM, &err));
    TEST_OK(nf_results_add_averages(&window, taken.result, &err));
    nf_window_close(&window);
    copy_atoms();
}

double one_sample_cell(const char *table, const char *column, size_t row) {
    size_t rows = 0;
    const double *values = test_column(taken.result, table, column, &rows);
    cr_assert_lt(row, rows);
    return values[row];
}

void one_sample_expect(const char *table, const char *column, size_t row, double expected,
                       double tolerance) {
    const double found = one_sample_cell(table, column, row);
    cr_assert(fabs(found - expected) <= tolerance * (1 + fabs(expected)),
              "%s row %zu, %s: %.12g, not %.12g", table, row, column, found, expected);
}

double one_sample_pair(const double d[3], double *force_over_r) {
    const double r2 = nf_dot(d, d);
    *force_over_r = 0;
    if (r2 == 0 || r2 >= 6.25)
        return 0;
    const double s6 = 1 / (r2 * r2 * r2);
    *force_over_r = 24 * s6 * (2 * s6 - 1) / r2;
    return 4 * (s6 * s6 - s6 - pow(2.5, -12) + pow(2.5, -6));
}
