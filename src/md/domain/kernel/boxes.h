/* The bounding boxes of clusters, in bundles that are tested at once. */
#ifndef NF_MD_DOMAIN_KERNEL_BOXES_H
#define NF_MD_DOMAIN_KERNEL_BOXES_H

#include "md/domain/kernel/pack.h"

typedef struct bounds {
    real low[3], high[3];
} bounds;

/* An empty place holds a box that is near nothing. */
typedef struct bundle {
    _Alignas(64) real low[3][NF_BUNDLE];
    real high[3][NF_BUNDLE];
} bundle;

/* Consecutive local clusters of one kind. */
typedef struct local_bundle {
    bundle boxes;
    uint32_t first, count;
    int kind;
} local_bundle;

INLINE void empty_bundle(bundle *boxes) {
    UNROLLED for (int a = 0; a < 3; a++) {
        UNROLLED for (size_t k = 0; k < NF_BUNDLE; k += LANES) {
            *(wide *)&boxes->low[a][k] = all_lanes(FAR);
            *(wide *)&boxes->high[a][k] = all_lanes(-FAR);
        }
    }
}

INLINE bounds box_at(const bundle *boxes, size_t k) {
    return (bounds){{boxes->low[0][k], boxes->low[1][k], boxes->low[2][k]},
                    {boxes->high[0][k], boxes->high[1][k], boxes->high[2][k]}};
}

INLINE void put_box(bundle *boxes, size_t k, bounds box) {
    UNROLLED for (int a = 0; a < 3; a++) {
        boxes->low[a][k] = box.low[a];
        boxes->high[a][k] = box.high[a];
    }
}

INLINE real least_of(const real values[NF_BUNDLE], real sign) {
    wide least = sign * *(const wide *)values;
    UNROLLED for (size_t k = LANES; k < NF_BUNDLE; k += LANES) least =
        wide_min(least, sign * *(const wide *)&values[k]);
    least = least_in_quads(least);
    real found = least[0];
    UNROLLED for (int k = 4; k < LANES; k += 4) found = least[k] < found ? least[k] : found;
    return found;
}

INLINE bounds bounds_of_bundle(const bundle *boxes) {
    bounds box;
    UNROLLED for (int a = 0; a < 3; a++) {
        box.low[a] = least_of(boxes->low[a], 1);
        box.high[a] = -least_of(boxes->high[a], -1);
    }
    return box;
}

INLINE bounds bounds_of_cluster(const square *cluster) {
    square low;
    square high;
    UNROLLED for (size_t w = 0; w < SQUARE_WIDES; w++) {
        low.wides[w] = least_in_quads(cluster->wides[w]);
        high.wides[w] = most_in_quads(cluster->wides[w]);
    }
    return (bounds){{low.values[X][0], low.values[Y][0], low.values[Z][0]},
                    {high.values[X][0], high.values[Y][0], high.values[Z][0]}};
}

/* A bit for each of the boxes whose squared distance from `box` is below `limit`. */
INLINE unsigned near_boxes(const bundle *boxes, bounds box, real limit) {
    unsigned bits = 0;
    UNROLLED for (size_t k = 0; k < NF_BUNDLE; k += LANES) {
        wide gap[3];
        UNROLLED for (int a = 0; a < 3; a++) gap[a] =
            wide_max(wide_max(*(const wide *)&boxes->low[a][k] - box.high[a],
                              box.low[a] - *(const wide *)&boxes->high[a][k]),
                     (wide){0});
        bits |=
            bits_of(below(gap[X] * gap[X] + gap[Y] * gap[Y] + gap[Z] * gap[Z], all_lanes(limit)))
            << k;
    }
    return bits;
}

KERNEL void pack_anew(const nf_domain *domain, nf_block *block) {
    place_sites(domain, block);
    NF_EACH_PACKED_SPAN (span, block) {
        const nf_vec *position = nf_span_positions(domain, block, span);
        square *packed = (square *)block->packed.data + span->cluster;
        square *reference = (square *)block->reference.data + span->cluster;
        bundle *bundles = (bundle *)block->bundles.data + span->bundle;
        const size_t clusters = nf_clusters_of(span->count);
        const size_t rest = span->count - NF_CLUSTER * (clusters - 1);
        for (size_t c = 0; c + 1 < clusters; c++)
            pack_four(position + NF_CLUSTER * c, &block->centre, reference[c].wides);
        pack_up_to_four(position + span->count - rest, rest, &block->centre,
                        reference[clusters - 1].wides);
        empty_bundle(&bundles[(clusters - 1) / NF_BUNDLE]);
        for (size_t c = 0; c < clusters; c++)
            put_box(&bundles[c / NF_BUNDLE], c % NF_BUNDLE, bounds_of_cluster(&reference[c]));
        memcpy(packed, reference, clusters * sizeof *packed);
        send_dummies_away(packed[clusters - 1].wides, rest);
    }
    memset(block->moved.data, 0, block->clusters * sizeof(float));
}

#endif
