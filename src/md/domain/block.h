/* A block: a compact piece of space that one thread works on alone.
 *
 * Its atoms are in clusters of four near neighbours of one kind. Its local clusters are its own,
 * then a halo of copies from the blocks and periodic images on 13 of its 26 sides, so each pair of
 * atoms belongs to one block. Local coordinates are taken from the block's centre, so single
 * precision is equally good anywhere in a box of any size. Each block adds up forces in its own
 * array, and the owners then collect them in a fixed order. */
#ifndef NF_MD_DOMAIN_BLOCK_H
#define NF_MD_DOMAIN_BLOCK_H

#include "core/buffer.h"
#include "md/domain/atoms.h"

enum {
    NF_CLUSTER = 4,        /* atoms */
    NF_CLUSTER_REALS = 16, /* in a cluster's coordinates or forces */
    NF_BUNDLE = 16,        /* clusters whose bounding boxes are tested together */
    NF_SIDES = 13
};

/* A run of a block's own atoms that are of one kind. Its last cluster is filled up with dummies. */
typedef struct nf_span {
    int kind;
    size_t first, count; /* among all particles, or in the block's `site_position` */
    size_t
        rank_offset; /* the particles of earlier ranks; no sum may depend on `first` without it */
    size_t cluster, bundle; /* its first among the block's */
    size_t slots;           /* see nf_site_slots */
    size_t run, run_count;  /* where the sort found its atoms */
    double low[3], high[3]; /* its bounds when the lists were made */
    double moved;           /* the square of the farthest that an atom has gone since */
} nf_span;

/* The halo clusters that come from one side. */
typedef struct nf_side {
    const struct nf_block *source; /* NULL if there is none */
    const struct nf_block *taker;  /* the block that has this one on that side, or NULL */
    size_t first, count;           /* in `halo` */
    int turns[3];                  /* the box lengths in `shift` */
    double shift[3];               /* from the source's local coordinates to this block's */
} nf_side;

typedef struct nf_block {
    int slab[3];
    nf_vec centre;
    double left, right; /* the bounds of x when the lists were made */
    double work;        /* see nf_lister */
    size_t first, count;
    size_t clusters, halo_clusters, bundle_count;
    int span_count, site_span_count; /* of particles, and then of sites; see sites.h */
    nf_side sides[NF_SIDES];
    nf_buffer spans;     /* nf_span */
    nf_buffer packed;    /* each own cluster's x, y and z, and a fourth row for a term's values */
    nf_buffer reference; /* the same when the lists were made */
    nf_buffer moved;     /* float: as in nf_span, for each own cluster */
    nf_buffer bundles;   /* the own clusters' bounding boxes at that time */
    nf_buffer halo;      /* uint32_t: each copy's index among its source's clusters */
    nf_buffer force;     /* x, y, z and 0 for each atom of each local cluster */
    nf_buffer labels;    /* nf_labels for each own cluster, if the system needs them */
    nf_buffer site_slots, site_position; /* the latter has an nf_vec for each slot */
    nf_buffer torque;                    /* an nf_vec for each particle, along its principal axes */
} nf_block;

static inline size_t nf_clusters_of(size_t atoms) {
    return (atoms + NF_CLUSTER - 1) / NF_CLUSTER;
}

static inline size_t nf_bundles_of(size_t clusters) {
    return (clusters + NF_BUNDLE - 1) / NF_BUNDLE;
}

static inline size_t nf_block_local_clusters(const nf_block *block) {
    return block->clusters + block->halo_clusters;
}

/* Drops the halo's clusters whose entry in `numbers` is 0, and gives each local cluster's entry its
 * new number. */
void nf_block_trim_halo(nf_block *block, uint32_t *numbers);

/* NOLINTBEGIN(bugprone-macro-parentheses): it declares its first argument */
#define NF_EACH_SPAN(span, block)                                                                  \
    for (nf_span *span = (block)->spans.data, *const span##_end = span + (block)->span_count;      \
         span < span##_end; span++)

/* The spans of sites too. */
#define NF_EACH_PACKED_SPAN(span, block)                                                           \
    for (nf_span *span = (block)->spans.data, *const span##_end = span + (block)->span_count +     \
                                                                  (block)->site_span_count;        \
         span < span##_end; span++)
/* NOLINTEND(bugprone-macro-parentheses) */

#endif
