#include "md/control/controls.h"

#include <math.h>

#include "md/control/actuator.h"
#include "md/model/rigid.h"

static bool overlap(const nf_control *a, const nf_control *b) {
    const nf_filter *f = &a->filter;
    const nf_filter *g = &b->filter;
    return a->body == b->body &&
           (!a->ranged || !b->ranged || (a->from < b->to && b->from < a->to)) &&
           (!f->y_ranged || !g->y_ranged || (f->y_from < g->y_to && g->y_from < f->y_to)) &&
           (!f->species || !g->species || (f->species & g->species));
}

size_t nf_controls_row_bytes(const nf_system *system) {
    return (size_t)system->control_count * sizeof(nf_reading);
}

void nf_controls_follow(nf_controls *controls) {
    const nf_domain *domain = controls->domain;
    for (int c = 0; c < domain->system->control_count; c++) {
        nf_actuator *actuator = &controls->actuators[c];
        actuator->range =
            nf_control_range(domain->system, &domain->box, &domain->system->controls[c]);
        if (actuator->profile)
            nf_profile_follow(actuator->profile, controls->mover->bodies);
    }
}

/* Drives act between the motion's loops and the controls. */
static void share_loops(nf_controls *controls) {
    const nf_domain *domain = controls->domain;
    const nf_system *system = domain->system;
    for (int kind = 0; kind < domain->kinds.count; kind++)
        controls->drift_maps[kind].scale = (nf_vec){1, 1, 1};
    for (int c = 0; c < system->control_count; c++) {
        nf_actuator *actuator = &controls->actuators[c];
        if (!nf_range_is_uniform(&actuator->range) || system->drive_count > 0)
            continue;
        actuator->with_kick = actuator->wave == 0;
        actuator->with_drift = actuator->wave == controls->wave_count - 1 && !actuator->profile;
        for (int kind = 0; actuator->with_kick && kind < domain->kinds.count; kind++)
            controls->summed_by_kick[kind] |= nf_control_takes(domain, &system->controls[c], kind);
    }
}

nf_status nf_controls_init(nf_controls *controls, const nf_mover *mover, nf_arena *arena,
                           nf_error *err) {
    const nf_system *system = mover->domain->system;
    const size_t count = (size_t)system->control_count;
    *controls = (nf_controls){.domain = mover->domain, .mover = mover, .decided = NF_NO_WAVE};
    NF_ALLOC(arena, controls->actuators, count, err);
    NF_ALLOC(arena, controls->friction, count, err);
    for (size_t c = 0; c < count; c++) {
        nf_actuator *actuator = &controls->actuators[c];
        actuator->kt = nf_units_boltzmann(system->units) * system->controls[c].temperature;
        if (system->controls[c].about_profile)
            NF_TRY(nf_profile_create(mover->domain, &system->controls[c], &actuator->range, arena,
                                     &actuator->profile, err));
        for (size_t earlier = 0; earlier < c; earlier++)
            if (overlap(&system->controls[c], &system->controls[earlier]) &&
                controls->actuators[earlier].wave >= actuator->wave)
                actuator->wave = controls->actuators[earlier].wave + 1;
        if (actuator->wave >= controls->wave_count)
            controls->wave_count = actuator->wave + 1;
    }
    nf_controls_follow(controls);
    share_loops(controls);
    return NF_OK;
}

double nf_controls_memory(const nf_system *system) {
    double bytes = 0;
    for (int c = 0; c < system->control_count; c++) {
        bytes += sizeof(nf_actuator) +
                 (double)nf_domain_task_limit(system->atom_count) * sizeof(nf_reading);
        if (system->controls[c].about_profile && system->bins)
            bytes += nf_profile_memory(system);
    }
    return bytes;
}

/* Whether any atom of the block can be in the range. None strays a whole skin from where it was
 * listed. */
static bool can_meet(const nf_domain *domain, const nf_block *block, const nf_range *range) {
    if (range->whole)
        return true;
    for (int turns = -1; turns <= 1; turns++)
        if (block->left - domain->skin.width < range->to[0] + turns * range->length[0] &&
            block->right + domain->skin.width > range->from[0] + turns * range->length[0])
            return true;
    return false;
}

/* One control's particles of one kind. */
typedef struct patch {
    const nf_controls *controls;
    const nf_control *control;
    const nf_range *range;
    const nf_span *span;
    const nf_velocity_sums *kicked; /* for each kind, if the kick has measured them */
    double decay, variance;         /* of Langevin's step; the latter for a unit mass */
    nf_random stream;
} patch;

static void add_sums(double momentum[3], double square[3], const nf_velocity_sums *sums,
                     double mass) {
    for (int a = 0; a < 3; a++) {
        momentum[a] += mass * sums->velocity[a];
        square[a] += mass * sums->square[a];
    }
}

/* The exact step of v' = -(v - u) / relax + noise, with u the anchors' velocity. For free atoms the
 * map then puts back their mean, which leaves the same process for the thermal part alone. */
static void add_noise(const patch *p, double mass) {
    const nf_mover *mover = p->controls->mover;
    const double *frame = mover->bodies[p->control->body].velocity;
    const double spread = sqrt(p->variance / mass);
    nf_noise noise = {.stream = p->stream};
    for (int a = 0; a < 3; a++) {
        const bool heated = nf_acts_along(mover->domain->system, p->control, a);
        noise.frame[a] = heated ? frame[a] : 0;
        noise.decay[a] = heated ? p->decay : 1;
        noise.spread[a] = heated ? spread : 0;
    }
    mover->kernels->add_noise(&mover->domain->atoms, p->span, p->range, &noise);
}

