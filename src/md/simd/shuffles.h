/* Moving numbers between lanes, for any instruction set. Include its header first. */
#ifndef NF_MD_SIMD_SHUFFLES_H
#define NF_MD_SIMD_SHUFFLES_H

#include "md/simd/reals.h"

/* Four quads, as a cluster's coordinates or forces are. */
enum { SQUARE_WIDES = 4 / QUADS };
typedef union square {
    wide wides[SQUARE_WIDES];
    quad quads[4];
    real values[4][4];
} square;

/* Within each quad of two wides. */
#define ZIP_LOW(q) (q), LANES + (q), (q) + 1, LANES + (q) + 1
#define ZIP_HIGH(q) (q) + 2, LANES + (q) + 2, (q) + 3, LANES + (q) + 3
#define PAIRS_LOW(q) (q), (q) + 1, LANES + (q), LANES + (q) + 1
#define PAIRS_HIGH(q) (q) + 2, (q) + 3, LANES + (q) + 2, LANES + (q) + 3
#define IN_QUADS(a, b, how) SHUFFLE(a, b, EACH_QUAD(how))

/* Lane k of each quad of out[n] gets lane n of that quad of in[k]. */
INLINE void transpose_quads(const wide in[4], wide out[4]) {
    const wide low01 = IN_QUADS(in[0], in[1], ZIP_LOW);
    const wide low23 = IN_QUADS(in[2], in[3], ZIP_LOW);
    const wide high01 = IN_QUADS(in[0], in[1], ZIP_HIGH);
    const wide high23 = IN_QUADS(in[2], in[3], ZIP_HIGH);
    out[0] = IN_QUADS(low01, low23, PAIRS_LOW);
    out[1] = IN_QUADS(low01, low23, PAIRS_HIGH);
    out[2] = IN_QUADS(high01, high23, PAIRS_LOW);
    out[3] = IN_QUADS(high01, high23, PAIRS_HIGH);
}

/* Each quad becomes the sums of that quad of x, of y and of z, and a 0. */
INLINE wide sum_within_quads(wide x, wide y, wide z) {
    const wide none = {0};
    const wide xy = IN_QUADS(x, y, ZIP_LOW) + IN_QUADS(x, y, ZIP_HIGH);
    const wide z0 = IN_QUADS(z, none, ZIP_LOW) + IN_QUADS(z, none, ZIP_HIGH);
    return IN_QUADS(xy, z0, PAIRS_LOW) + IN_QUADS(xy, z0, PAIRS_HIGH);
}

/* Quad q gets values[q] in all its lanes. */
INLINE wide spread(const real *values) {
#if LANES == 4
    return all_lanes(*values);
#else
#define FROM_LANE(q) (q) / 4, (q) / 4, (q) / 4, (q) / 4
    const wide all = *(const loose_wide *)values;
    return IN_QUADS(all, all, FROM_LANE);
#endif
}

INLINE void transpose(const wide in[SQUARE_WIDES], wide out[SQUARE_WIDES]) {
#if LANES == 4
    transpose_quads(in, out);
#elif LANES == 8
    const wide low = IN_QUADS(in[0], in[1], ZIP_LOW);
    const wide high = IN_QUADS(in[0], in[1], ZIP_HIGH);
    out[0] = SHUFFLE(low, low, 0, 4, 1, 5, 2, 6, 3, 7);
    out[1] = SHUFFLE(high, high, 0, 4, 1, 5, 2, 6, 3, 7);
#else
    out[0] = SHUFFLE(in[0], in[0], 0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15);
#endif
}

/* For a wide that holds a whole square. */
INLINE wide transposed(wide all) {
    wide out[SQUARE_WIDES];
    transpose((const wide[SQUARE_WIDES]){all}, out);
    return out[0];
}

#if LANES == 8
#define EVEN_QUADS 0, 1, 2, 3, 8, 9, 10, 11
#define ODD_QUADS 4, 5, 6, 7, 12, 13, 14, 15
#elif LANES == 16
#define EVEN_QUADS 0, 1, 2, 3, 8, 9, 10, 11, 16, 17, 18, 19, 24, 25, 26, 27
#define ODD_QUADS 4, 5, 6, 7, 12, 13, 14, 15, 20, 21, 22, 23, 28, 29, 30, 31
#endif
#define OF_HALVES(join, a, b) join(SHUFFLE(a, b, EVEN_QUADS), SHUFFLE(a, b, ODD_QUADS))
#define PLUS(a, b) ((a) + (b))

