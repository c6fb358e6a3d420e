/* AVX-512, which widens the potentials and doubles the registers. */
#ifndef NF_MD_FORCE_SIMD_AVX512_H
#define NF_MD_FORCE_SIMD_AVX512_H

#define SIMD_NAME "avx512"
#define SIMD_TARGET __attribute__((target("avx512f,avx512vl,avx2,fma,popcnt")))
#define SIMD_BYTES 64

#include "md/force/simd/x86.h"

#endif
