/* Velocity Verlet, for atoms and finite elements alike: half a kick, a drift, new forces, half a
 * kick. The functions are inline, so that each caller vectorises them for its instruction set. */
#ifndef NF_NUMERIC_VERLET_H
#define NF_NUMERIC_VERLET_H

#include <stddef.h>

/* On numbers or on SIMD vectors of them. */
#define NF_VERLET_KICKED(v, f, scale) ((v) + (scale) * (f))
#define NF_VERLET_DRIFTED(x, v, step) ((x) + (step) * (v))

/* v += scale * f, where scale is half the step over the mass (or f is an acceleration). */
static inline void nf_verlet_kick(size_t count, double *restrict v, const double *restrict f,
                                  double scale) {
#pragma omp simd
    for (size_t i = 0; i < count; i++)
        v[i] = NF_VERLET_KICKED(v[i], f[i], scale);
}

static inline void nf_verlet_drift(size_t count, double *restrict x, const double *restrict v,
                                   double step) {
#pragma omp simd
    for (size_t i = 0; i < count; i++)
        x[i] = NF_VERLET_DRIFTED(x[i], v[i], step);
}

#endif