/* Quad k of `out` gets the sums of lane k of the quads of x, of y and of z, and a 0. */
INLINE void sum_into_atoms(wide x, wide y, const wide *z, wide out[SQUARE_WIDES]) {
#if LANES == 4
    transpose((const wide[]){x, y, *z, {0}}, out);
#elif LANES == 8
    transpose((const wide[]){OF_HALVES(PLUS, x, y), OF_HALVES(PLUS, *z, (wide){0})}, out);
#else
    typedef real half VECTOR(8, real, 8 * sizeof(real));
    const half z_half = ((const half *)z)[0] + ((const half *)z)[1];
    const wide z0 = __builtin_shufflevector(z_half, (half){0}, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11,
                                            12, 13, 14, 15);
    const wide xy = OF_HALVES(PLUS, x, y);
#define FIRST_HALVES(q) (q) / 4, 8 + (q) / 4, 16 + (q) / 4, 24
#define SECOND_HALVES(q) 4 + (q) / 4, 12 + (q) / 4, 20 + (q) / 4, 24
    out[0] = IN_QUADS(xy, z0, FIRST_HALVES) + IN_QUADS(xy, z0, SECOND_HALVES);
#endif
}

#define NEXT_LANE(q) (q) + 1, (q), (q) + 3, (q) + 2
#define OTHER_PAIR(q) (q) + 2, (q) + 3, (q), (q) + 1

/* In all lanes of each quad. */
INLINE wide least_in_quads(wide values) {
    values = wide_min(values, IN_QUADS(values, values, NEXT_LANE));
    return wide_min(values, IN_QUADS(values, values, OTHER_PAIR));
}

INLINE wide most_in_quads(wide values) {
    values = wide_max(values, IN_QUADS(values, values, NEXT_LANE));
    return wide_max(values, IN_QUADS(values, values, OTHER_PAIR));
}

/* Lane k of each quad gets the least of that quad of in[k]. */
INLINE wide least_of_four(const wide in[4]) {
    const wide a = wide_min(IN_QUADS(in[0], in[1], ZIP_LOW), IN_QUADS(in[0], in[1], ZIP_HIGH));
    const wide b = wide_min(IN_QUADS(in[2], in[3], ZIP_LOW), IN_QUADS(in[2], in[3], ZIP_HIGH));
    return wide_min(IN_QUADS(a, b, PAIRS_LOW), IN_QUADS(a, b, PAIRS_HIGH));
}

#if LANES == 4
#define ACROSS_QUADS(join, in) (in)[0]
#elif LANES == 8
#define ACROSS_QUADS(join, in) OF_HALVES(join, (in)[0], (in)[1])
#else
#define ACROSS_QUADS(join, in)                                                                     \
    OF_HALVES(join, OF_HALVES(join, (in)[0], (in)[1]), OF_HALVES(join, (in)[2], (in)[3]))
#endif

/* Quad q gets the least, or the sum, of the quads of in[q], lane by lane. */
INLINE wide least_across_quads(const wide in[QUADS]) {
    return ACROSS_QUADS(wide_min, in);
}

INLINE wide totals_across_quads(const wide in[QUADS]) {
    return ACROSS_QUADS(PLUS, in);
}

INLINE quad quad_of(wide all, int q) {
    const union {
        wide whole;
        quad part[QUADS];
    } parts = {all};
    return parts.part[q];
}

/* Lane q gets the first lane of quad q. */
INLINE quad firsts_of_quads(wide all) {
#define FIRSTS(q) 0, 4 % LANES, 8 % LANES, 12 % LANES
    return quad_of(IN_QUADS(all, all, FIRSTS), 0);
}

INLINE real most_of(wide all) {
    all = most_in_quads(all);
    real most = all[0];
    UNROLLED for (int k = 4; k < LANES; k += 4) most = most > all[k] ? most : all[k];
    return most;
}

INLINE quad sum_of_quads(wide all) {
    quad sum = quad_of(all, 0);
    UNROLLED for (int q = 1; q < QUADS; q++) sum += quad_of(all, q);
    return sum;
}

#endif
