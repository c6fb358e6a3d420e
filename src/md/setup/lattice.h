/* Cubic lattices in any orientation. */
#ifndef NF_MD_SETUP_LATTICE_H
#define NF_MD_SETUP_LATTICE_H

#include <stdbool.h>
#include <stddef.h>

#include "core/arena.h"

/* Keeps the oriented cell, which is searched for sites, to a size that takes no time. */
enum { NF_MAX_MILLER_INDEX = 24 };

typedef enum nf_lattice_kind { NF_LATTICE_FCC, NF_LATTICE_BCC, NF_LATTICE_DIAMOND } nf_lattice_kind;

typedef struct nf_lattice {
    nf_lattice_kind kind;
    double constant;
    int axes[3][3];   /* the crystal directions along x, y and z, at right angles */
    double origin[3]; /* a site */
    double strain[3]; /* along x, y and z */
} nf_lattice;

int nf_lattice_sites_per_cube(nf_lattice_kind kind);
double nf_lattice_neighbour_distance(const nf_lattice *lattice);

/* The shortest lattice translation along axis 0, 1 or 2. */
double nf_lattice_period(const nf_lattice *lattice, int axis);

typedef void (*nf_site_visitor)(void *context, const double position[3]);

/* Shows each site with low <= position < high once. A site within rounding of a face counts as
 * lying on it. */
nf_status nf_lattice_visit(const nf_lattice *lattice, const double low[3], const double high[3],
                           nf_site_visitor visit, void *context, nf_error *err);

#endif
