/* From a case's settings to the system that the engine steps, its bins and its schedule. */
#ifndef NF_MD_SETUP_BUILD_H
#define NF_MD_SETUP_BUILD_H

#include "core/result.h"
#include "md/settings.h"

/* The bins along one axis. All are `width` wide, but the last may be shorter. Along x they span
 * the box; along y the channel's largest gap, or the box if there is no channel. */
typedef struct nf_bin_axis {
    int count; /* at least 1 */
    bool requested;
    double width;
    double *edges; /* count + 1 */
} nf_bin_axis;

typedef struct nf_bins {
    nf_bin_axis x, y;
    int first_zone_bin; /* x bins from this index on reach into the adaptation zone; or x.count */
} nf_bins;

/* The run's times in whole steps of the system's timestep, with defaults filled in. */
typedef struct nf_schedule {
    int64_t settle, sample;             /* upper limits under settle="auto" and `until` */
    int64_t sample_every, thermo_every; /* at least 1; the defaults ignore the run's length */
    int64_t trajectory_every;           /* 0: no trajectory */
} nf_schedule;

typedef struct nf_setup {
    nf_system system;
    nf_bins bins;
    nf_schedule schedule;
    size_t fluid_atoms, wall_atoms; /* in body 0, and in a channel's two walls */
    double fluid_volume;            /* of the channel or the box */
    struct nf_setup_notes *notes;   /* what the builder found, for nf_setup_describe */
} nf_setup;

/* All memory comes from `arena`, and the settings must outlive the set-up. Refuses a case that is
 * past the limits or the machine's memory, overfull, or has a hopeless step. */
nf_status nf_setup_build(const nf_md_settings *settings, nf_arena *arena, nf_setup *setup,
                         nf_error *err);

/* Adds what both `check` and `run` report: atoms, fluid_atoms, wall_atoms, timestep, densities,
 * `reduced` parameters, the `geometry` object and table, and the builder's warnings. */
void nf_setup_describe(const nf_md_settings *settings, const nf_setup *setup, nf_result *result);

#endif
