/* Moves each body by its propagator: velocity Verlet, in two halves. */
#ifndef NF_MD_MOTION_MOTION_H
#define NF_MD_MOTION_MOTION_H

#include "md/model/range.h"
#include "md/motion/course.h"
#include "md/motion/propagator.h"
#include "numeric/random.h"

typedef struct nf_velocity_sums {
    nf_vec velocity, square;
    double count;
} nf_velocity_sums;

/* v becomes scale v + shift. */
typedef struct nf_velocity_map {
    nf_vec scale, shift;
} nf_velocity_map;

/* v becomes frame + decay (v - frame) + spread times a random number of unit variance. */
typedef struct nf_noise {
    nf_vec frame, decay, spread;
    nf_random stream; /* an atom takes the draw of its number */
} nf_noise;

/* A drive's weights, and the sum of weight times the mean velocity through its half kick. */
typedef struct nf_push_sums {
    nf_vec velocity;
    double weight;
} nf_push_sums;

/* The particles as the kernels of velocities must see them, to work on their spins instead. */
static inline nf_atoms nf_spins_of(const nf_atoms *atoms) {
    nf_atoms spins = *atoms;
    spins.velocity = atoms->spin;
    return spins;
}

typedef struct nf_motion_kernels {
    /* A map of the velocities, half a kick and a drift. `sum` gets the sum of free atoms' drift
     * velocities, or of the velocity changes that tethers made. */
    void (*kick_and_drift[NF_MOTION_COUNT])(const nf_domain *domain, const nf_block *block,
                                            const nf_span *span, const nf_stride *stride,
                                            const nf_velocity_map *map, nf_vec *sum);

    /* Half a kick. `sum` gets the sum of the forces, and `after`, if not NULL, those of the new
     * velocities. */
    void (*kick)(const nf_domain *domain, const nf_block *block, const nf_span *span,
                 const nf_stride *stride, nf_vec *sum, nf_velocity_sums *after);

    /* `kick` and then the free `kick_and_drift` in one loop, with the same bytes and both sums. */
    void (*leap)(const nf_domain *domain, const nf_block *block, const nf_span *span,
                 const nf_stride *stride, nf_vec sums[2]);

    /* For a span of rigid molecules: from its sites' forces, those on the centres and the torques;
     * a kick of the spins by those; and free turning. */
    void (*gather_site_forces)(const nf_domain *domain, nf_block *block, const nf_span *span);
    void (*kick_spins)(const nf_domain *domain, const nf_block *block, const nf_span *span,
                       double time);
    void (*turn)(const nf_domain *domain, const nf_span *span, double time);

    /* A drive's half kick: v gains kick_size times the force. `charges` is in atom order, or NULL.
     */
    void (*push)(const nf_atoms *atoms, const nf_span *span, const nf_drive_field *field,
                 const double *charges, double kick_size, nf_push_sums *sums);

    /* In these three, velocities count from the range's flow. */
    void (*sum_velocities)(const nf_atoms *atoms, const nf_span *span, const nf_range *range,
                           nf_velocity_sums *sums);

    void (*map_velocities)(const nf_atoms *atoms, const nf_span *span, const nf_range *range,
                           const nf_velocity_map *map);

    void (*add_noise)(const nf_atoms *atoms, const nf_span *span, const nf_range *range,
                      const nf_noise *noise);
} nf_motion_kernels;

typedef struct nf_mover {
    nf_stride strides[NF_MAX_KINDS];
    const nf_domain *domain;
    const nf_motion_kernels *kernels;
    bool unsteady, floating_anchors; /* some body oscillates or floats; some tethered body floats */
    bool plain;                      /* a kick and the next drift may share a pass */
    nf_row_sums sums;                /* nf_motion_sums */
    nf_body_state bodies[NF_MAX_BODIES];
    nf_course courses[NF_MAX_BODIES];
    double next_drift[NF_MAX_BODIES][3]; /* the sums of a drift that was made with the last kick */
    double shear_virial;
} nf_mover;

/* Each row of its sums ends with `control_bytes` for the controls. */
nf_status nf_mover_init(nf_mover *mover, const nf_domain *domain, const nf_motion_kernels *kernels,
                        size_t control_bytes, nf_arena *arena, nf_error *err);

static inline nf_motion_sums *nf_mover_row(const nf_mover *mover, int task) {
    return (nf_motion_sums *)(mover->sums.rows + (size_t)task * mover->sums.width);
}

static inline nf_motion_sums *nf_mover_total(const nf_mover *mover) {
    return (nf_motion_sums *)mover->sums.total;
}

/* The rest make the step that leads to `step`, in this order. With floating anchors it starts with
 * a survey of every block, whose rows are then added up. */
void nf_mover_survey(const nf_mover *mover, const nf_block *block, int task);
void nf_mover_begin_step(nf_mover *mover, int64_t step, nf_budget *budget);

/* Half a kick and a drift. First it applies `maps`, which is NULL or has one for each kind. Returns
 * whether the velocities are finite. */
bool nf_mover_drift(const nf_mover *mover, const nf_block *block, int task, int64_t step,
                    const nf_velocity_map *maps);

/* Collects a block's forces, and gives the second half kick; or only collects them. The kick sums
 * the new velocities of the kinds that are `wanted`, before any drive acts. */
void nf_mover_kick(const nf_mover *mover, nf_block *block, int task, int64_t step,
                   const bool wanted[NF_MAX_KINDS], nf_velocity_sums sums[NF_MAX_KINDS]);
void nf_mover_collect(const nf_mover *mover, nf_block *block, int task);

/* A plain mover's kick, and the drift of the step after `step`, in one pass. */
bool nf_mover_leap(const nf_mover *mover, nf_block *block, int task, int64_t step);

/* Adds up all rows. Returns whether the forces are finite. */
bool nf_mover_total_forces(nf_mover *mover);
void nf_mover_end_step(nf_mover *mover, int64_t step, nf_budget *budget);

/* The kinetic energy in the spins of a span's particles within a range. */
double nf_mover_turning_energy(const nf_mover *mover, const nf_span *span, const nf_range *range);

/* That of tethers, for one span. */
double nf_mover_energy(const nf_mover *mover, const nf_span *span);

#endif
