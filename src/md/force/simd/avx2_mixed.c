#include "md/force/kernels.h"

#ifdef __x86_64__
#include "md/force/simd/avx2.h"

#define KERNEL_DOUBLE 0
#define KERNEL_SET nf_kernels_avx2_mixed
#include "md/force/body/set.h"
#endif
