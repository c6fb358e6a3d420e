/* Checks that the wave tests share. */
#ifndef NF_TESTS_WAVE_EXPECT_H
#define NF_TESTS_WAVE_EXPECT_H

#include <math.h>

#include "tests/support/support.h"

static inline void expect_key(const nf_result *result, const char *key, double expected,
                              double tolerance) {
    const double value = nf_result_get(result, key);
    cr_expect(fabs(value - expected) <= tolerance, "%s is %.12g, not %.12g", key, value, expected);
}

/* `prefix`.0, `prefix`.1 and so on. */
static inline void expect_list(const nf_result *result, const char *prefix, const double *expected,
                               size_t count, double tolerance) {
    for (size_t i = 0; i < count; i++)
        expect_key(result, test_format("%s.%zu", prefix, i), expected[i], tolerance);
}

#define EXPECT_LIST(result, prefix, tolerance, ...)                                                \
    expect_list(result, prefix, (const double[]){__VA_ARGS__},                                     \
                NF_COUNT(((const double[]){__VA_ARGS__})), tolerance)

static inline const char *wave_case(const char *model, const char *body) {
    return test_format("<wave format='1' model='%s'>%s</wave>", model, body);
}

#endif
