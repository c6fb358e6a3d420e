/* AVX2 with FMA. portable.h says what each name must do. */
#ifndef NF_MD_SIMD_AVX2_H
#define NF_MD_SIMD_AVX2_H

#include <immintrin.h>

#define SIMD_NAME "avx2"
#define SIMD_TARGET __attribute__((target("avx2,fma,popcnt,bmi")))
#define SIMD_BYTES 32
/* Its place in a word that is not 0. A set may leave it out. */
#define LOWEST_BIT _tzcnt_u64
/* Of the low halves of 64-bit lanes. A set may leave it out. */
#define LOW_PRODUCTS(a, b) _mm256_mul_epu32((__m256i)(a), (__m256i)(b))

#include "md/simd/masks.h"
#include "md/simd/vecs.h"

#if KERNEL_DOUBLE
#define OP(name) _mm256_##name##_pd
#else
#define OP(name) _mm256_##name##_ps
#endif

INLINE lanes below(wide a, wide b) {
    return (lanes)OP(cmp)(a, b, _CMP_LT_OQ);
}

INLINE wide wide_max(wide a, wide b) {
    return OP(max)(a, b);
}

INLINE wide wide_min(wide a, wide b) {
    return OP(min)(a, b);
}

INLINE wide multiply_add(wide a, wide b, wide c) {
    return OP(fmadd)(a, b, c);
}

INLINE wide wide_sqrt(wide a) {
    return OP(sqrt)(a);
}

INLINE unsigned bits_of(lanes chosen) {
    return (unsigned)OP(movemask)((wide)chosen);
}

#if KERNEL_DOUBLE

#include "md/simd/packing.h"

INLINE wide join(const real *const parts[QUADS]) {
    return _mm256_loadu_pd(parts[0]);
}

INLINE wide repeat(const quad *part) {
    return *part;
}

INLINE wide narrow_from(const nf_vec *vectors, const nf_vec *origin) {
    return *vectors - *origin;
}

#define WIDEN(q) ((nf_vec)(q))
#define TABLE_LANES 0

#else

INLINE wide join(const real *const parts[QUADS]) {
    return _mm256_loadu2_m128(parts[1], parts[0]);
}

INLINE wide repeat(const quad *part) {
    return _mm256_broadcast_ps((const __m128 *)part);
}

INLINE wide narrow_from(const nf_vec *vectors, const nf_vec *origin) {
    return _mm256_set_m128(_mm256_cvtpd_ps(vectors[1] - *origin),
                           _mm256_cvtpd_ps(vectors[0] - *origin));
}

#define WIDEN(q) ((nf_vec)_mm256_cvtps_pd(q))
#define TABLE_LANES LANES

INLINE wide look_up_lanes(const wide *table, wide places) {
    return _mm256_permutevar8x32_ps(*table, (__m256i)places);
}

/* For each choice m of lanes, a byte for each lane that says where its value comes from. The sign
 * of an unpacking byte marks a lane that stays empty. */
#define RANK(m, lane) __builtin_popcount((m) & ((1U << (lane)) - 1))
#define PACKING(m, lane) ((uint64_t)((m) >> (lane)&1) * (lane) << 8 * RANK(m, lane))
#define UNPACKING(m, lane) ((uint64_t)((m) >> (lane)&1 ? RANK(m, lane) : 0x80) << 8 * (lane))
#define ROUTE(f, m) (f(m, 0) | f(m, 1) | f(m, 2) | f(m, 3) | f(m, 4) | f(m, 5) | f(m, 6) | f(m, 7))
#define ROUTES_4(f, m) ROUTE(f, m), ROUTE(f, (m) + 1), ROUTE(f, (m) + 2), ROUTE(f, (m) + 3)
#define ROUTES_16(f, m)                                                                            \
    ROUTES_4(f, m), ROUTES_4(f, (m) + 4), ROUTES_4(f, (m) + 8), ROUTES_4(f, (m) + 12)
#define ROUTES_64(f, m)                                                                            \
    ROUTES_16(f, m), ROUTES_16(f, (m) + 16), ROUTES_16(f, (m) + 32), ROUTES_16(f, (m) + 48)
#define ROUTES(f) ROUTES_64(f, 0U), ROUTES_64(f, 64U), ROUTES_64(f, 128U), ROUTES_64(f, 192U)
static const uint64_t packings[256] = {ROUTES(PACKING)}, unpackings[256] = {ROUTES(UNPACKING)};

INLINE __m256i route(const uint64_t *bytes) {
    return _mm256_cvtepi8_epi32(_mm_loadl_epi64((const __m128i *)bytes));
}

INLINE size_t packed_count(unsigned bits) {
    return (size_t)__builtin_popcount(bits);
}

INLINE void pack(unsigned bits, wide values, real *out) {
    _mm256_storeu_ps(out, _mm256_permutevar8x32_ps(values, route(&packings[bits])));
}

INLINE wide unpack(unsigned bits, const real *in) {
    const __m256i from = route(&unpackings[bits]);
    return _mm256_blendv_ps(_mm256_permutevar8x32_ps(_mm256_loadu_ps(in), from), (wide){0},
                            (wide)from);
}

INLINE size_t select_bits(unsigned bits, const uint32_t *values, uint32_t *out) {
    const loose_wide *halves = (const loose_wide *)values;
    pack(bits & 255, halves[0], (real *)out);
    pack(bits >> 8, halves[1], (real *)out + packed_count(bits & 255));
    return packed_count(bits);
}

#endif

#endif
