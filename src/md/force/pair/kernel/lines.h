/* Adds up what the lines of each atom's pairs carry; see nf_pair_lines. */
#ifndef NF_MD_FORCE_PAIR_KERNEL_LINES_H
#define NF_MD_FORCE_PAIR_KERNEL_LINES_H

#include "md/force/pair/kernel/seen.h"

/* The sums are those of nf_line_sums. */
enum { LINE_LOADS = 8, LINE_VIRIAL = LINE_LOADS, LINE_ENERGY };

/* In cut-offs. The loads per length of a shorter line would cancel too closely at its two ends. */
#define SHORTEST_LINE (1.0 / 256)

KERNEL void start_lines(const nf_block *block, const uint32_t *first, const nf_pair_lines *lines,
                        nf_scratch *scratch) {
    const square *local = scratch->local.data;
    const nf_vec *velocity = (const nf_vec *)lines->velocity;
    const double *lift = lines->lift;
    observed_cluster *at = scratch->observed.data;
    for (size_t c = 0, clusters = nf_block_local_clusters(block); c < clusters; c++, at++) {
        load_velocities(&local[c], velocity + first[c], &(const nf_vec){0}, at);
        quad y = local[c].quads[Y];
        const size_t last = atoms_in_cluster(&local[c]) - 1;
        if (lift) {
            const double *by = lift + first[c];
            y += (quad){(real)by[0], (real)by[last > 0], (real)by[last < 2 ? last : 2],
                        (real)by[last]};
        }
        at->velocity.quads[TERM_ROW] = y;
        UNROLLED for (size_t w = 0; w < SQUARE_WIDES; w++) at->own_sums[0].wides[w] =
            at->own_sums[1].wides[w] = at->own_sums[2].wides[w] = (wide){0};
        UNROLLED for (size_t k = 0; k < LINE_SUMS; k++) at->partner_sums[k] = (wide){0};
    }
}

/* Each quad becomes the sums of that quad of the four. */
INLINE wide sum_within_four(const wide in[4]) {
    wide turned[4];
    transpose_quads(in, turned);
    return (turned[0] + turned[1]) + (turned[2] + turned[3]);
}

INLINE void add_own_sums(observed_cluster *cluster, size_t place, const wide sums[LINE_SUMS]) {
    *(wide *)&cluster->own_sums[0].quads[place] += sum_within_four(sums);
    *(wide *)&cluster->own_sums[1].quads[place] += sum_within_four(sums + 4);
    *(wide *)&cluster->own_sums[2].quads[place] +=
        sum_within_quads(sums[LINE_VIRIAL], sums[LINE_ENERGY], (wide){0});
}

/* Leaves in `inside` the pairs whose lines are too short, and returns whether there are any. */
INLINE bool add_lines_along(seen_row *restrict seen, const nf_scratch *scratch, real shortest,
                            int axis) {
    const square *local = scratch->local.data;
    observed_cluster *observed = scratch->observed.data;
    observed_cluster *own = &observed[seen->slot / NF_CLUSTER];
    const triple atoms = row_atoms(local, seen->slot);
    const triple velocity = row_velocities(observed, seen->slot);
    const wide height = row_values(&own->velocity, place_of(seen->slot), TERM_ROW);
    wide sums[LINE_SUMS] = {0};
    unsigned left = 0;
    for (size_t k = 0, count = seen->count; k < count; k++) {
        const size_t j = seen->partners[k];
        observed_cluster *partner = OF_PARTNER(observed_cluster, observed, j);
        const triple d = separations(atoms, cluster_of(local, j));
        const triple v = joint_velocities(velocity, partner);
        const wide rise = height - repeat(&partner->velocity.quads[TERM_ROW]);
        wide f = seen->force_over_r[k];
        wide energy = seen->energy[k];
        wide load = f;
        if (axis != NF_NO_AXIS) {
            const wide length = axis == X ? d.x : rise;
            const lanes taken = below(all_lanes(shortest), wide_max(length, -length));
            left |= seen->inside[k] &= (uint16_t)~bits_of(taken);
            load = divide_where(taken, f, length);
            f = keep_where(taken, f);
            energy = keep_where(taken, energy);
        }
        wide by[2] = {load * d.x, load * rise};
        if (axis != NF_NO_AXIS)
            by[axis] = f;
        const wide work = d.x * v.x + d.y * v.y + d.z * v.z;
        const wide factors[LINE_LOADS][2] = {{by[X], d.x}, {by[Y], d.y}, {load * d.z, d.z},
                                             {by[Y], d.x}, {by[X], d.z}, {by[X], work},
                                             {by[Y], d.z}, {by[Y], work}};
        UNROLLED for (size_t s = 0; s < LINE_LOADS; s++) {
            sums[s] += factors[s][0] * factors[s][1];
            if (axis != NF_NO_AXIS)
                partner->partner_sums[s] -= factors[s][0] * factors[s][1];
        }
        const wide virial = f * squared_lengths(d);
        sums[LINE_VIRIAL] += virial;
        sums[LINE_ENERGY] += energy;
        partner->partner_sums[LINE_VIRIAL] += virial;
        partner->partner_sums[LINE_ENERGY] += energy;
    }
    add_own_sums(own, place_of(seen->slot), sums);
    return left != 0;
}