/* Returns the number of particles. */
static double measure_velocities(const patch *p, double mass, nf_reading *reading) {
    const nf_mover *mover = p->controls->mover;
    nf_velocity_sums sums;
    if (p->kicked)
        sums = p->kicked[p->span->kind];
    else
        mover->kernels->sum_velocities(&mover->domain->atoms, p->span, p->range, &sums);
    reading->count += sums.count;
    reading->mass += sums.count * mass;
    add_sums(reading->before, reading->square_before, &sums, mass);
    if (p->control->thermostat == NF_THERMOSTAT_LANGEVIN) {
        add_noise(p, mass);
        mover->kernels->sum_velocities(&mover->domain->atoms, p->span, p->range, &sums);
    }
    add_sums(reading->after, reading->square_after, &sums, mass);
    return sums.count;
}

static void measure_spins(const patch *p, const nf_rigid_shape *shape, nf_reading *reading) {
    const nf_mover *mover = p->controls->mover;
    double energy = nf_mover_turning_energy(mover, p->span, p->range);
    reading->turning_before += energy;
    if (p->control->thermostat == NF_THERMOSTAT_LANGEVIN) {
        nf_noise noise = {.stream = p->stream};
        noise.stream.purpose += NF_MAX_CONTROLS;
        for (int a = 0; a < shape->turning_freedom; a++) {
            noise.decay[a] = p->decay;
            noise.spread[a] = sqrt(p->variance * shape->inertia[a]);
        }
        const nf_atoms spins = nf_spins_of(&mover->domain->atoms);
        const nf_range at_rest = nf_range_at_rest(p->range);
        mover->kernels->add_noise(&spins, p->span, &at_rest, &noise);
        energy = nf_mover_turning_energy(mover, p->span, p->range);
    }
    reading->turning_after += energy;
}

static void measure(const nf_controls *controls, int index, int64_t step, const nf_block *block,
                    const nf_velocity_sums *kicked, nf_reading *reading) {
    const nf_domain *domain = controls->domain;
    const nf_system *system = domain->system;
    const nf_control *control = &system->controls[index];
    patch p = {.controls = controls,
               .control = control,
               .range = &controls->actuators[index].range,
               .kicked = kicked};
    if (control->thermostat == NF_THERMOSTAT_LANGEVIN) {
        p.decay = exp(-system->timestep / control->relax);
        p.variance = (1 - p.decay * p.decay) * controls->actuators[index].kt;
        p.stream =
            nf_random_stream(system->seed, NF_RANDOM_CONTROL + (uint32_t)index, (uint64_t)step);
    }
    NF_EACH_SPAN (span, block) {
        if (!nf_control_takes(domain, control, span->kind))
            continue;
        p.span = span;
        const int species = domain->kinds.list[span->kind].species;
        const double count = measure_velocities(&p, system->species[species].mass, reading);
        const nf_rigid_shape *shape = nf_shape_of_species(system, species);
        if (shape) {
            reading->turning_freedom += count * shape->turning_freedom;
            measure_spins(&p, shape, reading);
        }
    }
}

void nf_controls_measure(const nf_controls *controls, int wave, int64_t step, const nf_block *block,
                         int task, const nf_scratch *scratch, const nf_velocity_sums *kicked) {
    const int count = controls->domain->system->control_count;
    for (int c = 0; c < count; c++) {
        const nf_actuator *actuator = &controls->actuators[c];
        if (actuator->wave != wave || !can_meet(controls->domain, block, &actuator->range))
            continue;
        if (actuator->profile)
            nf_profile_measure_before(actuator->profile, block, scratch);
        measure(controls, c, step, block, actuator->with_kick ? kicked : NULL,
                &nf_readings_in(controls, nf_mover_row(controls->mover, task))[c]);
        if (actuator->profile)
            nf_profile_measure_after(actuator->profile, block);
    }
}

static void apply(const nf_controls *controls, const nf_actuator *actuator, const nf_span *span,
                  bool drifting) {
    const nf_domain *domain = controls->domain;
    const nf_motion_kernels *kernels = controls->mover->kernels;
    if (!actuator->profile && !(drifting && actuator->with_drift))
        kernels->map_velocities(&domain->atoms, span, &actuator->range, &actuator->map);
    const double scale = actuator->spin_scale;
    if (scale != 1 && nf_shape_of_species(domain->system, domain->kinds.list[span->kind].species)) {
        const nf_atoms spins = nf_spins_of(&domain->atoms);
        const nf_range at_rest = nf_range_at_rest(&actuator->range);
        kernels->map_velocities(&spins, span, &at_rest,
                                &(nf_velocity_map){.scale = {scale, scale, scale}});
    }
}

static void apply_wave(const nf_controls *controls, const nf_block *block, bool drifting) {
    const nf_domain *domain = controls->domain;
    for (int c = 0; c < domain->system->control_count; c++) {
        const nf_actuator *actuator = &controls->actuators[c];
        if (actuator->wave != controls->decided || !can_meet(domain, block, &actuator->range))
            continue;
        if (actuator->profile)
            nf_profile_apply(actuator->profile, block, &actuator->map.scale);
        NF_EACH_SPAN (span, block)
            if (nf_control_takes(domain, &domain->system->controls[c], span->kind))
                apply(controls, actuator, span, drifting);
    }
}

void nf_controls_apply(const nf_controls *controls, const nf_block *block) {
    apply_wave(controls, block, false);
}

const nf_velocity_map *nf_controls_leave_to_drift(const nf_controls *controls,
                                                  const nf_block *block) {
    apply_wave(controls, block, true);
    return controls->decided == NF_NO_WAVE ? NULL : controls->drift_maps;
}
