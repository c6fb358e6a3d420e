/* Holds temperature and flow in bins, ranges and bodies.
 *
 * A control measures its atoms, decides on a map v -> scale v + shift, and applies it. Controls
 * that share no atoms form a wave and do each of these together; one that overlaps an earlier
 * control waits for a later wave. */
#ifndef NF_MD_CONTROL_CONTROLS_H
#define NF_MD_CONTROL_CONTROLS_H

#include "md/model/budget.h"
#include "md/motion/motion.h"

typedef struct nf_controls {
    nf_velocity_map drift_maps[NF_MAX_KINDS]; /* see nf_controls_leave_to_drift */
    bool summed_by_kick[NF_MAX_KINDS];
    const nf_domain *domain;
    const nf_mover *mover;
    struct nf_actuator *actuators;
    double *friction; /* of each control's Nose-Hoover thermostat */
    int wave_count;
    int decided; /* the wave whose maps wait to be applied, or NF_NO_WAVE */
} nf_controls;

enum { NF_NO_WAVE = -1 };

/* What their readings take of each row of the mover's sums. */
size_t nf_controls_row_bytes(const nf_system *system);

nf_status nf_controls_init(nf_controls *controls, const nf_mover *mover, nf_arena *arena,
                           nf_error *err);

/* The most bytes that they take. */
double nf_controls_memory(const nf_system *system);

/* Fits ranges and bins to the present box and walls. */
void nf_controls_follow(nf_controls *controls);

/* Adds one block's atoms to the wave's readings. Langevin thermostats add their noise here. The
 * first wave needs the sums that the kick has made. */
void nf_controls_measure(const nf_controls *controls, int wave, int64_t step, const nf_block *block,
                         int task, const nf_scratch *scratch, const nf_velocity_sums *kicked);

/* Turns the readings into maps, once the rows are added up, and books what they will add. */
nf_status nf_controls_decide(nf_controls *controls, int wave, int64_t step, nf_budget *budget,
                             nf_error *err);

/* Applies the decided wave, if any, to one block. Reset `decided` once all blocks have had it. */
void nf_controls_apply(const nf_controls *controls, const nf_block *block);

/* The same just before a drift, which must then apply the maps that this returns. */
const nf_velocity_map *nf_controls_leave_to_drift(const nf_controls *controls,
                                                  const nf_block *block);

#endif
