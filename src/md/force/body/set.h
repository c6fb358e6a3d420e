/* Assembles one set of kernels. Include a header from simd/ and define KERNEL_DOUBLE and
 * KERNEL_SET first. */
#include "md/force/body/embedding.h"
#include "md/force/body/motion.h"
#include "md/force/body/observe.h"
#include "md/force/body/pair_forces.h"
#include "md/force/body/search.h"

const nf_kernels KERNEL_SET = {
    .name = SIMD_NAME,
    .real_size = sizeof(real),
    .search = search,
    .add_densities = add_densities,
    .embed = embed,
    .add_forces = add_forces,
    .observe = observe,
    .collect = collect,
    .kick_and_drift = kick_and_drift,
    .kick = kick,
    .sum_velocities = sum_velocities,
    .map_velocities = map_velocities,
};
