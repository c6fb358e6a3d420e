/* Turns what the controls have measured into maps of the velocities. */
#include <math.h>
#include <string.h>

#include "md/control/actuator.h"
#include "md/control/thermostat.h"

/* One control's atoms at one step. They are one group, or one for each bin of the profile. */
typedef struct decision {
    const nf_system *system;
    const nf_control *control;
    const nf_reading *reading;
    const nf_box *box;
    const nf_range *range;
    const double *anchor_velocity;
    double kt;
    const nf_atom_group *all;
    nf_atom_group *groups;
    size_t group_count;
} decision;

/* The velocity that a group's thermal motion is taken about, given its momentum. */
static double frame_of(const decision *d, const nf_atom_group *group, const double momentum[3],
                       int axis) {
    const nf_body *body = &d->system->bodies[d->control->body];
    return nf_body_is_anchored_along(body, axis) ? d->anchor_velocity[axis]
                                                 : momentum[axis] / group->mass;
}

/* What holding the flow adds to every atom's velocity. */
static double flow_change(const decision *d, int axis) {
    const nf_control *control = d->control;
    const nf_atom_group *all = d->all;
    const double now = frame_of(d, all, all->before, axis);
    if (control->hold == NF_HOLD_VELOCITY)
        return (axis == 0 ? control->flow : 0) - now;
    if (control->hold != NF_HOLD_MASS_FLOW || axis != 0)
        return 0;
    const double length = control->ranged ? d->range->to[0] - d->range->from[0] : d->box->length[0];
    return control->flow * length / all->mass - now;
}

/* False if the atoms have no thermal motion to act on. */
static bool find_thermal_state(const decision *d, nf_thermal_state *state) {
    const nf_body *body = &d->system->bodies[d->control->body];
    double degrees = d->reading->turning_freedom;
    double total = 2 * d->reading->turning_after;
    double flowing = 0;
    for (int a = 0; a < 3; a++) {
        if (!nf_acts_along(d->system, d->control, a))
            continue;
        degrees += nf_moving_freedom(
            1, d->reading->count, nf_body_is_anchored_along(body, a) ? 0 : (double)d->group_count);
        total += d->reading->square_after[a];
        for (const nf_atom_group *group = d->groups; group < d->groups + d->group_count; group++) {
            const double u = frame_of(d, group, group->after, a);
            flowing += u * (2 * group->after[a] - group->mass * u);
        }
    }
    *state = (nf_thermal_state){degrees, total - flowing, d->kt};
    /* What is left of a uniform motion after subtracting it is rounding, not heat. */
    return state->degrees > 0 && state->twice_kinetic > 1e-14 * total;
}

/* Sets each group's shift along one axis, so that it keeps the momentum that it had before the
 * thermostat, and books what the map will add. */
static void shift_and_book(const decision *d, int axis, double scale, nf_account *account) {
    const double change = flow_change(d, axis);
    double square = scale * scale * d->reading->square_after[axis];
    for (nf_atom_group *group = d->groups; group < d->groups + d->group_count; group++) {
        const double shift = frame_of(d, group, group->before, axis) + change -
                             scale * frame_of(d, group, group->after, axis);
        group->shift[axis] = shift;
        square += shift * (2 * scale * group->after[axis] + group->mass * shift);
        account->momentum[axis] +=
            scale * group->after[axis] + group->mass * shift - group->before[axis];
    }
    account->energy += (square - d->reading->square_before[axis]) / 2;
}

/* The factor on the thermal motion. False if the control cannot do what it is set to. */
static bool find_scale(const decision *d, nf_random random, double *friction, double *scale) {
    const nf_control *control = d->control;
    if (control->thermostat == NF_THERMOSTAT_NONE && control->power == 0)
        return true;
    nf_thermal_state state;
    if (!find_thermal_state(d, &state))
        return control->temperature == 0 && control->power == 0;
    if (control->power == 0) {
        *scale = nf_thermostat_scale(control, state, d->system->timestep, &random, friction);
        return true;
    }
    const double square = 1 + 2 * control->power * d->system->timestep / state.twice_kinetic;
    if (square > 0)
        *scale = sqrt(square);
    return square > 0;
}

static nf_status decide(nf_controls *controls, int index, int64_t step, nf_budget *budget,
                        nf_error *err) {
    const nf_system *system = controls->domain->system;
    const nf_control *control = &system->controls[index];
    nf_actuator *actuator = &controls->actuators[index];
    const nf_reading *reading = &nf_readings_in(controls, nf_mover_total(controls->mover))[index];
    nf_atom_group all = {.mass = reading->mass};
    memcpy(all.before, reading->before, sizeof all.before);
    memcpy(all.after, reading->after, sizeof all.after);
    decision d = {.system = system,
                  .control = control,
                  .reading = reading,
                  .box = &controls->domain->box,
                  .range = &actuator->range,
                  .anchor_velocity = controls->mover->bodies[control->body].velocity,
                  .kt = actuator->kt,
                  .all = &all,
                  .groups = &all,
                  .group_count = 1};
    if (actuator->profile)
        NF_TRY(nf_profile_gather(actuator->profile, &d.groups, &d.group_count, err));
    if (reading->count == 0) { /* and so the map meets no atom */
        budget->starved_steps[index]++;
        return NF_OK;
    }
    double scale = 1;
    const nf_random random =
        nf_random_stream(system->seed, NF_RANDOM_CONTROL + (uint32_t)index, (uint64_t)step);
    if (!find_scale(&d, random, &controls->friction[index], &scale))
        budget->starved_steps[index]++;
    for (int a = 0; a < 3; a++) {
        actuator->map.scale[a] = nf_acts_along(system, control, a) ? scale : 1;
        shift_and_book(&d, a, actuator->map.scale[a], &budget->controls[index]);
    }
    actuator->map.shift = NF_VEC_OF(all.shift);
    for (int kind = 0; actuator->with_drift && kind < controls->domain->kinds.count; kind++)
        if (nf_control_takes(controls->domain, control, kind))
            controls->drift_maps[kind] = actuator->map;
    actuator->spin_scale = scale;
    budget->controls[index].energy +=
        scale * scale * reading->turning_after - reading->turning_before;
    return NF_OK;
}

nf_status nf_controls_decide(nf_controls *controls, int wave, int64_t step, nf_budget *budget,
                             nf_error *err) {
    for (int c = 0; c < controls->domain->system->control_count; c++)
        if (controls->actuators[c].wave == wave)
            NF_TRY(decide(controls, c, step, budget, err));
    controls->decided = wave;
    return NF_OK;
}
