/* AVX2 with FMA. */
#ifndef NF_MD_FORCE_SIMD_AVX2_H
#define NF_MD_FORCE_SIMD_AVX2_H

#define SIMD_NAME "avx2"
#define SIMD_TARGET __attribute__((target("avx2,fma,popcnt")))
#define SIMD_BYTES 32

#include "md/force/simd/x86.h"

#endif
