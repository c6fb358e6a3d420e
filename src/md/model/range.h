/* Which particles a control or a drive acts on, and how strongly. */
#ifndef NF_MD_MODEL_RANGE_H
#define NF_MD_MODEL_RANGE_H

#include <math.h>

#include "md/model/system.h"

/* The places with from <= x < to along x and y, once they are wrapped into the box. */
typedef struct nf_range {
    bool whole; /* everywhere; `from` and `to` are then not read */
    bool y_matters;
    double from[2], to[2];
    double low[2], length[2]; /* of the box; the length is 0 along an open axis */
    double slide;
    double shear_rate, middle; /* velocities count from shear_rate (y - middle) along x */
} nf_range;

/* For a range that is not whole. */
static inline bool nf_range_has_x(const nf_range *range, double x) {
    if (__builtin_expect(x < range->low[0], 0))
        x += range->length[0];
    else if (__builtin_expect(x >= range->low[0] + range->length[0], 0))
        x -= range->length[0];
    return x >= range->from[0] && x < range->to[0];
}

static inline bool nf_range_has(const nf_range *range, double x, double y) {
    if (range->whole)
        return true;
    if (range->y_matters) {
        const double rows = (y >= range->low[1] + range->length[1]) - (y < range->low[1]);
        y -= rows * range->length[1];
        x -= rows * range->slide;
        if (!(y >= range->from[1] && y < range->to[1]))
            return false;
    }
    return nf_range_has_x(range, x);
}

/* Whether it takes all velocities, and as they are. */
static inline bool nf_range_is_uniform(const nf_range *range) {
    return range->whole && range->shear_rate == 0;
}

static inline double nf_range_flow(const nf_range *range, double y) {
    return range->shear_rate * (y - range->middle);
}

static inline nf_range nf_range_at_rest(const nf_range *range) {
    nf_range same = *range;
    same.shear_rate = 0;
    return same;
}

static inline bool nf_filter_takes(const nf_filter *filter, int species) {
    return filter->species == 0 || (filter->species >> species & 1);
}

/* `box` is the present one. Ranges and wavelengths grow and shrink with it. */
nf_range nf_range_everywhere(const nf_box *box);
nf_range nf_control_range(const nf_system *system, const nf_box *box, const nf_control *control);

/* cos(2 pi time / period), or 1 if the period is 0. */
static inline double nf_oscillation(double period, double time) {
    return period > 0 ? cos(2 * M_PI * time / period) : 1;
}

/* A drive at one instant. */
typedef struct nf_drive_field {
    nf_range range;
    double force[3];       /* with the factor of time */
    double waves, first_y; /* the factor of place is cos(2 pi waves (y - first_y)) */
} nf_drive_field;

nf_drive_field nf_drive_field_at(const nf_system *system, const nf_box *box, const nf_drive *drive,
                                 double time);

/* What multiplies the force on a particle that the drive's filter takes, besides its charge. */
static inline double nf_drive_weight(const nf_drive_field *field, double x, double y) {
    if (!nf_range_has(&field->range, x, y))
        return 0;
    return field->waves == 0 ? 1 : cos(2 * M_PI * field->waves * (y - field->first_y));
}

#endif
