#include "md/kernels/kernels.h"

#include <string.h>

nf_status nf_kernels_choose(const char *name, nf_precision precision, const nf_kernels **kernels,
                            nf_error *err) {
#ifdef __x86_64__
    const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
                      __builtin_cpu_supports("bmi");
    const bool avx512 =
        avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl");
#endif
    const struct {
        bool runs;
        const nf_kernels *mixed, *full;
    } sets[] = {
#ifdef __x86_64__
        {avx512, &nf_kernels_avx512_mixed, &nf_kernels_avx512_double},
        {avx2, &nf_kernels_avx2_mixed, &nf_kernels_avx2_double},
#endif
        {true, &nf_kernels_portable_mixed, &nf_kernels_portable_double},
    };
    for (size_t k = 0; k < NF_COUNT(sets); k++) {
        if (sets[k].runs && (!name || strcmp(name, sets[k].mixed->name) == 0)) {
            *kernels = precision == NF_PRECISION_DOUBLE ? sets[k].full : sets[k].mixed;
            return NF_OK;
        }
    }
    return NF_FAIL(err, NF_ERROR_INPUT,
                   "this processor has no kernel \"%s\"; the kernels are avx512, avx2 and "
                   "portable, and the last runs everywhere",
                   name);
}
