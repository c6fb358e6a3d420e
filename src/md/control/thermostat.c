#include "md/control/thermostat.h"

#include <math.h>

/* Bussi, Donadio and Parrinello, J. Chem. Phys. 126, 014101 (2007): the exact step of a kinetic
 * energy that relaxes to its canonical distribution. */
static double bussi(nf_thermal_state state, double decay, nf_random *random) {
    const double share = (1 - decay) * state.thermal_energy / state.twice_kinetic;
    const double along = sqrt(decay) + sqrt(share) * nf_random_normal(random);
    return sqrt(along * along + share * nf_random_chi_squared(random, state.degrees - 1));
}

/* friction' = (T / T0 - 1) / relax^2 and v' = -friction v, split symmetrically. */
static double nose_hoover(double ratio, double step, double relax, double *friction) {
    const double rate = step / (2 * relax * relax);
    *friction += rate * (ratio - 1);
    const double scale = exp(-*friction * step);
    *friction += rate * (scale * scale * ratio - 1);
    return scale;
}

double nf_thermostat_scale(const nf_control *control, nf_thermal_state state, double step,
                           nf_random *random, double *friction) {
    const double wanted = state.degrees * state.thermal_energy;
    switch (control->thermostat) {
    case NF_THERMOSTAT_RESCALE:
        return sqrt(wanted / state.twice_kinetic);
    case NF_THERMOSTAT_BUSSI:
        return bussi(state, exp(-step / control->relax), random);
    case NF_THERMOSTAT_NOSE_HOOVER:
        return wanted > 0
                   ? nose_hoover(state.twice_kinetic / wanted, step, control->relax, friction)
                   : 0;
    default:
        return 1;
    }
}
