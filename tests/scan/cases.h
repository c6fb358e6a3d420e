/* Small cases for the tests of scans, comparisons and reports. */
#ifndef NF_TESTS_SCAN_CASES_H
#define NF_TESTS_SCAN_CASES_H

#include "tests/support/support.h"

/* Simply supported, so its first frequency parameter is pi / (1 + (pi mu)^2)^(1/4). */
static inline const char *test_beam_file(void) {
    return test_write("beam.xml",
                      "<beam format='1' analysis='modes' count='2' theory='euler' ends='$ends'>\n"
                      "<param name='ends' value='SS'/><param name='mu' value='0.1'/>\n"
                      "<param name='length' value='10 nm'/>\n"
                      "<material young='1 TPa' poisson='0.25' density='2260 kg/m^3'/>\n"
                      "<shape length='$length' thickness='0.5 nm' width='1 nm'/>\n"
                      "<nonlocal mu='$mu'/></beam>\n");
}

/* Five bins: the second is controlled, and the last is an adaptation zone. */
static inline const char *test_flow_file(void) {
    return test_write(
        "flow.xml",
        "<md format='1' seed='$seed'><param name='seed' value='7'/>\n"
        "<param name='speed' value='100 m/s'/><param name='steps' value='200'/>\n"
        "<param name='step' value='4 fs'/><param name='bins' value='5'/>\n"
        "<species name='Ar' mass='39.948 u'/><species name='wall' element='Ar' mass='39.948 u'/>\n"
        "<pair between='* *' model='lj' sigma='3.4 A' epsilon='1.67e-21 J' cutoff='7 A'/>\n"
        "<channel height='20 A' depth='15 A'><linear length='40 A' to='17 A'/>\n"
        "<adaptation length='10 A'/></channel>\n"
        "<walls species='wall' rows='2' spacing='3.8 3.8 A' row-gap='2.7 A' stiffness='50 N/m'\n"
        " temperature='120 K' thermostat='rescale'/>\n"
        "<fluid species='Ar' count='100' temperature='150 K'/><bins x='$bins' y='4'/>\n"
        "<control bin='2' temperature='200 K' velocity='$speed'/>\n"
        "<run timestep='$step' steps='$steps' sample-every='8 fs'/></md>\n");
}

/* Runs the program, which must end with this status. */
#define TEST_EXITS(expected, ...) test_exits(expected, TEST_PROGRAM(__VA_ARGS__))

static inline test_outcome test_exits(int expected, test_outcome outcome) {
    cr_assert_eq(outcome.status, expected, "status %d, not %d: %s", outcome.status, expected,
                 outcome.err);
    return outcome;
}

static inline bool test_same_file(const char *one, const char *other, const char *name) {
    return test_same_bytes(test_path(test_format("%s/%s", one, name)),
                           test_path(test_format("%s/%s", other, name)));
}

#endif
