/* The pairs' shear stress and heat flux, summed in their lanes. Showing them one by one would take
 * longer than the forces of the steps between two samples. */
#ifndef NF_MD_FORCE_PAIR_KERNEL_FLUXES_H
#define NF_MD_FORCE_PAIR_KERNEL_FLUXES_H

#include "md/force/fluxes.h"
#include "md/force/pair/kernel/seen.h"

KERNEL void start_fluxes(const nf_domain *domain, const nf_block *block, const uint32_t *first,
                         const nf_pair_fluxes *fluxes, nf_scratch *scratch) {
    const square *local = scratch->local.data;
    observed_cluster *observed = scratch->observed.data;
    const nf_vec drift = NF_VEC_OF(fluxes->drift);
    for (size_t c = 0; c < nf_block_local_clusters(block); c++)
        load_velocities(&local[c], domain->atoms.velocity + first[c], &drift, &observed[c]);
}

INLINE void add_fluxes(const seen_row *seen, const nf_scratch *scratch, real energy_step,
                       nf_vec totals[NF_PAIR_FLUXES]) {
    const square *local = scratch->local.data;
    const observed_cluster *observed = scratch->observed.data;
    const triple atoms = row_atoms(local, seen->slot);
    const triple own = row_velocities(observed, seen->slot);
    wide sums[NF_PAIR_FLUXES] = {0};
    for (size_t k = 0; k < seen->count; k++) {
        const size_t j = seen->partners[k];
        const triple v = joint_velocities(own, OF_PARTNER(const observed_cluster, observed, j));
        const triple d = separations(atoms, cluster_of(local, j));
        const wide f = seen->force_over_r[k];
        const wide energy = keep_where(lanes_of(seen->inside[k]), seen->energy[k] - energy_step);
        const triple pull = {f * d.x, f * d.y, f * d.z};
        const wide power = pull.x * v.x + pull.y * v.y + pull.z * v.z;
        sums[0] += pull.x * d.y;
        sums[1] += pull.x * d.z;
        sums[2] += pull.y * d.z;
        sums[3] += energy * v.x + power * d.x;
        sums[4] += energy * v.y + power * d.y;
        sums[5] += energy * v.z + power * d.z;
    }
    /* The heat flux has the mean of the two velocities. */
    UNROLLED for (int k = 0; k < NF_PAIR_FLUXES; k++) totals[k] +=
        (k < 3 ? 1 : 0.5) * WIDEN(sum_of_quads(sums[k]));
}

KERNEL void hand_over_fluxes(const nf_vec totals[NF_PAIR_FLUXES], double *row) {
    for (int k = 0; k < NF_PAIR_FLUXES; k++)
        row[k] += NF_VEC_SUM(totals[k]) + totals[k][3];
}

#endif
