/* What can be said of a beam without solving it. */
#include <math.h>

#include "continuum/beam/form.h"

/* The depth of the rectangle that has the section's radius of gyration. */
static double depth_of(const nf_beam_settings *settings) {
    return sqrt(12 * settings->second_moment / settings->area);
}

static void warn_of_free_end(const nf_beam_settings *settings, nf_result *result) {
    if (settings->mu == 0 || !nf_beam_has_free_end(settings) || settings->analysis != NF_BEAM_MODES)
        return;
    if (settings->variational)
        nf_result_warn(result,
                       "Eringen's differential law is paradoxical at a free end (the nonlocal "
                       "cantilever). The energy's natural conditions are used, so the beam softens "
                       "with mu, but its nonlocal moment is not zero at that end");
    else
        nf_result_warn(result,
                       "Eringen's differential law is paradoxical at a free end (the nonlocal "
                       "cantilever): the problem is not self-adjoint, so a frequency can rise with "
                       "mu and higher modes turn complex. <nonlocal free-end=\"variational\"> "
                       "gives a self-adjoint model that softens");
}

static void warn_of_cracks(const nf_beam_settings *settings, nf_result *result) {
    bool given = false;
    bool coupled = false;
    for (size_t i = 0; i < settings->crack_count; i++) {
        const nf_beam_crack *crack = &settings->cracks[i];
        given = given || crack->k2 != 0 || crack->k3 != 0 || crack->k4 != 0;
        coupled = coupled || crack->k2 * crack->k4 != 0;
    }
    if (given && !settings->axially_fixed)
        nf_result_warn(result, "k2, k3 and k4 have no effect while an end can slide along the "
                               "axis; <beam axial=\"fixed\"> holds both ends");
    else if (given && !coupled)
        nf_result_warn(result, "k2, k3 and k4 have no effect unless a crack has both k2 and k4");
    if (coupled && settings->analysis == NF_BEAM_MODES)
        nf_result_warn(result, "axial inertia is left out, so the cracks' axial coupling holds "
                               "only well below the first axial frequency");
    if (settings->crack_count > 0 && settings->mu > 0)
        nf_result_warn(result, "Eringen's differential law does not fix the conditions at a crack; "
                               "those that follow from adding the spring's energy are used");
}

static nf_status check_range(const nf_beam_settings *settings, const nf_beam_form *form,
                             nf_error *err) {
    const double slenderness = settings->length / depth_of(settings);
    if (!(slenderness >= 0.1 && slenderness <= 1e9))
        return NF_FAIL(err, NF_ERROR_INPUT,
                       "<shape>: the beam's length is %g times its depth; it must be from 0.1 to "
                       "1e9 times. Check the units",
                       slenderness);
    const bool shears = settings->theory != NF_BEAM_EULER;
    if (!(form->bending > 1e-20 && form->bending < 1e20) ||
        (shears && !(form->shear > 1e-12 * form->bending && form->shear < 1e40)))
        return NF_FAIL(err, NF_ERROR_INPUT,
                       "<beam>: the scaled bending stiffness %g and shear stiffness %g are out of "
                       "range. Check the units of the moduli and lengths",
                       form->bending, form->shear);
    return NF_OK;
}

nf_status nf_beam_describe(const nf_beam_settings *settings, nf_result *result, nf_error *err) {
    const nf_beam_form form = nf_beam_form_make(settings);
    NF_TRY(check_range(settings, &form, err));
    const double slenderness = settings->length / depth_of(settings);
    nf_result_number(result, "slenderness", slenderness);
    nf_result_number(result, "modulus_ratio", nf_beam_modulus_ratio(settings));
    nf_result_number(result, "bending_stiffness", form.bending);
    if (settings->theory != NF_BEAM_EULER) {
        nf_result_number(result, "shear_stiffness", form.shear);
        nf_result_number(result, "shear_factor", settings->shear_factor);
    }
    nf_result_number(result, "nonlocal_parameter", settings->mu);
    nf_result_integer(result, "cracks", (long long)settings->crack_count);
    nf_result_integer(result, "rigid_modes", nf_beam_rigid_modes(settings));
    if (slenderness < (settings->theory == NF_BEAM_EULER ? 5 : 2))
        nf_result_warn(result, "the beam is only %.3g depths long, too short for this theory",
                       slenderness);
    warn_of_free_end(settings, result);
    warn_of_cracks(settings, result);
    return nf_result_status(result, err);
}
