/* With bins along one axis the kernels sum the pairs' lines, and on a map each pair is shown and
 * walked through its cells. The profiles of the two must agree. */
#include <math.h>

#include "md/kernels/kernels.h"
#include "tests/md/sample/one_sample.h"

TestSuite(sampled_lines, .fini = one_sample_drop);

static const char CASE[] =
    "<md format='1' units='lj' seed='3' precision='%s'>"
    "<species name='A' mass='1'/><species name='W' mass='3'/>"
    "<pair between='* *' model='lj' sigma='1' epsilon='1' cutoff='2.5' shift='%s'/>%s"
    "<bins %s/><run timestep='0.002' steps='10'/></md>";

#define FLUID "<fluid species='A' density='0.6' temperature='1.5'/>"
#define WALLS                                                                                      \
    "<walls species='W' rows='2' spacing='1.1' row-gap='0.8' stiffness='400' temperature='1'/>"

typedef struct layout {
    const char *place, *table, *bins, *map;
} layout;

static const layout layouts[] = {
    {"<box size='23 6 5.2'/>" FLUID, "profile", "x='9'", "x='9' y='2'"},
    {"<box size='7 6 5.2'/>" FLUID, "profile", "x='1'", "x='1' y='2'"},
    {"<box size='7 21 5.2' shear-rate='0.3'/>" FLUID, "profile-y", "y='40'", "x='2' y='40'"},
    {"<channel height='7' depth='5.5'><straight length='11'/></channel>" WALLS FLUID, "profile-y",
     "y='14'", "x='2' y='14'"},
    {"<channel height='8' depth='5.5'><cosine length='11' to='5'/><cosine length='11' to='8'/>"
     "</channel>" WALLS FLUID,
     "profile", "x='5'", "x='5' y='2'"},
    /* Many of its lines lie across the axis. */
    {"<crystal species='A' lattice='fcc' density='1.1' cells='5 3 3' temperature='1e-4'/>",
     "profile", "x='3'", "x='3' y='2'"}};

static const char *const columns[] = {
    "pressure",   "potential_energy_per_atom", "pxx", "pyy", "pzz", "pxy", "heat_flux_x",
    "heat_flux_y"};
enum { MOST_ROWS = 40 };

static size_t copy_columns(const char *table, double values[][MOST_ROWS]) {
    size_t rows = 0;
    for (size_t c = 0; c < NF_COUNT(columns); c++) {
        const double *found = test_column(taken.result, table, columns[c], &rows);
        for (size_t row = 0; row < rows; row++)
            values[c][row] = found[row];
    }
    return rows;
}

static void expect_like_map(const layout *at, const char *kernel, bool full, const char *shift) {
    const char *precision = full ? "double" : "mixed";
    double walked[NF_COUNT(columns)][MOST_ROWS];
    one_sample_take_with(test_format(CASE, precision, shift, at->place, at->map), 9, kernel);
    const size_t rows = copy_columns(at->table, walked);
    one_sample_take_with(test_format(CASE, precision, shift, at->place, at->bins), 9, kernel);
    size_t compared = 0;
    for (size_t c = 0; c < NF_COUNT(columns); c++)
        for (size_t row = 0; row < rows; row++)
            if (!isnan(walked[c][row])) {
                one_sample_expect(at->table, columns[c], row, walked[c][row], full ? 1e-10 : 4e-5);
                compared++;
            }
    cr_expect_geq(compared, 4 * rows, "%s", at->place);
}

Test(sampled_lines, every_kernel_sums_what_the_walk_over_a_map_finds) {
    const char *const names[] = {"portable", "avx2", "avx512"};
    for (size_t k = 0; k < 2 * NF_COUNT(names); k++) {
        const nf_kernels *kernels = NULL;
        if (nf_kernels_choose(names[k / 2], NF_PRECISION_MIXED, &kernels, NULL) != NF_OK)
            continue;
        for (size_t n = 0; n < NF_COUNT(layouts); n++)
            expect_like_map(&layouts[n], names[k / 2], k % 2, (n + k / 2) % 2 ? "force" : "energy");
    }
}
