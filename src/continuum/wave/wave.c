#include "continuum/wave/wave.h"

nf_status nf_wave_describe(const nf_wave_settings *settings, nf_result *result, nf_error *err) {
    switch (settings->model) {
    case NF_WAVE_IMPACT:
        return nf_impact_describe(&settings->impact, result, err);
    case NF_WAVE_LAMB:
        return nf_lamb_describe(&settings->lamb, result, err);
    case NF_WAVE_THERMOELASTIC:
        return nf_thermoelastic_describe(&settings->thermoelastic, result, err);
    case NF_WAVE_EVOLUTION:
        return nf_evolution_describe(&settings->evolution, result, err);
    case NF_WAVE_PLATE:
        return nf_plate_wave_describe(&settings->plate, result, err);
    }
    return NF_FAIL(err, NF_ERROR_INPUT, "unknown wave model");
}

nf_status nf_wave_solve(const nf_wave_settings *settings, nf_result *result, nf_error *err) {
    switch (settings->model) {
    case NF_WAVE_IMPACT:
        return nf_impact_solve(&settings->impact, result, err);
    case NF_WAVE_LAMB:
        return nf_lamb_solve(&settings->lamb, result, err);
    case NF_WAVE_THERMOELASTIC:
        return nf_thermoelastic_solve(&settings->thermoelastic, result, err);
    case NF_WAVE_EVOLUTION:
        return nf_evolution_solve(&settings->evolution, result, err);
    case NF_WAVE_PLATE:
        return nf_plate_wave_solve(&settings->plate, result, err);
    }
    return NF_FAIL(err, NF_ERROR_INPUT, "unknown wave model");
}
