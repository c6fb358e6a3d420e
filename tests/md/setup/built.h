/* Builds small cases for the tests of the set-up. */
#ifndef NF_TESTS_MD_SETUP_BUILT_H
#define NF_TESTS_MD_SETUP_BUILT_H

#include "md/setup/build.h"
#include "tests/support/support.h"

#define BUILT_RUN "<run timestep='0.005' steps='10'/>"
#define BUILT_WALLS                                                                                \
    "<walls species='W' spacing='1.1' row-gap='0.8' stiffness='400' temperature='1'/>"
#define BUILT_SLIT "<channel height='8' depth='5.5'><straight length='11'/></channel>"

/* A case in reduced units with these elements. Its species are A, the larger and heavier B, and W,
 * which shares the element Ar with A. */
const char *built_case(const char *elements);

/* `xml` and `settings` are as for test_root. */
const nf_setup *built_setup(const char *xml, const char *const *settings);

/* The message of the input error that reading or building the case must give. */
const char *built_error(const char *xml, const char *const *settings);

/* The least distance from an atom of the fluid to any other, in units of their sigma. */
double built_closest(const nf_system *system);

#endif
