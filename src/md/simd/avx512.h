/* AVX-512, with twice the lanes and twice the registers. portable.h says what each name must do. */
#ifndef NF_MD_SIMD_AVX512_H
#define NF_MD_SIMD_AVX512_H

#include <immintrin.h>

#define SIMD_NAME "avx512"
#define SIMD_TARGET __attribute__((target("avx512f,avx512vl,avx2,fma,popcnt,bmi")))
#define SIMD_BYTES 64
/* Its place in a word that is not 0. A set may leave it out. */
#define LOWEST_BIT _tzcnt_u64
/* Of the low halves of 64-bit lanes. A set may leave it out. */
#define LOW_PRODUCTS(a, b) _mm512_mul_epu32((__m512i)(a), (__m512i)(b))

#include "md/simd/reals.h"

#if KERNEL_DOUBLE

#define OP(name) _mm512_##name##_pd
#define COMPARE _mm512_cmp_pd_mask
typedef __mmask8 lanes;

INLINE wide join(const real *const parts[QUADS]) {
    return _mm512_insertf64x4(_mm512_castpd256_pd512(_mm256_loadu_pd(parts[0])),
                              _mm256_loadu_pd(parts[1]), 1);
}

INLINE wide repeat(const quad *part) {
    return _mm512_broadcast_f64x4(*part);
}

INLINE wide narrow_from(const nf_vec *vectors, const nf_vec *origin) {
    return *(const loose_wide *)vectors - repeat(origin);
}

#define WIDEN(q) ((nf_vec)(q))
#define TABLE_LANES 0

#else

#define OP(name) _mm512_##name##_ps
#define COMPARE _mm512_cmp_ps_mask
typedef __mmask16 lanes;

INLINE wide join(const real *const parts[QUADS]) {
    wide all = _mm512_castps128_ps512(_mm_loadu_ps(parts[0]));
    all = _mm512_insertf32x4(all, _mm_loadu_ps(parts[1]), 1);
    all = _mm512_insertf32x4(all, _mm_loadu_ps(parts[2]), 2);
    return _mm512_insertf32x4(all, _mm_loadu_ps(parts[3]), 3);
}

INLINE wide repeat(const quad *part) {
    return _mm512_broadcast_f32x4(*part);
}

INLINE wide narrow_from(const nf_vec *vectors, const nf_vec *origin) {
    const __m512d origins = _mm512_broadcast_f64x4(*origin);
    const __m256 low = _mm512_cvtpd_ps(_mm512_loadu_pd(vectors) - origins);
    const __m256 high = _mm512_cvtpd_ps(_mm512_loadu_pd(vectors + 2) - origins);
    return (wide)_mm512_insertf64x4(_mm512_castpd256_pd512((__m256d)low), (__m256d)high, 1);
}

#define WIDEN(q) ((nf_vec)_mm256_cvtps_pd(q))
#define TABLE_LANES 32

INLINE wide look_up_lanes(const wide *table, wide places) {
    return _mm512_permutex2var_ps(table[0], (__m512i)places, table[1]);
}

#endif

#define SIMD_VECS 2
typedef double vecs VECTOR(8, double, 32);

INLINE vecs repeat_vec(const nf_vec *vector) {
    return _mm512_broadcast_f64x4(*vector);
}

INLINE vecs load_vecs(const nf_vec *from, size_t count) {
    return count == 2 ? *(const vecs *)from : (vecs)_mm512_zextpd256_pd512(*from);
}

INLINE vecs widen_quads(const quad *from, size_t count) {
#if KERNEL_DOUBLE
    return load_vecs(from, count);
#else
    return _mm512_cvtps_pd(count == 2 ? _mm256_loadu_ps((const float *)from)
                                      : _mm256_zextps128_ps256(*from));
#endif
}

INLINE void store_vecs(nf_vec *to, size_t count, vecs values) {
    if (count == 2)
        *(vecs *)to = values;
    else
        *to = _mm512_castpd512_pd256(values);
}

INLINE vecs first_vecs(size_t count, vecs values) {
    return count == 2 ? values : (vecs)_mm512_maskz_mov_pd(15, values);
}

INLINE void sum_vecs(vecs values, nf_vec *sum) {
    *sum = _mm512_castpd512_pd256(values) + _mm512_extractf64x4_pd(values, 1);
}

INLINE lanes below(wide a, wide b) {
    return COMPARE(a, b, _CMP_LT_OQ);
}

INLINE lanes lanes_of(unsigned bits) {
    return (lanes)bits;
}

INLINE unsigned bits_of(lanes chosen) {
    return chosen;
}

INLINE wide keep_where(lanes chosen, wide value) {
    return OP(maskz_mov)(chosen, value);
}

INLINE wide divide_where(lanes chosen, wide a, wide b) {
    return OP(maskz_div)(chosen, a, b);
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

INLINE size_t packed_count(unsigned bits) {
    return (size_t)__builtin_popcount(bits);
}

/* Zen packs from and to memory very slowly, and waits for a register's last contents even where it
 * is to be zeroed. This hides from the compiler what it would turn into those forms. */
INLINE wide in_register(wide value) {
    __asm__("" : "+v"(value));
    return value;
}

INLINE void pack(unsigned bits, wide values, real *out) {
    OP(storeu)(out, OP(mask_compress)(values, (lanes)bits, values));
}

INLINE wide unpack(unsigned bits, const real *in) {
    return OP(mask_expand)(in_register((wide){0}), (lanes)bits, in_register(OP(loadu)(in)));
}

INLINE size_t select_bits(unsigned bits, const uint32_t *values, uint32_t *out) {
    const __m512i all = _mm512_loadu_si512(values);
    _mm512_storeu_si512(out, _mm512_mask_compress_epi32(all, (__mmask16)bits, all));
    return packed_count(bits);
}

INLINE size_t list_bits(unsigned bits, uint32_t first, uint32_t step, uint32_t *out) {
    typedef uint32_t sixteen __attribute__((vector_size(64)));
    const sixteen places = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    const __m512i all = (__m512i)(places * step + first * step);
    _mm512_storeu_si512(out, _mm512_mask_compress_epi32(all, (__mmask16)bits, all));
    return packed_count(bits);
}

#endif
