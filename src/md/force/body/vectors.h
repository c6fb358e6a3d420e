/* The kernels' number types, and a block's local atoms in them. */
#ifndef NF_MD_FORCE_BODY_VECTORS_H
#define NF_MD_FORCE_BODY_VECTORS_H

#include "md/force/kernels.h"

#define KERNEL static SIMD_TARGET
#define INLINE static inline __attribute__((always_inline)) SIMD_TARGET

#if KERNEL_DOUBLE
typedef double real;
typedef int64_t real_bits;
#define REAL_SQRT __builtin_sqrt
#define WIDEN(q) ((nf_vec)(q))
#define NARROW(vec) ((quad)(vec))
#else
typedef float real;
typedef int32_t real_bits;
#define REAL_SQRT __builtin_sqrtf
#define WIDEN(q) VEC_FROM_FLOATS(q)
#define NARROW(vec) ((quad)VEC_TO_FLOATS(vec))
#endif

/* A quad is one atom's x, y, z and 0, or one number for each of four pairs. A `wide` is as many
 * pairs as a register holds. */
typedef real quad
    __attribute__((vector_size(4 * sizeof(real)), aligned(4 * sizeof(real)), may_alias));
typedef real_bits quad_bits __attribute__((vector_size(sizeof(quad))));
typedef real wide __attribute__((vector_size(SIMD_BYTES), aligned(SIMD_BYTES), may_alias));
typedef real_bits wide_bits __attribute__((vector_size(SIMD_BYTES)));
enum { WIDE_LANES = SIMD_BYTES / sizeof(real) };

#ifdef __clang__
#define SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define SHUFFLE(a, b, ...) __builtin_shuffle(a, b, (quad_bits){__VA_ARGS__})
#endif

INLINE void transpose(const quad in[4], quad out[4]) {
    const quad low01 = SHUFFLE(in[0], in[1], 0, 4, 1, 5);
    const quad low23 = SHUFFLE(in[2], in[3], 0, 4, 1, 5);
    const quad high01 = SHUFFLE(in[0], in[1], 2, 6, 3, 7);
    const quad high23 = SHUFFLE(in[2], in[3], 2, 6, 3, 7);
    out[0] = SHUFFLE(low01, low23, 0, 1, 4, 5);
    out[1] = SHUFFLE(low01, low23, 2, 3, 6, 7);
    out[2] = SHUFFLE(high01, high23, 0, 1, 4, 5);
    out[3] = SHUFFLE(high01, high23, 2, 3, 6, 7);
}

INLINE real sum_of(quad q) {
    return (q[0] + q[1]) + (q[2] + q[3]);
}

/* The element of an array of quads that a pair list's index names. */
INLINE quad *listed(quad *array, size_t index) {
    return (quad *)((real *)array + index * (4 / NF_INDEX_SCALE));
}

/* The separations of a quad's atom from its partners. */
INLINE void separations(quad *local, size_t i, const uint16_t j[NF_QUAD], quad d[NF_QUAD]) {
    const quad centre = *listed(local, i);
#pragma GCC unroll 4
    for (size_t k = 0; k < NF_QUAD; k++)
        d[k] = centre - *listed(local, j[k]);
}

INLINE quad squared_lengths(const quad d[NF_QUAD]) {
    quad axis[4];
    transpose(d, axis);
    return axis[0] * axis[0] + axis[1] * axis[1] + axis[2] * axis[2];
}

INLINE void apply_forces(quad *force, size_t i, const uint16_t j[NF_QUAD], const quad d[NF_QUAD],
                         quad f) {
    const quad on_i[NF_QUAD] = {d[0] * SHUFFLE(f, f, 0, 0, 0, 0), d[1] * SHUFFLE(f, f, 1, 1, 1, 1),
                                d[2] * SHUFFLE(f, f, 2, 2, 2, 2), d[3] * SHUFFLE(f, f, 3, 3, 3, 3)};
#pragma GCC unroll 4
    for (size_t k = 0; k < NF_QUAD; k++)
        *listed(force, j[k]) -= on_i[k];
    *listed(force, i) += (on_i[0] + on_i[1]) + (on_i[2] + on_i[3]);
}

INLINE quad listed_partners(const real *array, const uint16_t j[NF_QUAD]) {
    return (quad){array[j[0] / NF_INDEX_SCALE], array[j[1] / NF_INDEX_SCALE],
                  array[j[2] / NF_INDEX_SCALE], array[j[3] / NF_INDEX_SCALE]};
}

/* Fills `scratch->local` with the local atoms' coordinates. */
KERNEL quad *load_positions(const nf_forces *forces, const nf_block *block, nf_scratch *scratch) {
    quad *local = scratch->local.data;
    const nf_vec *own = forces->atoms.position + block->first;
    const nf_vec centre = NF_VEC_OF(block->centre);
    const size_t own_count = block->count;
#pragma GCC unroll 4
    for (size_t k = 0; k < own_count; k++)
        local[k] = NARROW(own[k] - centre);

    quad *next = local + own_count;
    const uint16_t *halo = block->halo.data;
    for (const nf_side *side = block->sides; side < block->sides + NF_SIDES; side++) {
        if (side->count == 0)
            continue;
        const nf_vec *source = forces->atoms.position + side->source->first;
        const nf_vec shift = NF_VEC_OF(side->shift);
        const size_t count = side->count;
#pragma GCC unroll 4
        for (size_t k = 0; k < count; k++)
            next[k] = NARROW(source[halo[k]] + shift);
        next += count;
        halo += count;
    }
    for (int k = 0; k < NF_QUAD; k++)
        next[k] = (quad){(real)(1e6 * forces->interactions.cutoff), 0, 0, 0};
    return local;
}

/* Adds to the block's own atoms the densities, or else the forces, that blocks found on their
 * copies. */
INLINE void collect_copies(const nf_block *block, bool densities) {
    void *own = densities ? block->density.data : block->force.data;
    for (int s = 0; s < NF_SIDES; s++) {
        const nf_block *taker = block->sides[s].taker;
        if (!taker)
            continue;
        const size_t count = taker->sides[s].count;
        const size_t first = taker->count + taker->sides[s].first;
        const uint16_t *atom = (const uint16_t *)taker->halo.data + taker->sides[s].first;
        const void *found = densities ? taker->density.data : taker->force.data;
#pragma GCC unroll 4
        for (size_t k = 0; k < count; k++) {
            if (densities)
                ((real *)own)[atom[k]] += ((const real *)found)[first + k];
            else
                ((quad *)own)[atom[k]] += ((const quad *)found)[first + k];
        }
    }
}

/* Fills `scratch->atom` with each local atom's index among all atoms. */
KERNEL const uint32_t *load_indices(const nf_block *block, nf_scratch *scratch) {
    uint32_t *next = scratch->atom.data;
    const uint16_t *halo = block->halo.data;
    for (size_t k = 0; k < block->count; k++)
        *next++ = (uint32_t)(block->first + k);
    for (const nf_side *side = block->sides; side < block->sides + NF_SIDES; side++)
        for (size_t k = 0; k < side->count; k++)
            *next++ = (uint32_t)side->source->first + *halo++;
    for (int k = 0; k < NF_QUAD; k++)
        next[k] = 0;
    return scratch->atom.data;
}

#endif
