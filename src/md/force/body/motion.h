/* The passes over single atoms. State stays in double precision, whatever the forces are in. */
#ifndef NF_MD_FORCE_BODY_MOTION_H
#define NF_MD_FORCE_BODY_MOTION_H

#include "md/force/body/vectors.h"
#include "numeric/verlet.h"

INLINE const quad *span_forces(const nf_block *block, nf_span span) {
    return (const quad *)block->force.data + (span.first - block->first);
}

/* A tether is a harmonic oscillator, so in its anchor's frame the drift is an exact rotation of
 * displacement and velocity. The step is then limited by the other forces alone. */
INLINE bool move_span(const nf_forces *forces, const quad *force, nf_span span,
                      const nf_stride *stride, nf_motion motion, nf_vec *sum) {
    const nf_stride s = *stride;
    nf_vec *position = forces->atoms.position + span.first;
    nf_vec *velocity = forces->atoms.velocity + span.first;
    nf_vec *anchors = motion == NF_MOTION_TETHERED ? forces->atoms.anchor + span.first : NULL;
    const nf_vec *reference = forces->atoms.reference + span.first;
    const bool sliding = s.velocity[0] != 0 || s.velocity[1] != 0 || s.velocity[2] != 0;
    const double limit = forces->skin * forces->skin / 4;
    bool near = true;
    nf_vec total = {0};
    for (size_t k = 0; k < span.count; k++) {
        nf_vec x = position[k];
        nf_vec v = s.velocity;
        if (motion != NF_MOTION_RIGID)
            v = NF_VERLET_KICKED(velocity[k], __builtin_convertvector(force[k], nf_vec), s.kick);
        if (motion == NF_MOTION_FREE)
            v += s.push;
        if (motion == NF_MOTION_TETHERED) {
            const nf_vec offset = x - anchors[k];
            const nf_vec relative = v - s.velocity;
            const nf_vec anchor = NF_VERLET_DRIFTED(anchors[k], s.velocity, s.step);
            const nf_vec change = (s.cosine - 1) * relative - s.omega_sine * offset;
            x = anchor + s.cosine * offset + s.sine_over_omega * relative;
            v += change;
            total += change;
            if (sliding)
                anchors[k] = anchor;
        } else {
            x = NF_VERLET_DRIFTED(x, v, s.step);
            total += v;
        }
        position[k] = x;
        velocity[k] = v;
        const nf_vec moved = (x - reference[k]) * (x - reference[k]);
        near &= (moved[0] + moved[2]) + (moved[1] + moved[3]) <= limit; /* false for a NaN too */
    }
    *sum = total;
    return near;
}

KERNEL bool kick_and_drift(const nf_forces *forces, const nf_block *block, nf_span span,
                           const nf_stride *stride, nf_vec *sum) {
    const quad *force = span_forces(block, span);
    if (stride->motion == NF_MOTION_FREE)
        return move_span(forces, force, span, stride, NF_MOTION_FREE, sum);
    if (stride->motion == NF_MOTION_TETHERED)
        return move_span(forces, force, span, stride, NF_MOTION_TETHERED, sum);
    return move_span(forces, force, span, stride, NF_MOTION_RIGID, sum);
}

KERNEL void kick(const nf_forces *forces, const nf_block *block, nf_span span,
                 const nf_stride *stride, nf_vec *sum) {
    const quad *force = span_forces(block, span);
    nf_vec *velocity = forces->atoms.velocity + span.first;
    const nf_vec push = stride->push;
    const double scale = stride->kick;
    nf_vec total = {0};
    for (size_t k = 0; k < span.count; k++) {
        const nf_vec f = __builtin_convertvector(force[k], nf_vec);
        velocity[k] = NF_VERLET_KICKED(velocity[k], f, scale) + push;
        total += f;
    }
    *sum = total;
}

KERNEL void sum_velocities(const nf_atoms *atoms, nf_span span, const nf_range *range,
                           nf_velocity_sums *sums) {
    const nf_range r = *range;
    const nf_vec *position = atoms->position + span.first;
    const nf_vec *velocity = atoms->velocity + span.first;
    nf_vec sum = {0};
    nf_vec square = {0};
    size_t count = 0;
    for (size_t k = 0; k < span.count; k++) {
        if (nf_range_has(&r, position[k][0])) {
            sum += velocity[k];
            square += velocity[k] * velocity[k];
            count++;
        }
    }
    *sums = (nf_velocity_sums){sum, square, (double)count};
}

KERNEL void map_velocities(const nf_atoms *atoms, nf_span span, const nf_range *range, double scale,
                           const nf_vec *shift) {
    const nf_range r = *range;
    const nf_vec offset = *shift;
    const nf_vec *position = atoms->position + span.first;
    nf_vec *velocity = atoms->velocity + span.first;
    for (size_t k = 0; k < span.count; k++)
        if (nf_range_has(&r, position[k][0]))
            velocity[k] = scale * velocity[k] + offset;
}

#endif
