/* How far lists reach: each interaction's own cut-off, and a leeway for each of its two kinds.
 *
 * No pair is missed while every atom stays within its kind's leeway of where it was listed. The
 * fastest kind gets half the skin, and a kind that hardly moves next to nothing. */
#ifndef NF_MD_DOMAIN_SKIN_H
#define NF_MD_DOMAIN_SKIN_H

#include "md/domain/kinds.h"

typedef struct nf_skin {
    int kind_count;
    double cutoffs[NF_MAX_KINDS][NF_MAX_KINDS]; /* 0 where two kinds do not interact */
    double cutoff;                              /* the longest */
    double atom_size; /* of the smallest atoms; infinite if nothing interacts */
    double overhang;  /* the farthest that a site lies from the particle that holds it */
    double width, widest;
    double share[NF_MAX_KINDS]; /* of half the width */
} nf_skin;

void nf_skin_init(nf_skin *skin, int kind_count);

/* A force term asks for all pairs of two kinds within a cut-off. */
void nf_skin_require(nf_skin *skin, int a, int b, double cutoff, double atom_size);

/* Chooses the first skin, once all terms have asked. Fails if the box is too small for it. */
nf_status nf_skin_fit(nf_skin *skin, const nf_box *box, nf_error *err);

/* Keeps the skin within a box that may have changed since, or fails likewise. */
nf_status nf_skin_confine(nf_skin *skin, const nf_box *box, nf_error *err);

static inline double nf_skin_leeway(const nf_skin *skin, int kind) {
    return skin->width / 2 * skin->share[kind];
}

/* The cut-off of two kinds plus a part of their leeways, with room for rounding; 0 if they do not
 * interact. With the whole it is the radius of their list. */
double nf_skin_radius(const nf_skin *skin, int a, int b, double part);

/* A list that is pruned to the pairs within `reach` serves until two atoms can have come `margin`
 * nearer. */
typedef struct nf_pruning {
    double margin, reach;
} nf_pruning;

/* For two kinds that can come `pace` nearer in a step. */
nf_pruning nf_skin_pruning(const nf_skin *skin, int a, int b, double pace);

/* No list's radius is longer. */
double nf_skin_longest_radius(const nf_skin *skin);

/* Adapts to how far each kind went in the steps that the last lists lasted, and to the lists' cost
 * as nf_forces_list_cost gives it. */
void nf_skin_adapt(nf_skin *skin, const double moved[NF_MAX_KINDS], int64_t steps, double cost);

/* The least width of a slab, for its sites to reach only those of the next. */
double nf_skin_slab_width(const nf_skin *skin);

bool nf_skin_is_valid(const nf_skin *skin);

#endif
