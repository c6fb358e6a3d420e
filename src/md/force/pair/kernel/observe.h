/* Energies, virials and the pairs themselves, for the steps that are sampled. It is a pass of its
 * own, so looking cannot change a trajectory. */
#ifndef NF_MD_FORCE_PAIR_KERNEL_OBSERVE_H
#define NF_MD_FORCE_PAIR_KERNEL_OBSERVE_H

#include "md/force/pair/kernel/coulomb.h"
#include "md/force/pair/kernel/fluxes.h"
#include "md/force/pair/kernel/lines.h"
#include "md/force/pair/kernel/showing.h"

KERNEL const uint32_t *load_slots(const nf_block *block, nf_scratch *scratch) {
    uint32_t *first = scratch->work.data;
    for (size_t c = 0; c < nf_block_local_clusters(block); c++)
        first[c] = (uint32_t)(NF_CLUSTER * c);
    return first;
}

/* Coulomb pairs are too many to show, and the mesh's could not be. */
KERNEL void observe_charges(section_view view, const nf_coulomb *coulomb, int fluids,
                            nf_force_sums *sums) {
    double found[7] = {0};
    observe_coulomb(view, coulomb, found);
    sums->energy += found[0];
    sums->coulomb_energy += found[0];
    sums->virial += found[1] + found[2] + found[3];
    sums->fluid_virial += (found[1] + found[2] + found[3]) * fluids / 2;
    for (int c = 0; c < 6; c++)
        sums->mesh_virial[c] += found[c + 1];
}

/* A block's observation, and the sums of the section in hand, whose lanes are to be added up. */
typedef struct looking {
    nf_vec flux_sums[NF_PAIR_FLUXES];
    nf_vec energy, virial;
    const nf_pair_fluxes *fluxes;
    const nf_scratch *scratch;
    bool wanted; /* the visitor wants the section's pairs */
    real shortest_line;
    showing show;
    seen_row seen;
} looking;

INLINE void take_row(looking *look) {
    const nf_pair_lines *lines = look->show.visitor.lines;
    look->energy += WIDEN(sum_of_quads(look->seen.total_energy));
    look->virial += WIDEN(sum_of_quads(look->seen.total_virial));
    if (!look->wanted)
        return;
    if (look->fluxes)
        add_fluxes(&look->seen, look->scratch, (real)look->fluxes->energy_step, look->flux_sums);
    else if (!lines || add_lines(&look->seen, look->scratch, look->shortest_line, lines->axis))
        show_row(&look->show, &look->seen);
}

KERNEL void observe_near(section_view view, const uint64_t *near, size_t words, looking *look) {
    const lj_sight sight = {.lj = lj_constants_of(view.interaction), .local = view.local};
    for (const pair_row *row = view.begin; row < view.end; row = next_row(row), near += words) {
        see_near_row(sight, row, near, words, &look->seen);
        take_row(look);
    }
}

KERNEL void observe_chunks(section_view view, looking *look) {
    chunk c;
    for (c.end = view.begin; c.end < view.end;) {
        evaluate(&c, &view, true);
        chunk_place place = {c.inside, 0};
        for (const pair_row *row = c.begin; row < c.end; row = next_row(row)) {
            see_packed_row(&c, row, &place, &look->seen);
            take_row(look);
        }
    }
}

KERNEL void observe_section(const nf_pair_state *pairs, const nf_block *block,
                            const nf_pair_section *section, looking *look, nf_force_sums *sums) {
    const section_view view = view_section(pairs, block, section, look->scratch);
    const nf_kind *kinds = pairs->domain->kinds.list;
    const int bodies[2] = {kinds[section->kinds[0]].body, kinds[section->kinds[1]].body};
    const int fluids = (bodies[0] == NF_BODY_FLUID) + (bodies[1] == NF_BODY_FLUID);
    if (section->interaction->charged)
        observe_charges(view, &pairs->coulomb, fluids, sums);
    if (section->interaction->pair->model == NF_PAIR_NONE)
        return;
    const bool *chosen = look->show.visitor.bodies;
    look->wanted = look->show.atom && (!chosen || chosen[bodies[0]] || chosen[bodies[1]]);
    look->shortest_line = (real)(SHORTEST_LINE * section->interaction->pair->cutoff);
    look->energy = look->virial = (nf_vec){0};
    if (near_bits_hold(pairs, section))
        observe_near(view, near_bits(pairs, block, section), section->near_words, look);
    else
        observe_chunks(view, look);
    const double virial = NF_VEC_SUM(look->virial) + look->virial[3];
    sums->energy += NF_VEC_SUM(look->energy) + look->energy[3];
    sums->virial += virial;
    sums->fluid_virial += virial * fluids / 2;
}

KERNEL void observe(const nf_pair_state *pairs, const nf_block *block, nf_scratch *scratch,
                    bool by_slot, nf_pair_visitor visitor, nf_force_observer *observer) {
    looking look;
    showing *show = &look.show;
    show->visitor = visitor;
    show->part = observer->part;
    show->local = scratch->local.data;
    show->atom = NULL;
    if (visitor.visit)
        show->atom = by_slot ? load_slots(block, scratch) : load_indices(block, scratch);
    show->count = 0;
    look.scratch = scratch;
    look.fluxes = visitor.visit == nf_pair_fluxes_add ? visitor.context : NULL;
    memset(look.flux_sums, 0, sizeof look.flux_sums);
    if (look.fluxes)
        start_fluxes(pairs->domain, block, show->atom, look.fluxes, scratch);
    if (visitor.lines)
        start_lines(block, show->atom, visitor.lines, scratch);
    EACH_SECTION (section, nf_pair_block_of(pairs, block))
        observe_section(pairs, block, section, &look, &observer->sums);
    show_batch(show);
    if (look.fluxes)
        hand_over_fluxes(look.flux_sums,
                         look.fluxes->rows + (size_t)observer->part * look.fluxes->width);
    if (visitor.lines)
        hand_over_lines(block, show->atom, visitor, observer->part, scratch);
}

#endif
