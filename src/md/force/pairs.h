/* Interacting pairs, as the force code shows them to samplers. */
#ifndef NF_MD_FORCE_PAIRS_H
#define NF_MD_FORCE_PAIRS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { NF_MAX_BATCH = 512 };

/* d is the position of i less that of the interacting image of j. The force on i is
 * force_over_r * d, with any many-body part included. */
typedef struct nf_pair_batch {
    int part;
    size_t count; /* at most NF_MAX_BATCH */
    const uint32_t *i, *j;
    const double *dx, *dy, *dz, *force_over_r, *energy;
    /* NULL, unless the pairs are of sites. i and j are then their particles, d joins the centres of
     * those, and this is the force on i in place of force_over_r. */
    const double (*force)[3];
} nf_pair_batch;

/* The sums over the pairs of one image of an atom. */
typedef struct nf_line_sums {
    /* d_a f_b for xx, yy, zz, xy; then xz, d_x w, yz and d_y w, where w = f.(v_i + v_j). Each is
     * divided by the line's length along the axis, and atom j takes it with a minus. With no axis,
     * atom i takes it whole. */
    _Alignas(32) double load[2][4];
    double owned[4]; /* d.f, and then three times the energy */
    double place;    /* of this image, along the axis */
    uint32_t atom;
} nf_line_sums;

enum { NF_NO_AXIS = -1 };

/* Bins along one axis need no more of most pairs than these sums, which the kernels make many times
 * faster than a visitor could. The pairs that they leave out are still shown. */
typedef struct nf_pair_lines {
    int axis;                    /* 0, 1 or NF_NO_AXIS */
    const double (*velocity)[4]; /* of each atom */
    const double *lift;          /* how far above an atom its lines end, for d_y; or NULL */
    void (*take)(void *context, int part, const nf_line_sums *atoms, size_t count);
} nf_pair_lines;

/* It gets the pairs in `parts` parts: one part's batches come in a fixed order on one thread, and
 * different parts side by side. */
typedef struct nf_pair_visitor {
    void (*visit)(void *context, const nf_pair_batch *batch); /* NULL: no pair is wanted */
    void *context;
    int parts;
    const bool *bodies;         /* it wants only pairs with an atom in one of these; NULL: all */
    const nf_pair_lines *lines; /* or NULL */
} nf_pair_visitor;

#endif
