#include "md/motion/motion.h"

#include <math.h>
#include <string.h>

#include "md/domain/sites.h"
#include "md/motion/drives.h"
#include "md/motion/reflect.h"

static const nf_propagator *const propagators[NF_MOTION_COUNT] = {
    [NF_MOTION_FREE] = &nf_free_propagator,
    [NF_MOTION_TETHERED] = &nf_tethered_propagator,
    [NF_MOTION_RIGID] = &nf_driven_propagator,
};

static const nf_velocity_map no_map = {.scale = {1, 1, 1}};

static const nf_propagator *propagator_of(const nf_mover *mover, int body) {
    return propagators[mover->domain->system->bodies[body].motion];
}

static bool reflects(const nf_system *system) {
    return system->reflecting_walls[0] || system->reflecting_walls[1];
}

/* In whole cache lines, so that no two tasks share one. */
static size_t row_width(const nf_system *system, size_t control_bytes) {
    const size_t bytes = sizeof(nf_motion_sums) +
                         (size_t)system->body_count * sizeof(nf_body_sums) +
                         (size_t)system->drive_count * sizeof(nf_account) + control_bytes;
    return (bytes + 63) / 64 * 64 / sizeof(double);
}

static void start_bodies(nf_mover *mover) {
    const nf_system *system = mover->domain->system;
    for (int b = 0; b < system->body_count; b++) {
        const nf_body *body = &system->bodies[b];
        memcpy(mover->bodies[b].velocity, body->velocity, sizeof body->velocity);
        mover->courses[b] = nf_course_of(system, b);
        mover->unsteady = mover->unsteady || nf_body_floats(body) || body->period > 0;
        if (nf_body_floats(body) && body->motion == NF_MOTION_TETHERED)
            mover->floating_anchors = true;
    }
    mover->plain = !mover->unsteady && !reflects(system) && system->drive_count == 0 &&
                   !nf_system_deforms(system);
}

nf_status nf_mover_init(nf_mover *mover, const nf_domain *domain, const nf_motion_kernels *kernels,
                        size_t control_bytes, nf_arena *arena, nf_error *err) {
    const nf_system *system = domain->system;
    *mover = (nf_mover){.domain = domain, .kernels = kernels};
    for (int k = 0; k < domain->kinds.count; k++) {
        const nf_kind kind = domain->kinds.list[k];
        mover->strides[k] = (nf_stride){.velocity = NF_VEC_OF(system->bodies[kind.body].velocity),
                                        .step = system->timestep};
        if (propagator_of(mover, kind.body)->prepare)
            propagator_of(mover, kind.body)->prepare(system, kind, &mover->strides[k]);
    }
    start_bodies(mover);
    mover->sums.width = row_width(system, control_bytes);
    NF_ALLOC(arena, mover->sums.rows, (size_t)domain->task_limit * mover->sums.width, err);
    NF_ALLOC(arena, mover->sums.total, mover->sums.width, err);
    return NF_OK;
}

void nf_mover_survey(const nf_mover *mover, const nf_block *block, int task) {
    const nf_domain *domain = mover->domain;
    NF_EACH_SPAN (span, block) {
        const int body = domain->kinds.list[span->kind].body;
        if (propagator_of(mover, body)->survey && nf_body_floats(&domain->system->bodies[body]))
            propagator_of(mover, body)
                ->survey(domain, block, span, &mover->strides[span->kind],
                         &nf_mover_row(mover, task)->bodies[body]);
    }
}

/* A rigid body's atoms end the step at its true velocity, and not at the step's mean. */
static void follow_courses(nf_mover *mover) {
    const nf_domain *domain = mover->domain;
    for (int k = 0; k < domain->kinds.count; k++) {
        const int body = domain->kinds.list[k].body;
        nf_stride *stride = &mover->strides[k];
        stride->velocity = NF_VEC_OF(mover->courses[body].pace);
        if (domain->system->bodies[body].motion == NF_MOTION_RIGID)
            stride->push = NF_VEC_OF(mover->bodies[body].velocity) - stride->velocity;
    }
}

static void book_kick(const nf_mover *mover, nf_budget *budget) {
    const nf_system *system = mover->domain->system;
    for (int body = 0; body < system->body_count; body++) {
        double impulse[3];
        for (int a = 0; a < 3; a++) {
            impulse[a] = system->timestep / 2 * mover->bodies[body].force[a];
            budget->impulse[body][a] += impulse[a];
        }
        if (propagator_of(mover, body)->book_kick)
            propagator_of(mover, body)
                ->book_kick(system, body, mover->courses[body].pace, impulse, budget);
    }
    budget->box.energy -= system->timestep / 2 * system->box.shear_rate * mover->shear_virial;
}

