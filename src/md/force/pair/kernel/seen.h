/* The forces and energies of a row's pairs, laid out in their lanes for those who observe them. */
#ifndef NF_MD_FORCE_PAIR_KERNEL_SEEN_H
#define NF_MD_FORCE_PAIR_KERNEL_SEEN_H

#include "md/domain/kernel/pack.h"
#include "md/force/pair/kernel/near.h"
#include "md/force/pair/kernel/potentials.h"

/* Lanes without a pair hold zeros. Some partners may have no pair, and no sum depends on which. */
typedef struct seen_row {
    wide total_energy, total_virial;
    wide force_over_r[MAX_ROW + 1], energy[MAX_ROW + 1];
    uint32_t partners[MAX_ROW + 1];
    uint16_t inside[MAX_ROW + 1]; /* the lanes that have a pair */
    size_t slot, count;
} seen_row;

/* A seen row in the making. */
typedef struct seeing {
    wide energy, virial;
    size_t count;
} seeing;

INLINE void note_partner(seen_row *restrict seen, seeing *at, size_t partner, unsigned inside,
                         wide r2, wide force_over_r, wide energy) {
    seen->partners[at->count] = (uint32_t)partner;
    seen->inside[at->count] = (uint16_t)inside;
    seen->force_over_r[at->count] = force_over_r;
    seen->energy[at->count] = energy;
    at->energy += energy;
    at->virial += force_over_r * r2;
}

INLINE void finish_row(seen_row *seen, const pair_row *row, seeing at) {
    seen->total_energy = at.energy;
    seen->total_virial = at.virial;
    seen->slot = row->slot;
    seen->count = at.count;
}

/* How far the rows of a chunk have been unpacked. */
typedef struct chunk_place {
    const uint16_t *inside;
    size_t pair;
} chunk_place;

INLINE void see_packed_row(const chunk *c, const pair_row *row, chunk_place *place,
                           seen_row *restrict seen) {
    seeing at = {0};
    for (size_t k = 0, due = *place->inside++; k < due; k++) {
        const unsigned bits = *place->inside++;
        note_partner(seen, &at, partners_of(row)[k], bits, unpack(bits, &c->r2.pairs[place->pair]),
                     unpack(bits, &c->force_over_r.pairs[place->pair]),
                     unpack(bits, &c->energy.pairs[place->pair]));
        at.count += bits != 0;
        place->pair += packed_count(bits);
    }
    finish_row(seen, row, at);
}

/* Lennard-Jones pairs are cheaper to work out in their lanes than to pack. */
typedef struct lj_sight {
    lj_constants lj;
    triple atoms;
    const square *local;
} lj_sight;

INLINE void see_partner(const lj_sight *sight, size_t partner, const uint32_t *mask, seeing *at,
                        seen_row *restrict seen) {
    const wide r2 = squared_lengths(separations(sight->atoms, cluster_of(sight->local, partner)));
    const lanes inside = in_range(r2, sight->lj.limit, mask);
    const wide s = divide_where(inside, sight->lj.scale, r2);
    note_partner(seen, at, partner, bits_of(inside), r2, lj_force(sight->lj, s),
                 keep_where(inside, lj_energy(sight->lj, s)));
    at->count++;
}

INLINE void see_near_row(lj_sight sight, const pair_row *row, const uint64_t *near, size_t words,
                         seen_row *restrict seen) {
    seeing at = {0};
    sight.atoms = row_atoms(sight.local, row->slot);
    for (size_t k = 0; k < row->masked; k++)
        see_partner(&sight, partners_of(row)[k], &row->words[k], &at, seen);
    const uint32_t *partners = partners_of(row) + row->masked;
    for (size_t word = 0; word < words; word++, partners += NEAR_BITS)
        for (uint64_t bits = near[word]; bits; bits &= bits - 1)
            see_partner(&sight, partners[lowest_bit(bits)], NULL, &at, seen);
    finish_row(seen, row, at);
}

/* What an observer keeps for each local cluster; see lines.h for the sums. */
enum { LINE_SUMS = 10 };
typedef struct observed_cluster {
    square velocity; /* its fourth row is for y, as lines.h takes it */
    square own_sums[3];
    wide partner_sums[LINE_SUMS];
} observed_cluster;

/* The atoms of a local cluster that are no dummies. */
INLINE size_t atoms_in_cluster(const square *cluster) {
    size_t count = NF_CLUSTER;
    while (count > 1 && !(cluster->values[X][count - 1] < FAR / 2))
        count--;
    return count;
}

/* Packs the velocities from that of the cluster's first atom on, less `drift`. */
INLINE void load_velocities(const square *cluster, const nf_vec *velocity, const nf_vec *drift,
                            observed_cluster *observed) {
    pack_up_to_four(velocity, atoms_in_cluster(cluster), drift, observed->velocity.wides);
}

INLINE triple row_velocities(const observed_cluster *observed, size_t slot) {
    const square *own = &observed[slot / NF_CLUSTER].velocity;
    const size_t place = place_of(slot);
    return (triple){row_values(own, place, X), row_values(own, place, Y),
                    row_values(own, place, Z)};
}

/* v_i + v_j. */
INLINE triple joint_velocities(triple own, const observed_cluster *partner) {
    const quad *other = partner->velocity.quads;
    return (triple){own.x + repeat(&other[X]), own.y + repeat(&other[Y]),
                    own.z + repeat(&other[Z])};
}

#endif
