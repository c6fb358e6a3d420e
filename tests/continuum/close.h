/* Comparison with a reference value, in relative terms. */
#ifndef NF_TESTS_CONTINUUM_CLOSE_H
#define NF_TESTS_CONTINUUM_CLOSE_H

#include <math.h>

#include "tests/support/support.h"

static inline void test_close(double value, double expected, double tolerance) {
    cr_assert(fabs(value - expected) <= tolerance * fabs(expected), "got %.14g, expected %.14g",
              value, expected);
}

static inline void test_key_close(const nf_result *result, const char *key, double expected,
                                  double tolerance) {
    const double value = nf_result_get(result, key);
    cr_assert(fabs(value - expected) <= tolerance * fabs(expected), "%s is %.14g, expected %.14g",
              key, value, expected);
}

static inline double test_item(const nf_result *result, const char *list, int index) {
    return nf_result_get(result, test_format("%s.%d", list, index));
}

#endif
