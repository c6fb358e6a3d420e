/* The kicks and drifts of a span. State stays in double precision, whatever the forces are in. */
#ifndef NF_MD_MOTION_KERNEL_STEPS_H
#define NF_MD_MOTION_KERNEL_STEPS_H

#include "md/motion/motion.h"
#include "md/simd/reals.h"
#include "numeric/verlet.h"

/* Runs a statement for a span's atoms from number `k` on, `n` at a time. `n` is a constant, and
 * whole registers lie within a cache line if there is one rank. More group the atoms the same way.
 */
/* NOLINTBEGIN(bugprone-macro-parentheses): its argument is a statement */
#define EACH_VECS(span, statement)                                                                 \
    do {                                                                                           \
        const size_t end = (span)->count;                                                          \
        size_t k = 0;                                                                              \
        if (((span)->first + (span)->rank_offset) % SIMD_VECS) {                                   \
            const size_t n = 1;                                                                    \
            statement;                                                                             \
            k++;                                                                                   \
        }                                                                                          \
        for (size_t left = (end - k) / (2 * SIMD_VECS); left > 0; left--) {                        \
            const size_t n = SIMD_VECS;                                                            \
            statement;                                                                             \
            k += n;                                                                                \
            statement;                                                                             \
            k += n;                                                                                \
        }                                                                                          \
        if (k + SIMD_VECS <= end) {                                                                \
            const size_t n = SIMD_VECS;                                                            \
            statement;                                                                             \
            k += n;                                                                                \
        }                                                                                          \
        if (SIMD_VECS > 1 && k < end) {                                                            \
            const size_t n = 1;                                                                    \
            statement;                                                                             \
        }                                                                                          \
    } while (0)
/* NOLINTEND(bugprone-macro-parentheses) */

#if SIMD_BYTES == 16

/* In halves, since compilers keep a vector that is longer than a register in memory. */
typedef double half_vec __attribute__((vector_size(16)));
typedef struct running_sum {
    half_vec xy, z;
} running_sum;

INLINE void add_to(running_sum *sum, vecs value) {
    sum->xy += (half_vec){value[0], value[1]};
    sum->z += (half_vec){value[2], value[3]};
}

INLINE void finish_sum(const running_sum *sum, nf_vec *total) {
    *total = (nf_vec){sum->xy[0], sum->xy[1], sum->z[0], 0};
}

#else

/* Two sums take turns, so that each addition need not wait for the last. */
typedef struct running_sum {
    vecs one, other;
} running_sum;

INLINE void add_to(running_sum *sum, vecs value) {
    const vecs next = sum->one + value;
    sum->one = sum->other;
    sum->other = next;
}

INLINE void finish_sum(const running_sum *sum, nf_vec *total) {
    sum_vecs(sum->one + sum->other, total);
}

#endif

/* A span's arrays and constants, as copies that no store can change. */
typedef struct stepping {
    vecs push, velocity, scale, shift;
    double step, kick, cosine, sine_over_omega, omega_sine;
    const quad *force;
    nf_vec *x, *v, *anchor;
} stepping;

INLINE stepping start_stepping(const nf_domain *domain, const nf_block *block, const nf_span *span,
                               const nf_stride *stride, const nf_velocity_map *map) {
    const nf_atoms *atoms = &domain->atoms;
    return (stepping){repeat_vec(&stride->push),
                      repeat_vec(&stride->velocity),
                      repeat_vec(&map->scale),
                      repeat_vec(&map->shift),
                      stride->step,
                      stride->kick,
                      stride->cosine,
                      stride->sine_over_omega,
                      stride->omega_sine,
                      (const quad *)block->force.data + NF_CLUSTER * span->cluster,
                      atoms->position + span->first,
                      atoms->velocity + span->first,
                      atoms->anchor ? atoms->anchor + span->first : NULL};
}

INLINE vecs mapped_velocities(const stepping *s, size_t k, size_t n) {
    return s->scale * load_vecs(s->v + k, n) + s->shift;
}

INLINE void drift(const stepping *s, size_t k, size_t n, vecs v, running_sum *sum) {
    store_vecs(s->x + k, n, NF_VERLET_DRIFTED(load_vecs(s->x + k, n), v, s->step));
    store_vecs(s->v + k, n, v);
    add_to(sum, first_vecs(n, v));
}

KERNEL void drift_free(const nf_domain *domain, const nf_block *block, const nf_span *span,
                       const nf_stride *stride, const nf_velocity_map *map, nf_vec *total) {
    const stepping s = start_stepping(domain, block, span, stride, map);
    running_sum sum = {0};
    EACH_VECS(span, drift(&s, k, n,
                          NF_VERLET_KICKED(mapped_velocities(&s, k, n) + s.push,
                                           widen_quads(s.force + k, n), s.kick),
                          &sum));
    finish_sum(&sum, total);
}

