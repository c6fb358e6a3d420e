/* Freezes the pair forces within stiffly tethered walls.
 *
 * On a stiff tether an atom hardly leaves its anchor, so the force from the rest of its wall is
 * that at the anchors, F, plus a change of at most 2 K u, where u is the largest displacement and K
 * the atom's summed pair curvatures. If 2 K is under FROZEN_TOLERANCE of the tether's stiffness k,
 * the change is left out. A constant F only moves the tether's centre by F / k, so it costs
 * nothing, and the dynamics stay those of a Hamiltonian, which refreshing F now and then would
 * spoil. */
#include <math.h>
#include <string.h>

#include "md/engine/state.h"

static const double FROZEN_TOLERANCE = 1e-3;

enum { PARTS = 1 << 30 };

typedef struct survey {
    const nf_system *wall;
    nf_frame frame;
    double limit; /* of an atom's summed curvatures */
    int64_t
        *curvature; /* in the frame's order, in whole parts of the limit, so as to add up exactly */
} survey;

static void add_curvatures(void *context, const nf_pair_batch *batch) {
    const survey *self = context;
    for (size_t p = 0; p < batch->count; p++) {
        const uint8_t *species = self->frame.species;
        const nf_pair *pair =
            &self->wall->potential.pairs[species[batch->i[p]]][species[batch->j[p]]];
        const double r = sqrt(batch->dx[p] * batch->dx[p] + batch->dy[p] * batch->dy[p] +
                              batch->dz[p] * batch->dz[p]);
        const double delta = 1e-5 * r;
        double near = 0;
        double nearer = 0;
        (void)nf_pair_energy(pair, r - delta, &near);
        (void)nf_pair_energy(pair, r - 2 * delta, &nearer);
        const double curvature = fmax(fabs(near - nearer) / delta, fabs(near) / r);
        const int64_t parts = (int64_t)(PARTS * fmin(curvature / self->limit, 1));
        self->curvature[batch->i[p]] += parts;
        self->curvature[batch->j[p]] += parts;
    }
}

/* The body alone, at its anchors. */
static nf_status isolate(const nf_system *system, int body, nf_arena *arena, nf_system *wall,
                         nf_error *err) {
    const size_t room = system->bodies[body].atom_count;
    *wall = *system;
    wall->precision = NF_PRECISION_DOUBLE;
    wall->control_count = 0;
    wall->atom_count = 0;
    wall->atom_charge = NULL;
    wall->atom_molecule = NULL;
    wall->atom_shape = NULL;
    wall->topology = NULL;
    NF_ALLOC(arena, wall->atom_species, room, err);
    NF_ALLOC(arena, wall->atom_body, room, err);
    NF_ALLOC(arena, wall->position, room, err);
    NF_ALLOC(arena, wall->velocity, room, err);
    wall->anchor = wall->position;
    for (size_t i = 0; i < system->atom_count && wall->atom_count < room; i++) {
        if (system->atom_body[i] != body)
            continue;
        wall->atom_species[wall->atom_count] = system->atom_species[i];
        wall->atom_body[wall->atom_count] = (uint8_t)body;
        memcpy(wall->position[wall->atom_count++], system->anchor[i], sizeof system->anchor[i]);
    }
    return NF_OK;
}

typedef struct freezing {
    const nf_system *system;
    nf_frozen *frozen;
    double (*shifts)[3];
} freezing;

static nf_status freeze_if_stiff(const freezing *self, int body, nf_engine *alone, nf_arena *arena,
                                 nf_error *err) {
    const nf_system *wall = alone->system;
    const double stiffness = wall->bodies[body].stiffness;
    if (alone->forces.atom_energy)
        return NF_OK;
    survey found = {wall, nf_engine_frame(alone), FROZEN_TOLERANCE * stiffness / 2, NULL};
    const size_t known = nf_domain_fetch_guests(&alone->domain);
    NF_ALLOC(arena, found.curvature, known, err);
    nf_engine_visit_pairs(
        alone, (nf_pair_visitor){.visit = add_curvatures, .context = &found, .parts = 1});
    nf_domain_return_tallies(&alone->domain, found.curvature, 1);
    bool soft = false;
    for (size_t i = 0; i < found.frame.atom_count; i++)
        soft = soft || found.curvature[i] >= PARTS;
    if (nf_ranks_any(wall->ranks, soft))
        return NF_OK;

    nf_snapshot anchors = {0};
    NF_ALLOC(arena, anchors.force, wall->atom_count, err);
    NF_TRY(nf_engine_snapshot(alone, &anchors, err));
    self->frozen->any = self->frozen->bodies[body] = true;
    self->frozen->energy += anchors.potential_energy;
    self->frozen->virial += anchors.total_virial;
    size_t next = 0;
    for (size_t i = 0; i < self->system->atom_count && next < wall->atom_count; i++) {
        if (self->system->atom_body[i] != body)
            continue;
        const double *force = anchors.force[next++];
        for (int a = 0; a < 3; a++) {
            self->shifts[i][a] = force[a] / stiffness;
            self->frozen->energy -= force[a] * force[a] / (2 * stiffness);
        }
    }
    return NF_OK;
}

static nf_status try_body(const freezing *self, int body, nf_engine_options options,
                          nf_arena *arena, nf_error *err) {
    nf_system *wall = NULL;
    nf_engine *alone = NULL;
    NF_ALLOC(arena, wall, 1, err);
    NF_TRY(isolate(self->system, body, arena, wall, err));
    const nf_status made = nf_engine_create_with(wall, options, NULL, NULL, &alone, err);
    if (made != NF_OK) /* the whole system will meet bad input too, and number its atoms rightly */
        return made == NF_ERROR_INPUT ? NF_OK : made;
    const nf_status status = freeze_if_stiff(self, body, alone, arena, err);
    nf_engine_destroy(alone);
    return status;
}

/* The mesh would still count the pairs of a body's charges. */
static bool is_charged(const nf_system *system, int body) {
    for (size_t i = 0; system->atom_charge && i < system->atom_count; i++)
        if (system->atom_body[i] == body && system->atom_charge[i] != 0)
            return true;
    return false;
}

nf_status nf_engine_freeze(const nf_system *system, nf_engine_options options, nf_arena *arena,
                           nf_frozen *frozen, double (**shifts)[3], nf_error *err) {
    if (system->precision == NF_PRECISION_DOUBLE || !system->anchor)
        return NF_OK;
    NF_ALLOC(arena, *shifts, system->atom_count, err);
    const freezing self = {system, frozen, *shifts};
    options.threads = 1;
    for (int body = 0; body < system->body_count; body++) {
        if (system->bodies[body].motion != NF_MOTION_TETHERED || is_charged(system, body))
            continue;
        nf_arena scratch = {0};
        const nf_status status = try_body(&self, body, options, &scratch, err);
        nf_arena_free(&scratch);
        NF_TRY(status);
    }
    return NF_OK;
}