KERNEL bool add_lines(seen_row *seen, const nf_scratch *scratch, real shortest, int axis) {
    if (axis == X)
        return add_lines_along(seen, scratch, shortest, X);
    return axis == Y ? add_lines_along(seen, scratch, shortest, Y)
                     : add_lines_along(seen, scratch, shortest, NF_NO_AXIS);
}

/* Adds four of the partner sums to the atoms' quads of `own`. */
INLINE void fold_four(wide a, wide b, wide c, wide d, square *own) {
    const wide in[4] = {a, b, c, d};
    wide rows[SQUARE_WIDES];
    wide atoms[SQUARE_WIDES];
    UNROLLED for (size_t w = 0; w < SQUARE_WIDES; w++) rows[w] =
        totals_across_quads(in + QUADS * w);
    transpose(rows, atoms);
    UNROLLED for (size_t w = 0; w < SQUARE_WIDES; w++) own->wides[w] += atoms[w];
}

/* False if no line ends in the cluster, as in much of a halo. */
INLINE bool fold_lines(observed_cluster *at) {
    const wide *sums = at->partner_sums;
    fold_four(sums[LINE_VIRIAL], sums[LINE_ENERGY], (wide){0}, (wide){0}, &at->own_sums[2]);
    unsigned any = 0;
    UNROLLED for (size_t w = 0; w < SQUARE_WIDES; w++) {
        const wide owned = at->own_sums[2].wides[w];
        any |= bits_of(below((wide){0}, wide_max(owned, -owned)));
    }
    for (size_t half = 0; any && half < 2; half++, sums += 4)
        fold_four(sums[0], sums[1], sums[2], sums[3], &at->own_sums[half]);
    return any != 0;
}

KERNEL void hand_over_lines(const nf_block *block, const uint32_t *first, nf_pair_visitor visitor,
                            int part, const nf_scratch *scratch) {
    enum { MOST = 64 };
    const square *local = scratch->local.data;
    observed_cluster *observed = scratch->observed.data;
    const int axis = visitor.lines->axis == Y;
    nf_line_sums atoms[MOST + NF_CLUSTER];
    size_t count = 0;
    for (size_t c = 0, clusters = nf_block_local_clusters(block); c < clusters; c++) {
        const square *sums = observed[c].own_sums;
        if (!fold_lines(&observed[c]))
            continue;
        UNROLLED for (size_t k = 0; k < NF_CLUSTER; k++) {
            nf_line_sums *atom = &atoms[count + k];
            const quad owned = sums[2].quads[k];
            *(nf_vec *)atom->load[0] = WIDEN(sums[0].quads[k]);
            *(nf_vec *)atom->load[1] = WIDEN(sums[1].quads[k]);
            *(nf_vec *)atom->owned = WIDEN(SHUFFLE_QUAD(owned, owned, 0, 1, 1, 1));
            atom->place = block->centre[axis] + local[c].values[axis][k];
            atom->atom = first[c] + (uint32_t)k;
        }
        count += atoms_in_cluster(&local[c]);
        if (count >= MOST) {
            visitor.lines->take(visitor.context, part, atoms, count);
            count = 0;
        }
    }
    visitor.lines->take(visitor.context, part, atoms, count);
}

#endif
