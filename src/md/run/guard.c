#include "md/run/guard.h"

#include <math.h>

#include "channel/channel.h"
#include "md/engine/across.h"
#include "md/ewald/choose.h"
#include "md/model/box.h"

/* A drift counts once it passes these shares of the kinetic energy and of the budget's turnover.
 * Under a thermostat, which carries the false heat away, it must also be fast: `rate` times the
 * kinetic energy in NF_ENERGY_CHECK_STEPS. */
typedef struct drift_limit {
    double kinetic_share, turnover_share, rate;
} drift_limit;

static const drift_limit warning_limit = {0.02, 0.02, 1e-3}, stopping_limit = {1, 0.1, 1e-2};

/* Where nothing moves, the scale is this share of the potential energy: far above its rounding. */
static const double smallest_scale = 1e-3;

static nf_status leak(const nf_system *system, const nf_frame *frame, size_t i, bool upper,
                      nf_error *err) {
    double turns = 0;
    const double x = nf_box_wrap(&system->box, 0, frame->position[i][0], &turns);
    const bool structureless = system->smooth_walls[upper] || system->reflecting_walls[upper];
    const char *side = upper ? "upper " : "lower ";
    return NF_FAIL(err, NF_ERROR_BREAKDOWN,
                   "step %lld: %s %lu (%s) has gone through the %swall at x = %s; %sdrive "
                   "the fluid less hard, or shorten the timestep",
                   (long long)frame->step,
                   frame->species[i] < system->species_count ? "atom" : "the molecule of atom",
                   frame->atom[i] + 1UL, system->species[frame->species[i]].name,
                   system->channel->tube ? "" : side, nf_units_show(system->units, x, "nm").text,
                   structureless ? ""
                                 : "make the walls tighter (a smaller spacing, more rows or a "
                                   "higher stiffness), ");
}

/* The channel's shape is that of time 0, so a floating wall's move is taken off first. */
static nf_status find_leak(const nf_system *system, const nf_frame *frame, nf_error *err) {
    const double moved[2] = {frame->bodies[NF_BODY_LOWER_WALL].displacement[1],
                             frame->bodies[NF_BODY_UPPER_WALL].displacement[1]};
    for (size_t i = 0; i < frame->atom_count; i++) {
        if (frame->body[i] != NF_BODY_FLUID)
            continue;
        const double *r = frame->position[i];
        const bool upper = !system->channel->tube && r[1] >= (moved[0] + moved[1]) / 2;
        double y = r[1] - moved[upper];
        if (!system->channel->tube)
            y = upper ? fmax(y, 0) : fmin(y, 0);
        if (nf_channel_lost(system->channel, (double[]){r[0], y, r[2]}))
            return leak(system, frame, i, upper, err);
    }
    return NF_OK;
}

static nf_status check_gap(const nf_system *system, const nf_frame *frame, nf_error *err) {
    if (!(system->channel->smallest_gap + nf_gap_change(frame->bodies) > 0))
        return NF_FAIL(err, NF_ERROR_BREAKDOWN,
                       "step %lld: the load has closed the gap between the walls; lower it, or add "
                       "fluid",
                       (long long)frame->step);
    return NF_OK;
}

nf_status nf_guard_check_walls(const nf_system *system, nf_engine *engine, nf_error *err) {
    if (!system->channel)
        return NF_OK;
    const nf_frame frame = nf_engine_frame(engine);
    NF_TRY(check_gap(system, &frame, err));
    return nf_ranks_agree(nf_engine_ranks(engine), find_leak(system, &frame, err), err);
}

/* Diffuse walls carry false heat away too. */
static bool has_thermostat(const nf_system *system) {
    for (int k = 0; k < system->control_count; k++)
        if (system->controls[k].thermostat != NF_THERMOSTAT_NONE)
            return true;
    for (int upper = 0; upper < 2; upper++)
        if (system->reflecting_walls[upper] && system->reflecting_walls[upper]->accommodation > 0)
            return true;
    return false;
}

/* The energy then jumps whenever a pair crosses the cut-off, however short the step. */
static bool has_unshifted_pair(const nf_system *system) {
    for (int a = 0; a < system->species_count; a++)
        for (int b = 0; b <= a; b++) {
            const nf_pair *pair = &system->potential.pairs[a][b];
            if (pair->model != NF_PAIR_NONE && pair->shift == NF_SHIFT_NONE)
                return true;
        }
    return false;
}

static bool drift_exceeds(const nf_guard *guard, const nf_system *system, int64_t steps,
                          drift_limit limit) {
    const double drift = fabs(guard->drift);
    const double windows = (double)steps / NF_ENERGY_CHECK_STEPS;
    return drift > limit.kinetic_share * guard->scale &&
           drift > limit.turnover_share * guard->turnover &&
           (!has_thermostat(system) || drift > limit.rate * guard->scale * windows);
}

static double speed_of(const nf_frame *frame, size_t i) {
    const double *v = frame->velocity[i];
    return sqrt(v[0] * v[0] + v[1] * v[1] + v[2] * v[2]);
}

