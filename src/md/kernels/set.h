/* Assembles one set of kernels. Define KERNEL_DOUBLE and KERNEL_SET, and include an instruction
 * set's header from simd/ first. */
#include "md/domain/kernel/halo.h"
#include "md/force/mesh/kernel/sheets.h"
#include "md/force/mesh/kernel/splines.h"
#include "md/force/pair/kernel/embedding.h"
#include "md/force/pair/kernel/observe.h"
#include "md/force/pair/kernel/pair_forces.h"
#include "md/force/pair/kernel/search.h"
#include "md/kernels/kernels.h"
#include "md/motion/kernel/push.h"
#include "md/motion/kernel/steps.h"
#include "md/motion/kernel/turning.h"
#include "md/motion/kernel/velocities.h"

const nf_kernels KERNEL_SET = {
    .name = SIMD_NAME,
    .domain = {.real_size = sizeof(real),
               .register_size = sizeof(wide),
               .observed_size = sizeof(observed_cluster),
               .pack = pack_block,
               .pack_anew = pack_anew,
               .find_halo = find_halo,
               .load_positions = load_positions,
               .collect = collect},
    .pair = {.table_lanes = TABLE_LANES,
             .search = search,
             .reserve_embedding = reserve_embedding,
             .add_densities = add_densities,
             .embed = embed,
             .add_forces = add_forces,
             .observe = observe},
    .mesh = {.spread = spread_charges,
             .gather = gather_forces,
             .add_forces = add_mesh_forces,
             .add_sheet = add_sheet,
             .fill_sheet = fill_sheet,
             .multiply = multiply_modes},
    .motion = {.kick_and_drift = {[NF_MOTION_FREE] = drift_free,
                                  [NF_MOTION_TETHERED] = drift_tethered,
                                  [NF_MOTION_RIGID] = drift_driven},
               .kick = kick,
               .leap = leap,
               .gather_site_forces = gather_site_forces,
               .kick_spins = kick_spins,
               .turn = turn,
               .push = push,
               .sum_velocities = sum_velocities,
               .map_velocities = map_velocities,
               .add_noise = add_noise},
};
