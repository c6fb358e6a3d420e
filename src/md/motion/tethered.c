/* Atoms on springs, whose anchors follow the body's course. */
#include <math.h>

#include "md/motion/propagator.h"

static void prepare(const nf_system *system, nf_kind kind, nf_stride *stride) {
    const double mass = system->species[kind.species].mass;
    const double omega = sqrt(system->bodies[kind.body].stiffness / mass);
    const double angle = omega * system->timestep;
    stride->kick = system->timestep / (2 * mass);
    stride->weight = mass; /* the drift sums the velocity changes that the springs make */
    stride->cosine = cos(angle);
    stride->sine_over_omega = omega > 0 ? sin(angle) / omega : system->timestep;
    stride->omega_sine = omega * sin(angle);
}

/* The impulse that the swing in kernel/steps.h will give is linear in the anchors' velocity. */
static void survey(const nf_domain *domain, const nf_block *block, const nf_span *span,
                   const nf_stride *stride, nf_body_sums *sums) {
    const nf_atoms *atoms = &domain->atoms;
    nf_vec velocity = {0};
    nf_vec offset = {0};
    for (size_t k = 0, i = span->first; k < span->count; k++, i++) {
        double force[3];
        nf_domain_force(domain, block, span, k, force);
        velocity += atoms->velocity[i] + stride->kick * NF_VEC_OF(force);
        offset += atoms->position[i] - atoms->anchor[i];
    }
    const double mass = stride->weight;
    for (int a = 0; a < 3; a++)
        sums->pull[a] +=
            mass * ((stride->cosine - 1) * velocity[a] - stride->omega_sine * offset[a]);
    sums->yield += mass * (1 - stride->cosine) * (double)span->count;
}

static void book_drift(const nf_system *system, int body, const double pace[3], const double sum[3],
                       nf_budget *budget) {
    (void)system;
    for (int a = 0; a < 3; a++) {
        budget->bodies[body].momentum[a] += sum[a];
        budget->bodies[body].energy += pace[a] * sum[a];
    }
}

static double energy(const nf_body *body, const nf_atoms *atoms, const nf_span *span) {
    double sum = 0;
    for (size_t i = span->first; i < span->first + span->count; i++) {
        const nf_vec offset = atoms->position[i] - atoms->anchor[i];
        sum += NF_VEC_SUM(offset * offset);
    }
    return body->stiffness / 2 * sum;
}

const nf_propagator nf_tethered_propagator = {
    .prepare = prepare, .survey = survey, .book_drift = book_drift, .energy = energy};
