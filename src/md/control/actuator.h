/* The inside of the controls, for the files of this folder. */
#ifndef NF_MD_CONTROL_ACTUATOR_H
#define NF_MD_CONTROL_ACTUATOR_H

#include "md/control/controls.h"
#include "md/control/profile.h"
#include "md/model/freedom.h"

typedef struct nf_actuator {
    nf_velocity_map map;
    double spin_scale;
    double kt; /* Boltzmann's constant times the set temperature */
    nf_range range;
    nf_profile *profile; /* holds the shifts instead, for a control about the profile */
    int wave;
    /* A control on whole spans needs no loops of its own: the kick measures, and the drift maps. */
    bool with_kick, with_drift;
} nf_actuator;

/* "Before" and "after" are around Langevin's noise, if there is any. */
typedef struct nf_reading {
    double count, mass;
    double before[3], after[3];                            /* the momentum */
    double square_before[3], square_after[3];              /* the sums of m v^2 along each axis */
    double turning_freedom, turning_before, turning_after; /* the last two are energies */
} nf_reading;

static inline nf_reading *nf_readings_in(const nf_controls *controls, nf_motion_sums *row) {
    return nf_control_sums(controls->domain->system, row);
}

static inline bool nf_control_takes(const nf_domain *domain, const nf_control *control, int kind) {
    const nf_kind which = domain->kinds.list[kind];
    return which.body == control->body && nf_filter_takes(&control->filter, which.species);
}

static inline bool nf_acts_along(const nf_system *system, const nf_control *control, int axis) {
    return axis < nf_system_dimensions(system) && nf_control_heats_axis(control, axis);
}

#endif
