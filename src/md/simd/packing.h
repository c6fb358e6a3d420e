/* Packing, for instruction sets that cannot shuffle by a variable. It moves two lanes at a time, as
 * single ones would cost more than they save.
 *
 * `pack` stores at least the lanes in `bits`, and packed_count says how many values that took.
 * `unpack` brings them back to their lanes, with 0 in the others. Both may touch LANES values. */
#ifndef NF_MD_SIMD_PACKING_H
#define NF_MD_SIMD_PACKING_H

#include "md/simd/masks.h"

typedef real two_lanes VECTOR(2, real, 2 * sizeof(real));

INLINE size_t packed_count(unsigned bits) {
    static const uint8_t counts[16] = {0, 2, 2, 2, 2, 4, 4, 4, 2, 4, 4, 4, 2, 4, 4, 4};
    size_t count = 0;
    UNROLLED for (int q = 0; q < LANES; q += 4) count += counts[LANES == 4 ? bits : bits >> q & 15];
    return count;
}

INLINE size_t packed_before(unsigned bits, int lane) {
    static const uint8_t in_first_two[16] = {0, 2, 2, 2, 0, 2, 2, 2, 0, 2, 2, 2, 0, 2, 2, 2};
    if (LANES == 4 && lane == 2)
        return in_first_two[bits];
    return lane == 0 ? 0 : packed_count(bits & ((1U << lane) - 1));
}

INLINE void pack(unsigned bits, wide values, real *out) {
    UNROLLED for (int k = 0; k < LANES; k += 2) * (two_lanes *)(out + packed_before(bits, k)) =
        (two_lanes){values[k], values[k + 1]};
}

INLINE wide unpack(unsigned bits, const real *in) {
#if KERNEL_DOUBLE
#define TWO_FROM(k) in[packed_before(bits, k)], in[packed_before(bits, k) + 1]
    typedef wide twos;
#else
#define TWO_FROM(k) *(const two_floats *)(const void *)(in + packed_before(bits, k))
    typedef double two_floats __attribute__((may_alias));
    typedef double twos __attribute__((vector_size(sizeof(wide))));
#endif
#define FOUR_FROM(q) TWO_FROM(q), TWO_FROM((q) + 2)
    return keep_where(lanes_of(bits), (wide)(twos){EACH_QUAD(FOUR_FROM)});
}

/* Copies those of sixteen values whose bits are set, and returns how many. It may write sixteen. */
INLINE size_t select_bits(unsigned bits, const uint32_t *values, uint32_t *out) {
    size_t count = 0;
    for (; bits; bits &= bits - 1)
        out[count++] = values[__builtin_ctz(bits)];
    return count;
}

#endif
