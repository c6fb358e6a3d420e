#include "md/domain/deform.h"

#include <math.h>

#include "md/domain/domain.h"

nf_box nf_box_deformed(const nf_box *first, nf_deformation deformation) {
    nf_box box = *first;
    for (int a = 0; a < 3; a++) {
        box.low[a] *= box.periodic[a] ? deformation.scale : 1;
        box.length[a] *= box.periodic[a] ? deformation.scale : 1;
    }
    if (deformation.strain != 0)
        box.slide = remainder(deformation.strain * box.length[1], box.length[0]);
    return box;
}

void nf_domain_place_side(const nf_domain *domain, const nf_block *block, nf_side *side) {
    const nf_box *box = &domain->box;
    for (int a = 0; a < 3; a++)
        side->shift[a] =
            side->turns[a] * box->length[a] + (side->source->centre[a] - block->centre[a]);
    if (box->shear_rate == 0)
        return;
    /* The slide goes on from where it was at the sort, even past half a length. */
    const double strain = domain->deformation.strain - domain->listed.strain;
    const double slide = nf_box_deformed(&domain->system->box, domain->listed).slide;
    side->shift[0] += side->turns[1] * (slide + strain * box->length[1]);
}

/* Returns how far the side's images have moved. */
static double follow_box(const nf_domain *domain, const nf_block *block, nf_side *side) {
    const nf_vec before = NF_VEC_OF(side->shift);
    nf_domain_place_side(domain, block, side);
    const nf_vec way = NF_VEC_OF(side->shift) - before;
    return sqrt(NF_VEC_SUM(way * way));
}

void nf_domain_deform(nf_domain *domain, double scale, double strain) {
    domain->deformation = (nf_deformation){scale, strain};
    domain->box = nf_box_deformed(&domain->system->box, domain->deformation);
    double farthest = 0;
    for (nf_block *block = domain->blocks; block && block < domain->blocks + domain->block_count;
         block++)
        for (nf_side *side = block->sides; side < block->sides + NF_SIDES; side++)
            if (side->source && (side->turns[0] || side->turns[1] || side->turns[2]))
                farthest = fmax(farthest, follow_box(domain, block, side));
    domain->travel.slid += farthest;
}

nf_warp nf_domain_warp(const nf_domain *domain, const nf_block *block) {
    nf_warp warp = {.scale = domain->deformation.scale / domain->listed.scale,
                    .shear = domain->deformation.strain - domain->listed.strain};
    for (int a = 0; a < 3; a++)
        warp.shift[a] = (warp.scale - 1) * block->centre[a];
    warp.shift[0] += warp.shear * (block->centre[1] - nf_box_middle(&domain->box));
    /* No distance shrinks to less than this share. The loss falls on the two atoms of a pair. */
    const double kept = warp.scale * (1 - fabs(warp.shear) / 2);
    warp.loss = fmax(0, 1 - kept) * nf_skin_longest_radius(&domain->skin) / 2;
    return warp;
}

void nf_domain_wrapped_off(const nf_domain *domain, const int32_t image[3], double off[3]) {
    for (int a = 0; a < 3; a++)
        off[a] = image[a] * domain->box.length[a];
    if (domain->deformation.strain != 0)
        off[0] += domain->deformation.strain * off[1];
}
