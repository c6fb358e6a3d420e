/* What the controls do to a span's velocities. */
#ifndef NF_MD_MOTION_KERNEL_VELOCITIES_H
#define NF_MD_MOTION_KERNEL_VELOCITIES_H

#include "md/motion/kernel/draws.h"
#include "md/motion/kernel/steps.h"

#define FLOW_AT(range, position) ((nf_vec){nf_range_flow(range, (position)[1])})

/* Whether x alone decides, and no flow is imposed. That is the usual part, and has loops of its
 * own. */
INLINE bool is_slab(const nf_range *range) {
    return !range->whole && !range->y_matters && range->shear_rate == 0;
}

INLINE bool takes_atom(const nf_range *range, bool slab, const nf_vec *position) {
    return slab ? nf_range_has_x(range, (*position)[0])
                : nf_range_has(range, (*position)[0], (*position)[1]);
}

INLINE void sum_within(const nf_range *range, bool slab, const nf_vec *position,
                       const nf_vec *velocity, size_t count, nf_velocity_sums *found) {
    nf_velocity_sums sums = {0};
    size_t taken = 0;
    for (size_t k = 0; k < count; k++) {
        if (!takes_atom(range, slab, &position[k]))
            continue;
        nf_vec v = velocity[k];
        if (!slab)
            v -= FLOW_AT(range, position[k]);
        sums.velocity += v;
        sums.square += v * v;
        taken++;
    }
    sums.count = (double)taken;
    *found = sums;
}

KERNEL void sum_velocities(const nf_atoms *atoms, const nf_span *span, const nf_range *range,
                           nf_velocity_sums *found) {
    const nf_range r = *range;
    const nf_vec *position = atoms->position + span->first;
    const nf_vec *velocity = atoms->velocity + span->first;
    if (nf_range_is_uniform(&r)) {
        running_sum sums[2] = {0};
        EACH_VECS(span, add_velocities(load_vecs(velocity + k, n), sums));
        finish_velocities(sums, span->count, found);
    } else if (is_slab(&r)) {
        sum_within(&r, true, position, velocity, span->count, found);
    } else {
        sum_within(&r, false, position, velocity, span->count, found);
    }
}

KERNEL void map_velocities(const nf_atoms *atoms, const nf_span *span, const nf_range *range,
                           const nf_velocity_map *map) {
    const nf_range r = *range;
    const nf_vec *position = atoms->position + span->first;
    nf_vec *velocity = atoms->velocity + span->first;
    if (nf_range_is_uniform(&r)) {
        const vecs factor = repeat_vec(&map->scale);
        const vecs offset = repeat_vec(&map->shift);
        EACH_VECS(span, store_vecs(velocity + k, n, factor * load_vecs(velocity + k, n) + offset));
        return;
    }
    const nf_vec factor = map->scale;
    const nf_vec offset = map->shift;
    if (is_slab(&r)) {
        for (size_t k = 0, count = span->count; k < count; k++)
            if (nf_range_has_x(&r, position[k][0]))
                velocity[k] = factor * velocity[k] + offset;
        return;
    }
    for (size_t k = 0, count = span->count; k < count; k++)
        if (nf_range_has(&r, position[k][0], position[k][1]))
            velocity[k] = factor * velocity[k] + offset + (1 - factor) * FLOW_AT(&r, position[k]);
}

KERNEL void add_noise(const nf_atoms *atoms, const nf_span *span, const nf_range *range,
                      const nf_noise *noise) {
    const nf_range r = *range;
    const nf_vec frame = noise->frame;
    const nf_vec decay = noise->decay;
    const nf_vec size = noise->spread * NF_NOISE_UNIT;
    const nf_atoms all = *atoms;
    uint32_t id[NOISE_BATCH] = {0};
    for (size_t i = span->first, end = i + span->count; i < end;) {
        nf_vec *velocity[NOISE_BATCH];
        size_t count = 0;
        for (; i < end && count < NOISE_BATCH; i++) {
            id[count] = all.id[i];
            velocity[count] = &all.velocity[i];
            count += nf_range_has(&r, all.position[i][0], all.position[i][1]);
        }
        quad numbers[NOISE_BATCH];
        draw_noise(noise->stream, id, numbers);
        for (size_t k = 0; k < count; k++)
            *velocity[k] = frame + decay * (*velocity[k] - frame) + size * WIDEN(numbers[k]);
        for (size_t k = 0; r.shear_rate != 0 && k < count; k++)
            *velocity[k] += (1 - decay) * FLOW_AT(&r, all.position[velocity[k] - all.velocity]);
    }
}

#endif
