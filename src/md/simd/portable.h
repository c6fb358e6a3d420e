/* Any processor: the compiler's own 16-byte vectors, which become SSE2, NEON or plain code. Every
 * instruction set's header gives the names that this one and those that it includes do. */
#ifndef NF_MD_SIMD_PORTABLE_H
#define NF_MD_SIMD_PORTABLE_H

#define SIMD_NAME "portable"
#define SIMD_TARGET
#ifndef SIMD_BYTES
#define SIMD_BYTES 16
#endif

#include "md/simd/packing.h"
#include "md/simd/vecs.h"

/* Where it is not 0, look_up_lanes(table, places) gives each lane that of the table which the last
 * bits of its place name. */
#define TABLE_LANES 0

/* Compilers take a comparison of longer vectors apart into single numbers. */
typedef real piece __attribute__((vector_size(16)));
typedef real_bits piece_bits __attribute__((vector_size(16)));
enum { PIECE_LANES = 16 / sizeof(real), PIECES = LANES / PIECE_LANES };
typedef union pieces {
    wide whole;
    piece part[PIECES];
} pieces;

#ifdef __SSE2__
#include <emmintrin.h>
#if KERNEL_DOUBLE
#define PIECE(name) _mm_##name##_pd
#else
#define PIECE(name) _mm_##name##_ps
#endif
#else
#define PIECE(name) piece_##name

INLINE piece piece_max(piece a, piece b) {
    return (piece)(((a > b) & (piece_bits)a) | (~(a > b) & (piece_bits)b));
}

INLINE piece piece_min(piece a, piece b) {
    return -piece_max(-a, -b);
}

INLINE piece piece_sqrt(piece a) {
    UNROLLED for (int k = 0; k < PIECE_LANES; k++) a[k] =
        KERNEL_DOUBLE ? (real)__builtin_sqrt(a[k]) : __builtin_sqrtf((float)a[k]);
    return a;
}

INLINE int piece_movemask(piece a) {
    int bits = 0;
    UNROLLED for (int k = 0; k < PIECE_LANES; k++) bits |= (int)(((piece_bits)a)[k] & 1 << k);
    return bits;
}
#endif

#define BY_PIECES(a, b, expression)                                                                \
    const pieces first = {a}, second = {b};                                                        \
    pieces result;                                                                                 \
    UNROLLED for (int p = 0; p < PIECES; p++) {                                                    \
        const piece x = first.part[p], y = second.part[p];                                         \
        (void)y;                                                                                   \
        result.part[p] = (piece)(expression);                                                      \
    }

INLINE lanes below(wide a, wide b) {
    BY_PIECES(a, b, x < y)
    return (lanes)result.whole;
}

/* Both give b if either is a NaN. */
INLINE wide wide_max(wide a, wide b) {
    BY_PIECES(a, b, PIECE(max)(x, y))
    return result.whole;
}

INLINE wide wide_min(wide a, wide b) {
    BY_PIECES(a, b, PIECE(min)(x, y))
    return result.whole;
}

/* a b + c. A compiler may fuse the plain expression in one place and not in another; this rounds
 * the same everywhere. */
INLINE wide multiply_add(wide a, wide b, wide c) {
#if defined(__FP_FAST_FMA) || defined(__FMA__) || defined(__ARM_FEATURE_FMA)
    UNROLLED for (int k = 0; k < LANES; k++) c[k] =
        KERNEL_DOUBLE ? (real)__builtin_fma(a[k], b[k], c[k])
                      : __builtin_fmaf((float)a[k], (float)b[k], (float)c[k]);
    return c;
#else
    return a * b + c;
#endif
}

INLINE wide wide_sqrt(wide a) {
    BY_PIECES(a, a, PIECE(sqrt)(x))
    return result.whole;
}

INLINE unsigned bits_of(lanes chosen) {
    const pieces all = {(wide)chosen};
    unsigned bits = 0;
    UNROLLED for (int p = 0; p < PIECES; p++) bits |= (unsigned)PIECE(movemask)(all.part[p])
                                                      << (p * PIECE_LANES);
    return bits;
}

/* A wide of these quads, and one of the same quad throughout. */
INLINE wide join(const real *const parts[QUADS]) {
    union {
        wide whole;
        quad part[QUADS];
    } result;
    UNROLLED for (int q = 0; q < QUADS; q++) result.part[q] = *(const loose_quad *)parts[q];
    return result.whole;
}

INLINE wide repeat(const quad *part) {
#if LANES == 4
    return *part;
#else
#define THE_PART(q) (const real *)part
    return join((const real *const[]){EACH_QUAD(THE_PART)});
#endif
}

/* Between QUADS atoms' vectors in double precision and a wide. */
typedef double wide_doubles VECTOR(LANES, double, 32);

INLINE wide narrow_from(const nf_vec *vectors, const nf_vec *origin) {
#define THE_ORIGIN(q) (*origin)[0], (*origin)[1], (*origin)[2], (*origin)[3]
    return __builtin_convertvector(
        *(const wide_doubles *)vectors - (wide_doubles){EACH_QUAD(THE_ORIGIN)}, wide);
}

#define WIDEN(q) __builtin_convertvector(q, nf_vec)

#endif