/* Fails if this rank has a particle as fast as `top`. */
static nf_status name_fastest(const nf_system *system, const nf_frame *frame, double top,
                              double error, double scale, nf_error *err) {
    size_t fastest = 0;
    while (fastest < frame->atom_count && speed_of(frame, fastest) < top)
        fastest++;
    if (fastest == frame->atom_count)
        return NF_OK;
    const nf_unit_system units = system->units;
    if (!isfinite(error))
        return NF_FAIL(err, NF_ERROR_BREAKDOWN,
                       "step %lld: the energy has run away and is not a finite number; the "
                       "fastest is atom %lu (%s); check the case's speeds and forces, or shorten "
                       "the timestep",
                       (long long)frame->step, frame->atom[fastest] + 1UL,
                       system->species[frame->species[fastest]].name);
    return NF_FAIL(err, NF_ERROR_BREAKDOWN,
                   "step %lld: the energy has run away: %s came from nowhere, more than the whole "
                   "kinetic energy of %s; the fastest is atom %lu (%s) at %s; the timestep of %s "
                   "is too long, so try half of it or timestep=\"auto\"",
                   (long long)frame->step, nf_units_show(units, error, "eV").text,
                   nf_units_show(units, scale, "eV").text, frame->atom[fastest] + 1UL,
                   system->species[frame->species[fastest]].name,
                   nf_units_show(units, top, "m/s").text,
                   nf_units_show(units, system->timestep, "fs").text);
}

static nf_status runaway(const nf_system *system, nf_engine *engine, double error, double scale,
                         nf_error *err) {
    const nf_ranks *ranks = nf_engine_ranks(engine);
    const nf_frame frame = nf_engine_frame(engine);
    double top = 0;
    for (size_t i = 0; i < frame.atom_count; i++)
        top = fmax(top, speed_of(&frame, i));
    nf_ranks_max(ranks, &top, 1);
    return nf_ranks_agree(ranks, name_fastest(system, &frame, top, error, scale, err), err);
}

nf_status nf_guard_check_energy(nf_guard *guard, const nf_system *system, nf_engine *engine,
                                const nf_conserved *sums, nf_error *err) {
    const nf_totals *totals = &sums->totals;
    const double energy = sums->constant.energy;
    if (sums->step == 0)
        *guard = (nf_guard){.start = energy,
                            .window = energy,
                            .scale = smallest_scale * fabs(totals->potential_energy)};
    guard->drift = energy - guard->start;
    guard->turnover = sums->turnover;
    const double recent = energy - guard->window;
    if (sums->step % NF_ENERGY_CHECK_STEPS == 0)
        guard->window = energy;
    /* Without a thermostat, all the false heat is still in the kinetic energy. */
    const double false_heat = fabs(has_thermostat(system) ? recent : guard->drift);
    guard->scale = fmax(guard->scale, totals->kinetic_energy - false_heat);

    const double jumps = has_unshifted_pair(system) ? 0.1 * fabs(totals->potential_energy) : 0;
    const double limit = guard->scale > 0 ? guard->scale + jumps : INFINITY;
    if (!isfinite(recent) || fabs(recent) > limit)
        return runaway(system, engine, recent, guard->scale, err);
    if (fabs(guard->drift) > limit && drift_exceeds(guard, system, sums->step, stopping_limit))
        return runaway(system, engine, guard->drift, guard->scale, err);
    return NF_OK;
}

void nf_guard_archive(nf_guard *guard, nf_archive *archive) {
    nf_archive_field(archive, "guard.start", &guard->start, sizeof guard->start);
    nf_archive_field(archive, "guard.window", &guard->window, sizeof guard->window);
    nf_archive_field(archive, "guard.scale", &guard->scale, sizeof guard->scale);
    nf_archive_field(archive, "guard.drift", &guard->drift, sizeof guard->drift);
    nf_archive_field(archive, "guard.turnover", &guard->turnover, sizeof guard->turnover);
}

void nf_guard_report_drift(const nf_guard *guard, const nf_system *system, int64_t steps,
                           nf_result *result) {
    nf_result_quantity(result, system->units, "energy_drift", "eV", guard->drift);
    if (guard->scale <= 0 || !drift_exceeds(guard, system, steps, warning_limit))
        return;
    nf_result_warn(result,
                   "the conserved energy drifted by %s in %lld steps, %.0f%% of the kinetic "
                   "energy; shorten the timestep of %s%s",
                   nf_units_show(system->units, guard->drift, "eV").text, (long long)steps,
                   100 * fabs(guard->drift) / guard->scale,
                   nf_units_show(system->units, system->timestep, "fs").text,
                   has_unshifted_pair(system)
                       ? ", unless the cause is shift=\"none\", which makes the energy jump at "
                         "the cut-off"
                       : "");
}

void nf_guard_report_mesh(const nf_system *system, nf_engine *engine, nf_result *result) {
    const double scale = nf_engine_frame(engine).box->length[0] / system->box.length[0];
    if (system->atom_charge && !nf_ewald_suits(scale))
        nf_result_warn(result,
                       "the barostat has changed the box's sides by %+.0f%%, so the Coulomb forces "
                       "may miss their tolerance; start a new run from final.xyz, which gets a new "
                       "mesh",
                       100 * (scale - 1));
}

void nf_guard_report_starvation(const nf_system *system, nf_engine *engine, nf_result *result) {
    const nf_frame frame = nf_engine_frame(engine);
    for (int k = 0; k < system->control_count; k++) {
        const nf_control *control = &system->controls[k];
        const long long steps = frame.budget->starved_steps[k];
        if (!control->ranged && !control->filter.y_ranged && steps == 0)
            continue;
        char key[160];
        (void)snprintf(key, sizeof key, "starved_steps.%s", control->name);
        nf_result_integer(result, key, steps);
        if (steps > 0 && control->power != 0)
            nf_result_warn(result,
                           "%s could not exchange its power in %lld of %lld steps: its atoms were "
                           "too few or too cold; widen its range, or lower the power",
                           control->name, steps, (long long)frame.step);
        else if (steps > 0)
            nf_result_warn(result,
                           "%s had too few atoms to hold its set point in %lld of %lld steps: its "
                           "bin ran empty or down to one atom; widen it, add fluid, or keep the "
                           "fluid from condensing elsewhere",
                           control->name, steps, (long long)frame.step);
    }
}
