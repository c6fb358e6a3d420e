#include "md/domain/skin.h"

#include <math.h>

/* In longest cut-offs. */
static const double FIRST_SKIN = 0.12, MIN_SKIN = 0.03, MAX_SKIN = 0.5;
static const double ROUNDING = 1e-5;
/* A slow kind gets this much more than it last needed, so that it seldom ends the lists. */
static const double SPARE_SHARE = 1.6, MIN_SHARE = 0.02;
/* The forces pass over the pairs that cannot have come near yet. */
static const double WORKED_SHARE = 0.4;
/* See nf_skin_pruning. Its margin has room for atoms that gather speed. */
static const double PRUNING_SHARE = 0.4, MOST_PRUNED_STEPS = 100, SPARE_PACE = 0.15;
/* Clusters lengthen a list's reach by about this many atom sizes. */
static const double CLUSTER_SIZES = 1.5;

void nf_skin_init(nf_skin *skin, int kind_count) {
    skin->kind_count = kind_count;
    skin->atom_size = INFINITY;
    for (int kind = 0; kind < kind_count; kind++)
        skin->share[kind] = 1;
}

void nf_skin_require(nf_skin *skin, int a, int b, double cutoff, double atom_size) {
    skin->cutoffs[a][b] = skin->cutoffs[b][a] = fmax(skin->cutoffs[a][b], cutoff);
    skin->cutoff = fmax(skin->cutoff, cutoff);
    skin->atom_size = fmin(skin->atom_size, atom_size);
}

/* Atoms that do not interact still need a length for their blocks. */
static double fallback_cutoff(const nf_box *box) {
    double side = INFINITY;
    for (int a = 0; a < 3; a++)
        if (box->length[a] > 0)
            side = fmin(side, box->length[a]);
    return isfinite(side) ? side / 4 : 1;
}

nf_status nf_skin_fit(nf_skin *skin, const nf_box *box, nf_error *err) {
    if (skin->cutoff == 0)
        skin->cutoff = fallback_cutoff(box);
    skin->width = FIRST_SKIN * skin->cutoff;
    return nf_skin_confine(skin, box, err);
}

/* A slab must fit into the shortest periodic side. A sheared box leans by up to half its length. */
nf_status nf_skin_confine(nf_skin *skin, const nf_box *box, nf_error *err) {
    skin->widest = MAX_SKIN * skin->cutoff;
    for (int a = 0; a < 3; a++) {
        if (!box->periodic[a])
            continue;
        const double lean =
            a == 0 && box->shear_rate != 0 ? hypot(1, box->length[0] / box->length[1] / 2) : 1;
        const double least = lean * fmax((NF_MIN_BOX_CUTOFFS - 1e-3) * skin->cutoff,
                                         (1 + 2 * MIN_SKIN) * skin->cutoff + 2 * skin->overhang);
        if (!(box->length[a] >= least))
            return NF_FAIL(err, NF_ERROR_INPUT,
                           "the periodic box is shorter than %.3g cut-offs along %c; enlarge it",
                           least / skin->cutoff, "xyz"[a]);
        skin->widest = fmin(skin->widest, box->length[a] / lean * (1 - 3 * ROUNDING) -
                                              skin->cutoff - 2 * skin->overhang);
    }
    skin->width = fmin(skin->width, skin->widest);
    return NF_OK;
}

double nf_skin_radius(const nf_skin *skin, int a, int b, double part) {
    if (skin->cutoffs[a][b] == 0)
        return 0;
    return (1 + ROUNDING) *
           (skin->cutoffs[a][b] + part * (nf_skin_leeway(skin, a) + nf_skin_leeway(skin, b)));
}

/* Pruning costs about half of the skin's partners, and each step in between those of the margin. So
 * the best number of those steps goes with the root of the lists' life. */
nf_pruning nf_skin_pruning(const nf_skin *skin, int a, int b, double pace) {
    const double leeways = nf_skin_leeway(skin, a) + nf_skin_leeway(skin, b);
    const double steps = pace > 0 ? sqrt(PRUNING_SHARE * leeways / pace) : 0;
    const double margin =
        pace * ((steps < MOST_PRUNED_STEPS ? (int)steps : MOST_PRUNED_STEPS) + SPARE_PACE);
    return (nf_pruning){margin, (1 + ROUNDING) * (skin->cutoffs[a][b] + margin)};
}

double nf_skin_longest_radius(const nf_skin *skin) {
    return (1 + 2 * ROUNDING) * (skin->cutoff + skin->width);
}

double nf_skin_slab_width(const nf_skin *skin) {
    return nf_skin_longest_radius(skin) + 2 * skin->overhang;
}

/* A step costs (1 + a s / reach)^3 (1 + cost u / s) if it uses up u of the skin s, of which the
 * forces work the share a. That is least near s^2 = cost u reach / (3 a). The choice rests on
 * counts and never on timings, so that runs repeat. */
void nf_skin_adapt(nf_skin *skin, const double moved[NF_MAX_KINDS], int64_t steps, double cost) {
    double farthest = 0;
    for (int kind = 0; kind < skin->kind_count; kind++)
        farthest = fmax(farthest, moved[kind]);
    if (!(farthest > 0 && isfinite(farthest)))
        return;
    const double allowed = fmax(farthest, skin->width / 2);
    const double reach = skin->cutoff + CLUSTER_SIZES * fmin(skin->atom_size, skin->cutoff);
    const double best = sqrt(cost * 2 * farthest / (double)steps * reach / (3 * WORKED_SHARE));
    skin->width = fmax(MIN_SKIN * skin->cutoff, fmin((skin->width + best) / 2, skin->widest));
    for (int kind = 0; kind < skin->kind_count; kind++) {
        const double used = moved[kind] == farthest ? 1 : moved[kind] / allowed;
        const double needed = fmax(MIN_SHARE, fmin(SPARE_SHARE * used, 1));
        skin->share[kind] = fmax(needed, (3 * skin->share[kind] + needed) / 4);
    }
}

bool nf_skin_is_valid(const nf_skin *skin) {
    for (int kind = 0; kind < skin->kind_count; kind++)
        if (!(skin->share[kind] > 0 && skin->share[kind] <= 1))
            return false;
    return skin->width > 0 && skin->width <= MAX_SKIN * skin->cutoff;
}