void nf_mover_begin_step(nf_mover *mover, int64_t step, nf_budget *budget) {
    const nf_system *system = mover->domain->system;
    for (int b = 0; b < system->body_count; b++)
        nf_course_begin(system, b, step, &nf_mover_total(mover)->bodies[b], &mover->courses[b],
                        &mover->bodies[b]);
    if (mover->unsteady)
        follow_courses(mover);
    book_kick(mover, budget);
}

/* A particle that has drifted across the imposed flow has another velocity relative to it. */
static void book_shear(const nf_domain *domain, const nf_span *span, nf_account *account) {
    const nf_system *system = domain->system;
    const nf_range flow = nf_range_everywhere(&domain->box);
    const double strain = flow.shear_rate * system->timestep;
    double across = 0;
    double flux = 0;
    for (size_t i = span->first; i < span->first + span->count; i++) {
        const nf_vec v = domain->atoms.velocity[i];
        across += v[1];
        flux +=
            v[1] * (v[0] - nf_range_flow(&flow, domain->atoms.position[i][1]) + strain / 2 * v[1]);
    }
    const double mass = system->species[domain->kinds.list[span->kind].species].mass;
    account->energy -= strain * mass * flux;
    account->momentum[0] -= strain * mass * across;
}

/* Returns whether the sum is finite. */
static bool note_drift(nf_body_sums *sums, int64_t step, const nf_stride *stride,
                       const nf_vec *sum) {
    for (int a = 0; a < 3; a++)
        sums->drift[step & 1][a] += stride->weight * (*sum)[a];
    return isfinite(NF_VEC_SUM(*sum));
}

static void note_force(nf_body_sums *sums, const nf_vec *sum) {
    for (int a = 0; a < 3; a++)
        sums->force[a] += (*sum)[a];
}

static inline bool drift_span(const nf_mover *mover, const nf_block *block, const nf_span *span,
                              int64_t step, const nf_velocity_map *map, nf_motion_sums *sums) {
    const nf_domain *domain = mover->domain;
    const nf_system *system = domain->system;
    const int body = domain->kinds.list[span->kind].body;
    const nf_motion motion = system->bodies[body].motion;
    const nf_stride *stride = &mover->strides[span->kind];
    nf_vec sum;
    if (nf_span_shape(domain, span)) {
        mover->kernels->kick_spins(domain, block, span, stride->step / 2);
        mover->kernels->turn(domain, span, stride->step);
    }
    mover->kernels->kick_and_drift[motion](domain, block, span, stride, map, &sum);
    const bool finite = note_drift(&sums->bodies[body], step, stride, &sum);
    if (motion == NF_MOTION_FREE && reflects(system))
        nf_reflect(mover, block, span, step, sums);
    if (system->box.shear_rate != 0)
        book_shear(domain, span, &sums->sheared);
    return finite;
}

bool nf_mover_drift(const nf_mover *mover, const nf_block *block, int task, int64_t step,
                    const nf_velocity_map *maps) {
    const nf_system *system = mover->domain->system;
    nf_motion_sums *sums = nf_mover_row(mover, task);
    if (system->drive_count > 0)
        nf_drives_kick(mover, block, step - 1, nf_drive_sums(system, sums));
    bool finite = true;
    NF_EACH_SPAN (span, block)
        finite &= drift_span(mover, block, span, step, maps ? &maps[span->kind] : &no_map, sums);
    return finite;
}

static inline void kick_span(const nf_mover *mover, nf_block *block, const nf_span *span,
                             const nf_stride *stride, int task, nf_velocity_sums *after) {
    const nf_domain *domain = mover->domain;
    nf_body_sums *sums = &nf_mover_row(mover, task)->bodies[domain->kinds.list[span->kind].body];
    nf_vec sum;
    if (nf_span_shape(domain, span)) {
        mover->kernels->gather_site_forces(domain, block, span);
        if (stride->step > 0)
            mover->kernels->kick_spins(domain, block, span, stride->step / 2);
    }
    mover->kernels->kick(domain, block, span, stride, &sum, after);
    note_force(sums, &sum);
}

void nf_mover_collect(const nf_mover *mover, nf_block *block, int task) {
    static const nf_stride no_kick = {0};
    const nf_domain *domain = mover->domain;
    domain->kernels->collect(block);
    NF_EACH_SPAN (span, block)
        kick_span(mover, block, span, &no_kick, task, NULL);
}

