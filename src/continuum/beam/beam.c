/* Raises the degree until the eigenvalues settle, and reports them. */
#include "continuum/beam/beam.h"

#include <float.h>
#include <math.h>

#include "continuum/beam/shapes.h"

static const size_t TERMS[] = {12, 16, 22, 30, 42, 60};

/* Relative changes between two degrees: enough to stop, to warn, and to give up. */
static const double SETTLED = 1e-11, DOUBTFUL = 1e-8, UNUSABLE = 1e-4;

typedef struct spectrum {
    size_t count;
    double values[NF_BEAM_MAX_MODES]; /* P, or rho A omega^2 L^4 / (E I) */
    double error;
} spectrum;

/* Ever shorter waves buckle a nonlocal beam at a load that tends to this. */
static double limit_load(const nf_beam_settings *settings, const nf_beam_form *form) {
    double compliance = pow(settings->mu, 2) / form->bending;
    if (form->gradient > 0)
        compliance += pow(settings->mu * form->slope_share, 2) / form->gradient;
    else if (form->shear > 0)
        compliance += pow(form->slope_share, 2) / form->shear;
    return compliance > 0 ? 1 / compliance : INFINITY;
}

static nf_status check_spectrum(const nf_beam_ritz *ritz, const spectrum *found, nf_error *err) {
    const nf_beam_settings *settings = ritz->strains.settings;
    const double limit = limit_load(settings, &ritz->strains.form);
    for (size_t i = 0; i < found->count && settings->analysis == NF_BEAM_BUCKLING; i++)
        if (found->values[i] >= limit * (1 - DOUBTFUL))
            return NF_FAIL(err, NF_ERROR_INPUT,
                           "<beam>: buckling mode %zu is ill-posed: ever shorter waves buckle this "
                           "beam as P nears %.6g, and no longer wave does so sooner. Lower mu or "
                           "count, or make the beam longer",
                           i + 1, limit);
    if (!ritz->pairs.converged)
        return NF_FAIL(err, NF_ERROR_BREAKDOWN,
                       "the beam's modes lie too close together to be told apart; lower count");
    if (found->count == 0)
        return NF_FAIL(
            err, NF_ERROR_INPUT,
            "<nonlocal>: at mu = %g the lowest mode has no real frequency. This is the "
            "paradox of the nonlocal cantilever: with a free end, Eringen's differential "
            "law is not self-adjoint. Lower mu, or use free-end=\"variational\"",
            settings->mu);
    return NF_OK;
}

static spectrum read_spectrum(const nf_eigen_pairs *pairs, const spectrum *coarser) {
    spectrum found = {.error = 16 * DBL_EPSILON};
    for (; found.count < pairs->count && pairs->values[found.count] > 0; found.count++) {
        const double value = 1 / pairs->values[found.count];
        found.values[found.count] = value;
        found.error = fmax(found.error, fabs(coarser->values[found.count] / value - 1));
    }
    return found;
}

static nf_status refine(const nf_beam_settings *settings, nf_arena *arena, nf_beam_ritz *ritz,
                        spectrum *found, nf_error *err) {
    for (size_t level = 0; level < NF_COUNT(TERMS); level++) {
        const double last_error = found->error;
        nf_arena_free(arena);
        NF_TRY(nf_beam_ritz_solve(settings, TERMS[level], arena, ritz, err));
        *found = read_spectrum(&ritz->pairs, found);
        NF_TRY(check_spectrum(ritz, found, err));
        const bool only_rounding = found->error < DOUBTFUL && found->error > last_error / 10;
        if (found->error < SETTLED || only_rounding)
            break;
    }
    if (found->error > UNUSABLE)
        return NF_FAIL(err, NF_ERROR_BREAKDOWN,
                       "the beam's eigenvalues still change by %.2g at the highest degree; lower "
                       "count, or check for extreme stiffness ratios",
                       found->error);
    return NF_OK;
}

/* Stores factor * value^power for each mode, and returns the first. */
static double add_list(nf_result *result, const char *key, const spectrum *found, double factor,
                       double power) {
    double values[NF_BEAM_MAX_MODES] = {0};
    for (size_t i = 0; i < found->count; i++)
        values[i] = factor * pow(found->values[i], power);
    nf_result_list(result, key, values, found->count);
    return values[0];
}

static void add_values(const nf_beam_settings *settings, const spectrum *found, nf_result *result) {
    const double force = settings->young * settings->second_moment / pow(settings->length, 2);
    if (settings->analysis == NF_BEAM_BUCKLING) {
        nf_result_number(result, "load_parameter",
                         add_list(result, "load_parameters", found, 1, 1));
        nf_result_number(result, "critical_load_N", add_list(result, "loads_N", found, force, 1));
        nf_result_headline(result, "load_parameter");
        nf_result_headline(result, "critical_load_N");
        return;
    }
    const double rate = sqrt(force / (settings->density * settings->area)) / settings->length;
    add_list(result, "frequency_parameter", found, 1, 0.25);
    add_list(result, "omega_rad_s", found, rate, 0.5);
    add_list(result, "frequency_Hz", found, rate / (2 * M_PI), 0.5);
    nf_result_headline(result, "frequency_parameter");
    nf_result_headline(result, "omega_rad_s");
}

static nf_status solve(const nf_beam_settings *settings, nf_arena *arena, nf_result *result,
                       nf_error *err) {
    nf_beam_ritz ritz;
    spectrum found = {0};
    NF_TRY(refine(settings, arena, &ritz, &found, err));
    add_values(settings, &found, result);
    nf_result_number(result, "error_estimate", found.error);
    nf_result_headline(result, "error_estimate");
    nf_result_integer(result, "unknowns", (long long)ritz.strains.size);
    if (found.count < settings->count)
        nf_result_warn(result,
                       "only %zu of the %zu modes are listed: the next has no real frequency",
                       found.count, settings->count);
    if (found.error > DOUBTFUL)
        nf_result_warn(result, "the eigenvalues are good to only %.1g, relative", found.error);
    return nf_beam_add_shapes(&ritz, found.count, arena, result, err);
}

nf_status nf_beam_solve(const nf_beam_settings *settings, nf_result *result, nf_error *err) {
    NF_TRY(nf_beam_describe(settings, result, err));
    nf_arena arena = {0};
    const nf_status status = solve(settings, &arena, result, err);
    nf_arena_free(&arena);
    return status == NF_OK ? nf_result_status(result, err) : status;
}
