/* Packs a block's atoms into clusters, and measures how far they have moved. */
#ifndef NF_MD_DOMAIN_KERNEL_PACK_H
#define NF_MD_DOMAIN_KERNEL_PACK_H

#include "md/domain/kernel/clusters.h"
#include "md/domain/kernel/sites.h"

/* The last, short cluster of a span has dummies. They are copies of its first atom until they are
 * sent away. */
INLINE void fill_up(const nf_vec *position, size_t count, nf_vec four[NF_CLUSTER]) {
    UNROLLED for (size_t k = 0; k < NF_CLUSTER; k++) four[k] = position[k < count ? k : 0];
}

INLINE void pack_up_to_four(const nf_vec *position, size_t count, const nf_vec *centre,
                            wide rows[SQUARE_WIDES]) {
    if (count == NF_CLUSTER) {
        pack_four(position, centre, rows);
        return;
    }
    nf_vec four[NF_CLUSTER];
    fill_up(position, count, four);
    pack_four(four, centre, rows);
}

INLINE void send_dummies_away(wide rows[SQUARE_WIDES], size_t count) {
    const lanes dummies = lanes_of(15U << count & 15);
    rows[0] = wide_max(keep_where(dummies, all_lanes(2 * FAR)) - FAR, rows[0]);
}

/* Its quads add up to the squared distances between the atoms of two clusters. */
INLINE wide squared_gaps(const wide now[SQUARE_WIDES], const wide before[SQUARE_WIDES]) {
    wide sum = {0};
    UNROLLED for (size_t w = 0; LANES * w < NF_CLUSTER * TERM_ROW; w++) {
        const wide gap =
            keep_where(lanes_of(0xfffU >> LANES * w & ((1U << LANES) - 1)), now[w] - before[w]);
        sum = w ? sum + gap * gap : gap * gap;
    }
    return sum;
}

/* An nf_warp, in the lanes of a cluster. */
typedef struct warping {
    square shear, shift;
    real scale, loss;
} warping;

INLINE warping warping_of(nf_warp warp) {
    warping made = {.scale = (real)warp.scale, .loss = (real)warp.loss};
    made.shear.quads[X] += (real)warp.shear;
    UNROLLED for (int a = 0; a < 3; a++) made.shift.quads[a] += (real)warp.shift[a];
    return made;
}

/* The squared gaps from where the atoms were listed, or from where a warp has taken them since. */
INLINE wide gaps_since_listing(const wide now[SQUARE_WIDES], const square *listed,
                               const warping *warp) {
    if (!warp)
        return squared_gaps(now, listed->wides);
    wide carried[SQUARE_WIDES];
    UNROLLED for (size_t w = 0; w < SQUARE_WIDES; w++) carried[w] =
        warp->scale * listed->wides[w] + warp->shift.wides[w];
    carried[0] += warp->shear.wides[0] * repeat(&listed->quads[Y]);
    return squared_gaps(now, carried);
}

/* A span's arrays, and the largest squared moves so far: since the listing, and since the last
 * packing. */
typedef struct packing {
    wide farthest, longest_step;
    nf_vec centre;
    square *packed;
    const square *reference;
    float *moved;
} packing;

/* Packs up to a register's worth of clusters, from number `first` on. Each has `atoms` atoms. */
INLINE void pack_clusters(packing *p, const nf_vec *position, size_t first, size_t clusters,
                          size_t atoms, const warping *warp) {
    wide gone[QUADS] = {0};
    wide stepped[QUADS] = {0};
    UNROLLED for (size_t c = 0; c < clusters; c++) {
        wide rows[SQUARE_WIDES];
        square *packed = &p->packed[first + c];
        pack_four(position + NF_CLUSTER * c, &p->centre, rows);
        gone[c] = gaps_since_listing(rows, &p->reference[first + c], warp);
        if (atoms < NF_CLUSTER)
            send_dummies_away(rows, atoms);
        stepped[c] = squared_gaps(rows, packed->wides);
        UNROLLED for (size_t w = 0; w < SQUARE_WIDES; w++) packed->wides[w] = rows[w];
    }
    wide moved = most_in_quads(totals_across_quads(gone));
    if (warp) {
        const wide used = wide_sqrt(moved) + warp->loss;
        moved = used * used;
    }
    const quad each = firsts_of_quads(moved);
    UNROLLED for (size_t c = 0; c < clusters; c++) p->moved[first + c] = (float)each[c];
    p->farthest = wide_max(p->farthest, moved);
    p->longest_step = wide_max(p->longest_step, totals_across_quads(stepped));
}

/* Returns the square of the longest step. */
INLINE double pack_span(const nf_vec *position, nf_block *block, nf_span *span,
                        const warping *warp) {
    packing p = {.centre = block->centre,
                 .packed = (square *)block->packed.data + span->cluster,
                 .reference = (const square *)block->reference.data + span->cluster,
                 .moved = (float *)block->moved.data + span->cluster};
    const size_t whole = span->count / NF_CLUSTER;
    const size_t rest = span->count % NF_CLUSTER;
    size_t c = 0;
    for (; c + QUADS <= whole; c += QUADS)
        pack_clusters(&p, position + NF_CLUSTER * c, c, QUADS, NF_CLUSTER, warp);
    for (; QUADS > 1 && c < whole; c++)
        pack_clusters(&p, position + NF_CLUSTER * c, c, 1, NF_CLUSTER, warp);
    if (rest > 0) {
        nf_vec four[NF_CLUSTER];
        fill_up(position + NF_CLUSTER * whole, rest, four);
        pack_clusters(&p, four, whole, 1, rest, warp);
    }
    span->moved = (float)most_of(p.farthest);
    return most_of(p.longest_step);
}

INLINE void pack_spans(const nf_domain *domain, nf_block *block, const warping *warp,
                       nf_scratch *scratch) {
    NF_EACH_PACKED_SPAN (span, block) {
        const double step = pack_span(nf_span_positions(domain, block, span), block, span, warp);
        const double leeway = nf_skin_leeway(&domain->skin, span->kind);
        if (!(span->moved <= leeway * leeway))
            scratch->strayed = true;
        double *longest = &scratch->longest_step[span->kind];
        *longest = *longest > step ? *longest : step;
    }
}

KERNEL void pack_block(const nf_domain *domain, nf_block *block, nf_scratch *scratch) {
    place_sites(domain, block);
    if (nf_system_deforms(domain->system)) {
        const warping warp = warping_of(nf_domain_warp(domain, block));
        pack_spans(domain, block, &warp, scratch);
    } else {
        pack_spans(domain, block, NULL, scratch);
    }
}

#endif