void nf_mover_kick(const nf_mover *mover, nf_block *block, int task, int64_t step,
                   const bool wanted[NF_MAX_KINDS], nf_velocity_sums sums[NF_MAX_KINDS]) {
    const nf_system *system = mover->domain->system;
    mover->domain->kernels->collect(block);
    NF_EACH_SPAN (span, block)
        kick_span(mover, block, span, &mover->strides[span->kind], task,
                  wanted[span->kind] ? &sums[span->kind] : NULL);
    if (system->drive_count > 0)
        nf_drives_kick(mover, block, step, nf_drive_sums(system, nf_mover_row(mover, task)));
}

bool nf_mover_leap(const nf_mover *mover, nf_block *block, int task, int64_t step) {
    const nf_domain *domain = mover->domain;
    nf_motion_sums *row = nf_mover_row(mover, task);
    domain->kernels->collect(block);
    bool finite = true;
    NF_EACH_SPAN (span, block) {
        const int body = domain->kinds.list[span->kind].body;
        const nf_stride *stride = &mover->strides[span->kind];
        if (domain->system->bodies[body].motion != NF_MOTION_FREE || nf_span_shape(domain, span)) {
            kick_span(mover, block, span, stride, task, NULL);
            finite &= drift_span(mover, block, span, step + 1, &no_map, row);
            continue;
        }
        nf_vec sums[2];
        mover->kernels->leap(domain, block, span, stride, sums);
        note_force(&row->bodies[body], &sums[0]);
        finite &= note_drift(&row->bodies[body], step + 1, stride, &sums[1]);
    }
    return finite;
}

bool nf_mover_total_forces(nf_mover *mover) {
    nf_domain_add_tasks(mover->domain, mover->sums);
    const nf_motion_sums *total = nf_mover_total(mover);
    mover->shear_virial = total->shear_virial;
    bool finite = true;
    for (int b = 0; b < mover->domain->system->body_count; b++) {
        memcpy(mover->bodies[b].force, total->bodies[b].force, sizeof total->bodies[b].force);
        finite = finite && isfinite(NF_VEC_SUM(total->bodies[b].force));
    }
    return finite;
}

static void book_outside(const nf_system *system, nf_motion_sums *total, nf_budget *budget) {
    for (int d = 0; d < system->drive_count; d++)
        nf_account_add(&budget->drives[d], &nf_drive_sums(system, total)[d]);
    nf_account_add(&budget->box, &total->sheared);
    for (int upper = 0; upper < 2; upper++) {
        nf_account_add(&budget->bodies[NF_BODY_LOWER_WALL + upper], &total->reflected[upper]);
        budget->wall_heat[upper] += total->wall_heat[upper];
        for (int a = 0; a < 3; a++)
            budget->impulse[NF_BODY_LOWER_WALL + upper][a] -= total->reflected[upper].momentum[a];
    }
}

void nf_mover_end_step(nf_mover *mover, int64_t step, nf_budget *budget) {
    const nf_system *system = mover->domain->system;
    nf_motion_sums *total = nf_mover_total(mover);
    for (int b = 0; b < system->body_count; b++) {
        double drift[3];
        for (int a = 0; a < 3; a++) {
            drift[a] = total->bodies[b].drift[step & 1][a] + mover->next_drift[b][a];
            mover->next_drift[b][a] = total->bodies[b].drift[~step & 1][a];
        }
        if (propagator_of(mover, b)->book_drift)
            propagator_of(mover, b)->book_drift(system, b, mover->courses[b].pace, drift, budget);
        nf_course_end(system, b, &mover->courses[b], &mover->bodies[b]);
    }
    book_kick(mover, budget);
    if (!mover->plain)
        book_outside(system, total, budget);
}

double nf_mover_turning_energy(const nf_mover *mover, const nf_span *span, const nf_range *range) {
    const nf_domain *domain = mover->domain;
    const nf_rigid_shape *shape =
        nf_shape_of_species(domain->system, domain->kinds.list[span->kind].species);
    if (!shape)
        return 0;
    const nf_atoms spins = nf_spins_of(&domain->atoms);
    const nf_range at_rest = nf_range_at_rest(range);
    nf_velocity_sums sums;
    mover->kernels->sum_velocities(&spins, span, &at_rest, &sums);
    double twice = 0;
    for (int a = 0; a < shape->turning_freedom; a++)
        twice += sums.square[a] / shape->inertia[a];
    return twice / 2;
}

double nf_mover_energy(const nf_mover *mover, const nf_span *span) {
    const nf_domain *domain = mover->domain;
    const int body = domain->kinds.list[span->kind].body;
    const nf_propagator *propagator = propagator_of(mover, body);
    return propagator->energy
               ? propagator->energy(&domain->system->bodies[body], &domain->atoms, span)
               : 0;
}
