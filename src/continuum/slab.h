/* Waves along an elastic slab with free faces: the Rayleigh-Lamb equations, with Eringen's nonlocal
 * law. The unit of length is half the thickness.
 *
 * A wave has wavenumber k along the slab. Its frequency is given as `shear`, the wavenumber of a
 * bulk shear wave of that frequency: rho omega^2 / G = shear^2 / (1 + nonlocal shear^2). */
#ifndef NF_CONTINUUM_SLAB_H
#define NF_CONTINUUM_SLAB_H

#include <stdbool.h>
#include <stddef.h>

typedef struct nf_slab {
    double poisson;
    double nonlocal; /* Eringen's length, squared */
    bool symmetric;  /* the family: extensional, or else flexural */
} nf_slab;

/* How many modes of wavenumber k have a lower frequency. If the slab is nonlocal and Poisson's
 * ratio is negative, the count holds only for `shear` up to k. */
size_t nf_slab_count(const nf_slab *slab, double k, double shear);

/* The frequency of a branch, counted from 0 among the real roots, or NaN. */
double nf_slab_frequency(const nf_slab *slab, size_t branch, double k);

/* Where a branch crosses a frequency between two wavenumbers, or NaN. */
double nf_slab_wavenumber(const nf_slab *slab, size_t branch, double shear, double low,
                          double high);

typedef struct nf_slab_wave {
    double slope;        /* d shear / dk */
    double excitability; /* N / (dD/dk): the surface strain that a surface force sends out */
    double error;        /* of k, relative: the step that Newton's method would still take */
} nf_slab_wave;

/* Properties of the mode at a root. */
nf_slab_wave nf_slab_wave_at(const nf_slab *slab, double k, double shear);

/* The mode's displacements at height z, from -1 to 1, along the slab and across it. */
void nf_slab_shape(const nf_slab *slab, double k, double shear, double z, double *along,
                   double *across);

#endif
