/* The hot loops. One set of bodies, in body/, is compiled for each instruction set and precision,
 * and the best that the processor has is chosen at run time. */
#ifndef NF_MD_FORCE_KERNELS_H
#define NF_MD_FORCE_KERNELS_H

#include "md/force/forces.h"

/* The constants of one kind's step. */
typedef struct nf_stride {
    nf_vec push;     /* the velocity that the body force adds in half a step */
    nf_vec velocity; /* of the anchors, or of a rigid body */
    nf_motion motion;
    double step, kick;                          /* kick is half the step over the mass */
    double cosine, sine_over_omega, omega_sine; /* the tether's rotation through one step */
} nf_stride;

/* The atoms with from <= x < to, where x is first wrapped into [low, low + length). */
typedef struct nf_range {
    bool whole; /* all atoms */
    double from, to, low, length;
} nf_range;

static inline bool nf_range_has(const nf_range *range, double x) {
    if (range->whole)
        return true;
    if (x < range->low)
        x += range->length;
    else if (x >= range->low + range->length)
        x -= range->length;
    return x >= range->from && x < range->to;
}

typedef struct nf_velocity_sums {
    nf_vec velocity, square;
    double count;
} nf_velocity_sums;

typedef struct nf_observation {
    const nf_forces *forces;
    nf_pair_visitor visit;
    void *context;
    nf_pair_sums parts[NF_MAX_PARTS];
} nf_observation;

typedef struct nf_kernels {
    const char *name;
    size_t real_size;

    /* Makes the block's pair lists, after nf_halo_build. False if memory ran out. */
    bool (*search)(const nf_forces *forces, nf_block *block, nf_scratch *scratch);

    nf_block_work add_densities, embed, add_forces; /* their context is the nf_forces */
    nf_block_work observe;                          /* its context is an nf_observation */

    /* Adds to the block's own atoms the forces that other blocks found on their copies. */
    void (*collect)(nf_block *block);

    /* Half a kick and a drift. `sum` gets the sum of free atoms' drift velocities, or of the
     * velocity changes that tethers made. Returns whether all atoms are within half the skin. */
    bool (*kick_and_drift)(const nf_forces *forces, const nf_block *block, nf_span span,
                           const nf_stride *stride, nf_vec *sum);

    /* Half a kick. `sum` gets the sum of the forces. */
    void (*kick)(const nf_forces *forces, const nf_block *block, nf_span span,
                 const nf_stride *stride, nf_vec *sum);

    void (*sum_velocities)(const nf_atoms *atoms, nf_span span, const nf_range *range,
                           nf_velocity_sums *sums);

    /* v becomes scale v + shift. */
    void (*map_velocities)(const nf_atoms *atoms, nf_span span, const nf_range *range, double scale,
                           const nf_vec *shift);
} nf_kernels;

/* `name` is an instruction set, or NULL for the best. */
nf_status nf_kernels_choose(const char *name, nf_precision precision, const nf_kernels **kernels,
                            nf_error *err);

/* The force on a block's own atom number `k`, once collected. */
void nf_kernels_force(const nf_kernels *kernels, const nf_block *block, size_t k, double force[3]);

extern const nf_kernels nf_kernels_portable_mixed, nf_kernels_portable_double;
#ifdef __x86_64__
extern const nf_kernels nf_kernels_avx2_mixed, nf_kernels_avx2_double;
extern const nf_kernels nf_kernels_avx512_mixed, nf_kernels_avx512_double;
#endif

#endif
