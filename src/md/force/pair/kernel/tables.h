/* Looks up a chunk's pairs in a spline. */
#ifndef NF_MD_FORCE_PAIR_KERNEL_TABLES_H
#define NF_MD_FORCE_PAIR_KERNEL_TABLES_H

#include "md/force/pair/kernel/chunk.h"

/* Where a chunk's pairs fall on a table's grid. */
typedef struct table_places {
    pair_values inverse_r, fraction;
    _Alignas(64) uint32_t offset[MOST_PAIRS]; /* of the interval's coefficients */
} table_places;

INLINE void locate(const nf_lookup_table *table, const chunk *c, table_places *restrict places) {
    const real start = (real)table->start;
    const real inverse_step = (real)table->inverse_step;
    const wide last = all_lanes((real)table->last_interval);
    for (size_t w = 0, wides = c->wides; w < wides; w++) {
        const wide r = wide_sqrt(c->r2.wides[w]);
        const wide at = (r - start) * inverse_step;
        const wide clamped = wide_min(wide_max(at, (wide){0}), last); /* a NaN too */
        const wide_indices interval = __builtin_convertvector(clamped, wide_indices);
        ((wide_indices *)places->offset)[w] = 4 * interval;
        places->fraction.wides[w] = at - __builtin_convertvector(interval, wide);
        places->inverse_r.wides[w] = 1 / r;
    }
}

typedef struct cubics {
    wide c[4]; /* the coefficients of t^0 to t^3 */
    wide t;
} cubics;

INLINE cubics load_cubics(const real *coefficients, const table_places *places, size_t w) {
    const uint32_t *offset = places->offset + LANES * w;
    wide rows[4];
#define COEFFICIENTS(q) (coefficients + offset[(q) + k])
    UNROLLED for (size_t k = 0; k < 4; k++) rows[k] =
        join((const real *const[]){EACH_QUAD(COEFFICIENTS)});
    cubics found = {.t = places->fraction.wides[w]};
    transpose_quads(rows, found.c);
    return found;
}

/* Horner's scheme, whose partial sums serve both where both are wanted. */
INLINE wide cubic_value(cubics p) {
    return ((p.c[3] * p.t + p.c[2]) * p.t + p.c[1]) * p.t + p.c[0];
}

INLINE wide cubic_slope(cubics p) { /* with respect to t */
    const wide top = p.c[3] * p.t;
    return (top + (top + p.c[2])) * p.t + ((top + p.c[2]) * p.t + p.c[1]);
}

#endif
