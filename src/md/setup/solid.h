/* Crystals, regions and dislocations, and how they become atoms and bodies of a system. */
#ifndef NF_MD_SETUP_SOLID_H
#define NF_MD_SETUP_SOLID_H

#include "md/setup/lattice.h"
#include "md/setup/shape.h"
#include "md/system.h"

/* A block of crystal that is the whole system, with its own box. */
typedef struct nf_crystal {
    const char *where; /* in the case, for messages */
    int species;
    nf_lattice lattice;
    long long cells[3];
    bool periodic[3];
    double temperature;
} nf_crystal;

typedef enum nf_region_content {
    NF_REGION_KEEP,
    NF_REGION_CARVE,
    NF_REGION_FILL
} nf_region_content;

/* Regions act in order: a later one takes atoms from an earlier one, but none from a channel's
 * walls. */
typedef struct nf_region {
    const char *where, *name;
    size_t shape_count;
    nf_shape *shapes; /* added or subtracted in order */

    nf_region_content content;
    int species; /* of a filling, like the next four */
    nf_lattice lattice;
    double temperature;
    bool fit;   /* strain the lattice to close over the periodic sides that it spans */
    double gap; /* other atoms are kept this far from the filling; NaN: a contact distance */

    nf_motion motion;
    double stiffness, velocity[3];
    nf_thermostat thermostat;
    double held_temperature, relax;
} nf_region;

/* A straight dislocation along z, with its Burgers vector in the x-z glide plane. */
typedef struct nf_dislocation {
    const char *where;
    double center[2], edge, screw, poisson;
} nf_dislocation;

typedef struct nf_minimization {
    bool wanted;
    double force; /* done when no atom feels more */
    long long steps;
} nf_minimization;

/* All zero for a case without solids. */
typedef struct nf_solid_settings {
    const nf_crystal *crystal; /* or NULL */
    size_t region_count, dislocation_count;
    nf_region *regions;
    nf_dislocation *dislocations;
    nf_minimization minimization;
} nf_solid_settings;

/* Whether a region keeps fluid of this species away from the point: it is filled or carved there,
 * or a filling is within contact distance. Needs the system's box and potential only. */
bool nf_solid_excludes(const nf_solid_settings *solid, const nf_system *system, int species,
                       const double point[3]);

/* The last step of building; it does nothing for a case without solids. With a crystal, `system`
 * needs its units, seed, time step, species, potential, body 0 and controls, and gets its box and
 * atoms here. Otherwise it is complete but for the regions. Atoms are removed and added, with
 * their velocities, and the regions' bodies and thermostats are appended. The atom and control
 * arrays are replaced by new ones from `arena`. */
nf_status nf_solid_build(const nf_solid_settings *solid, nf_system *system, nf_arena *arena,
                         nf_error *err);

#endif