KERNEL void drift_driven(const nf_domain *domain, const nf_block *block, const nf_span *span,
                         const nf_stride *stride, const nf_velocity_map *map, nf_vec *total) {
    const stepping s = start_stepping(domain, block, span, stride, map);
    running_sum sum = {0};
    EACH_VECS(span, drift(&s, k, n, s.velocity, &sum));
    finish_sum(&sum, total);
}

/* A tether is a harmonic oscillator, so in its anchor's frame the drift is an exact rotation of
 * displacement and velocity. The step is then limited by the other forces alone. */
INLINE void swing(const stepping *s, size_t k, size_t n, bool sliding, running_sum *sum) {
    vecs v = NF_VERLET_KICKED(mapped_velocities(s, k, n), widen_quads(s->force + k, n), s->kick);
    vecs anchor = load_vecs(s->anchor + k, n);
    const vecs offset = load_vecs(s->x + k, n) - anchor;
    if (sliding) {
        v -= s->velocity;
        anchor = NF_VERLET_DRIFTED(anchor, s->velocity, s->step);
        store_vecs(s->anchor + k, n, anchor);
    }
    vecs swung = s->cosine * v - s->omega_sine * offset;
    store_vecs(s->x + k, n, anchor + s->cosine * offset + s->sine_over_omega * v);
    add_to(sum, first_vecs(n, swung - v));
    if (sliding)
        swung += s->velocity;
    store_vecs(s->v + k, n, swung);
}

KERNEL void drift_tethered(const nf_domain *domain, const nf_block *block, const nf_span *span,
                           const nf_stride *stride, const nf_velocity_map *map, nf_vec *total) {
    const stepping s = start_stepping(domain, block, span, stride, map);
    running_sum sum = {0};
    if (stride->velocity[0] == 0 && stride->velocity[1] == 0 && stride->velocity[2] == 0)
        EACH_VECS(span, swing(&s, k, n, false, &sum));
    else
        EACH_VECS(span, swing(&s, k, n, true, &sum));
    finish_sum(&sum, total);
}

INLINE void add_velocities(vecs v, running_sum sums[2]) {
    add_to(&sums[0], v);
    add_to(&sums[1], v * v);
}

INLINE void finish_velocities(const running_sum sums[2], size_t count, nf_velocity_sums *found) {
    finish_sum(&sums[0], &found->velocity);
    finish_sum(&sums[1], &found->square);
    found->count = (double)count;
}

/* `after` is NULL if the velocities are not summed. */
INLINE void kick_some(const stepping *s, size_t k, size_t n, running_sum *sum, running_sum *after) {
    const vecs f = widen_quads(s->force + k, n);
    const vecs v = NF_VERLET_KICKED(load_vecs(s->v + k, n), f, s->kick) + s->push;
    store_vecs(s->v + k, n, v);
    add_to(sum, f);
    if (after)
        add_velocities(first_vecs(n, v), after);
}

KERNEL void kick(const nf_domain *domain, const nf_block *block, const nf_span *span,
                 const nf_stride *stride, nf_vec *total, nf_velocity_sums *after) {
    const stepping s = start_stepping(domain, block, span, stride, &(nf_velocity_map){0});
    running_sum sum = {0};
    if (after) {
        running_sum velocities[2] = {0};
        EACH_VECS(span, kick_some(&s, k, n, &sum, velocities));
        finish_velocities(velocities, span->count, after);
    } else {
        EACH_VECS(span, kick_some(&s, k, n, &sum, NULL));
    }
    finish_sum(&sum, total);
}

/* It waits for memory, so it fetches atoms ahead, and the clusters that are packed next. */
INLINE void leap_some(const stepping *s, size_t k, size_t n, double second_kick,
                      const quad *const next[2], running_sum sums[2]) {
    enum { AHEAD = 64 };
    const vecs f = widen_quads(s->force + k, n);
    const vecs v = NF_VERLET_KICKED(load_vecs(s->v + k, n), f, s->kick) + s->push;
    add_to(&sums[0], f);
    drift(s, k, n, NF_VERLET_KICKED(v + s->push, f, second_kick), &sums[1]);
    __builtin_prefetch(next[0] + k);
    __builtin_prefetch(next[1] + k);
    __builtin_prefetch(s->x + k + AHEAD);
    __builtin_prefetch(s->v + k + AHEAD);
}

KERNEL void leap(const nf_domain *domain, const nf_block *block, const nf_span *span,
                 const nf_stride *stride, nf_vec totals[2]) {
    const stepping s = start_stepping(domain, block, span, stride, &(nf_velocity_map){0});
    const quad *const next[2] = {(const quad *)block->packed.data + NF_CLUSTER * span->cluster,
                                 (const quad *)block->reference.data + NF_CLUSTER * span->cluster};
    /* If the compiler knew that both kicks have one product, it might not fuse that as it does in
     * the separate loops. */
    const double second_kick = *(const volatile double *)&stride->kick;
    running_sum sums[2] = {0};
    EACH_VECS(span, leap_some(&s, k, n, second_kick, next, sums));
    finish_sum(&sums[0], &totals[0]);
    finish_sum(&sums[1], &totals[1]);
}

#endif
