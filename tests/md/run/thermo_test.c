#include <math.h>

#include "tests/md/run/runs.h"

static const double *series(const nf_result *result, const char *column) {
    return test_column(result, "thermo", column, NULL);
}

Test(thermo, the_first_row_of_a_crystal_is_its_lattice_sum) {
    runs_finish(runs_crystal, TEST_LIST("steps=250", "precision=double", "shift=none"), "out",
                NF_OK);
    const nf_result *result = runs_result("out");
    const double neighbours[] = {12, 6, 24, 12};
    const double nearest = cbrt(4 / 0.8442) / sqrt(2);
    double energy = 0;
    double virial = 0;
    for (int shell = 0; shell < 4; shell++) {
        const double sixth = pow(nearest * sqrt(shell + 1), -6);
        energy += 256 * neighbours[shell] * 2 * sixth * (sixth - 1);
        virial += 256 * neighbours[shell] * 12 * sixth * (2 * sixth - 1);
    }
    cr_assert_float_eq(series(result, "potential_energy")[0], energy, 1e-8);
    cr_assert_float_eq(series(result, "kinetic_energy")[0], 1.5 * 255 * 1.44, 1e-8);
    cr_assert_float_eq(series(result, "temperature")[0], 1.44, 1e-10);
    cr_assert_float_eq(series(result, "pressure")[0], (255 * 1.44 + virial / 3) * 0.8442 / 256,
                       1e-9);
    size_t rows = 0;
    const double *time = test_column(result, "thermo", "time", &rows);
    cr_assert(rows == 4 && time[1] == 0.5 && time[3] == 1.25);
    cr_assert_float_eq(series(result, "potential_energy")[3],
                       nf_result_get(result, "potential_energy"), 1e-8);
}

Test(thermo, powers_and_forces_add_up_to_the_changes_of_energy_and_momentum) {
    runs_finish(runs_channel("steps='$length' thermo-every='350 fs'"), NULL, "out", NF_OK);
    const nf_result *result = runs_result("out");
    const char *const powers[] = {"control_1_power_W", "control_2_power_W", "body_force_power_W",
                                  "lower_wall_thermostat_power_W", "upper_wall_thermostat_power_W"};
    size_t rows = 0;
    const double *time = test_column(result, "thermo", "time_ps", &rows);
    const double *energy = series(result, "total_energy_eV");
    const double *momentum = series(result, "conserved_momentum_x_kg_m_s");
    cr_assert(rows == 10 && isnan(series(result, powers[0])[0]));
    double turnover = 0;
    double given = 0;
    for (size_t row = 1; row < rows; row++) {
        for (size_t k = 0; k < NF_COUNT(powers); k++) {
            const double work = series(result, powers[k])[row] * (time[row] - time[row - 1]) *
                                1e-12 / NF_ELECTRONVOLT_J;
            given += work;
            turnover += fabs(work);
        }
        /* One atom at 1 m/s has 7e-26 kg m/s. */
        cr_assert_float_eq(momentum[row], momentum[0], 1e-27);
    }
    cr_assert_gt(turnover, 1);
    cr_assert_float_eq(energy[rows - 1] - energy[0], given, 0.01 * turnover);
}

static double energy_error(const char *timestep, const char *steps) {
    const char *const *settings = TEST_LIST(timestep, steps, "precision=double", "shift=force");
    return nf_result_get(test_run(runs_crystal, settings), "energy_drift");
}

Test(thermo, the_energy_error_falls_with_the_square_of_the_step) {
    const double coarse = energy_error("timestep=0.004", "steps=50");
    const double fine = energy_error("timestep=0.002", "steps=100");
    cr_assert_float_eq(log2(coarse / fine), 2, 0.05, "%g %g", coarse, fine);
}
