/* Looking at an engine's state, which never changes it. */
#include <math.h>
#include <string.h>

#include "md/engine/across.h"
#include "md/engine/particle.h"
#include "md/engine/state.h"
#include "md/model/rigid.h"

nf_frame nf_engine_frame(nf_engine *engine) {
    const nf_atoms *atoms = &engine->domain.atoms;
    return (nf_frame){.step = engine->step,
                      .atom_count = atoms->count,
                      .position = (const double(*)[4])atoms->position,
                      .velocity = (const double(*)[4])atoms->velocity,
                      .orientation = (const double(*)[4])atoms->orientation,
                      .spin = (const double(*)[4])atoms->spin,
                      .box = &engine->domain.box,
                      .bodies = engine->mover.bodies,
                      .atom = atoms->id,
                      .species = atoms->species,
                      .body = atoms->body,
                      .embedding_energy = engine->forces.atom_energy,
                      .budget = &engine->budget};
}

const nf_ranks *nf_engine_ranks(const nf_engine *engine) {
    return engine->domain.ranks;
}

size_t nf_engine_fetch_ghosts(nf_engine *engine) {
    return nf_domain_fetch_guests(&engine->domain);
}

nf_balance nf_engine_balance(const nf_engine *engine) {
    return nf_domain_balance(&engine->domain);
}

void nf_engine_sum_pairs(nf_engine *engine, nf_pair_visitor visitor, nf_row_sums sums) {
    if (visitor.visit && engine->domain.atoms.spin) /* their pairs join the centres */
        (void)nf_engine_fetch_ghosts(engine);
    engine->sums = nf_forces_observe(&engine->forces, visitor, sums);
    engine->observed = true;
}

void nf_engine_visit_pairs(nf_engine *engine, nf_pair_visitor visitor) {
    nf_engine_sum_pairs(engine, visitor, (nf_row_sums){0});
}

static void show_atoms(void *context, nf_block *block, int part, nf_scratch *scratch) {
    (void)scratch;
    const nf_atom_visitor *visitor = context;
    visitor->visit(visitor->context, part, block->first, block->first + block->count);
}

void nf_engine_sum_atoms(nf_engine *engine, nf_atom_visitor visitor, nf_row_sums sums) {
    nf_domain_sum_parts(&engine->domain, visitor.parts, show_atoms, &visitor, sums);
}

void nf_engine_totals(nf_engine *engine, nf_totals *totals) {
    if (!engine->observed)
        nf_engine_visit_pairs(engine, (nf_pair_visitor){0});
    *totals = (nf_totals){.potential_energy = engine->sums.energy + engine->frozen.energy,
                          .virial = engine->sums.virial + engine->frozen.virial,
                          .fluid_virial = engine->sums.fluid_virial,
                          .coulomb_energy = engine->sums.coulomb_energy,
                          .bonded_energy = engine->sums.bonded_energy};
    memcpy(totals->mesh_virial, engine->sums.mesh_virial, sizeof totals->mesh_virial);
    nf_engine_total_motion(engine, totals);
}

/* Each particle's half of the virials of its pairs, in whole quanta, so that their order does not
 * matter. A first look finds the largest of them. */
typedef struct virial_sums {
    double largest, per_quantum;
    int64_t (*quanta)[6];
} virial_sums;

static void add_virials(void *context, const nf_pair_batch *batch) {
    virial_sums *sums = context;
    for (size_t p = 0; p < batch->count; p++) {
        const double x = batch->dx[p];
        const double y = batch->dy[p];
        const double z = batch->dz[p];
        const double products[6] = {x * x, y * y, z * z, x * y, x * z, y * z};
        const double half = batch->force_over_r[p] / 2;
        sums->largest = fmax(sums->largest, fabs(half) * NF_VEC_SUM(products));
        for (int c = 0; sums->quanta && c < 6; c++) {
            const int64_t quanta = llrint(half * products[c] * sums->per_quantum);
            sums->quanta[batch->i[p]][c] += quanta;
            sums->quanta[batch->j[p]][c] += quanta;
        }
    }
}

/* What the pieces of a snapshot are taken from. */
typedef struct viewing {
    nf_arena arena;
    nf_engine *engine;
    nf_engine *exact; /* has all the forces */
    virial_sums virials;
} viewing;

static nf_status find_virials(viewing *view, nf_error *err) {
    enum { BITS = 48 };
    nf_domain *domain = &view->exact->domain;
    virial_sums *sums = &view->virials;
    const nf_pair_visitor visitor = {.visit = add_virials, .context = sums, .parts = 1};
    const size_t known = nf_domain_fetch_guests(domain);
    nf_engine_visit_pairs(view->exact, visitor);
    nf_ranks_max(domain->ranks, &sums->largest, 1);
    sums->per_quantum = ldexp(1, BITS - ilogb(fmax(sums->largest, 1e-200)));
    NF_ALLOC(&view->arena, sums->quanta, known, err);
    nf_engine_visit_pairs(view->exact, visitor);
    nf_domain_return_tallies(domain, (int64_t *)sums->quanta, 6);
    return NF_OK;
}

/* Some consecutive atoms. */
typedef struct window {
    const nf_snapshot *arrays;
    size_t first, count;
} window;

static bool reaches(const nf_domain *domain, size_t i, window piece) {
    const size_t id = domain->atoms.id[i];
    return id < piece.first + piece.count &&
           id + nf_particle_atoms(domain->system, id) > piece.first;
}

/* Puts the vectors of a particle's atoms into an array of the piece, as far as they belong there.
 */
static void place(const nf_domain *domain, size_t i, window piece, double (*vectors)[3],
                  double (*array)[3]) {
    const size_t id = domain->atoms.id[i];
    const size_t count = nf_particle_atoms(domain->system, id);
    for (size_t s = 0; array && s < count; s++)
        if (id + s - piece.first < piece.count)
            memcpy(array[id + s - piece.first], vectors[s], sizeof *array);
}

static void copy_motion(const nf_domain *domain, window piece) {
    const nf_snapshot *to = piece.arrays;
    double found[3][NF_MAX_RIGID_SITES][3];
    const nf_snapshot one = {.position = found[0], .unwrapped = found[1], .velocity = found[2]};
    for (size_t i = 0; i < domain->atoms.count; i++) {
        if (!reaches(domain, i, piece))
            continue;
        nf_particle_motion(domain, i, &one, 0);
        place(domain, i, piece, one.position, to->position);
        place(domain, i, piece, one.unwrapped, to->unwrapped);
        place(domain, i, piece, one.velocity, to->velocity);
    }
}

static void copy_forces(const nf_domain *domain, window piece) {
    double found[NF_MAX_RIGID_SITES][3];
    for (const nf_block *block = domain->blocks; block < domain->blocks + domain->block_count;
         block++)
        NF_EACH_SPAN (span, block)
            for (size_t k = 0; k < span->count; k++) {
                if (!reaches(domain, span->first + k, piece))
                    continue;
                nf_particle_forces(domain, block, span, k, found);
                place(domain, span->first + k, piece, found, piece.arrays->force);
            }
}

static void copy_virials(const nf_atoms *atoms, const virial_sums *sums, window piece) {
    for (size_t i = 0; i < atoms->count; i++)
        for (int c = 0; atoms->id[i] - piece.first < piece.count && c < 6; c++)
            piece.arrays->virial[atoms->id[i] - piece.first][c] =
                (double)sums->quanta[i][c] / sums->per_quantum;
}

static void fill_piece(const viewing *view, window piece) {
    const nf_snapshot *to = piece.arrays;
    const nf_ranks *ranks = view->engine->domain.ranks;
    const struct {
        void *data;
        size_t size;
    } arrays[] = {{to->position, sizeof *to->position},
                  {to->unwrapped, sizeof *to->unwrapped},
                  {to->velocity, sizeof *to->velocity},
                  {to->force, sizeof *to->force},
                  {to->virial, sizeof *to->virial}};
    for (size_t k = 0; k < NF_COUNT(arrays); k++)
        if (arrays[k].data)
            memset(arrays[k].data, 0, piece.count * arrays[k].size);
    if (to->position || to->unwrapped || to->velocity)
        copy_motion(&view->engine->domain, piece);
    if (to->force)
        copy_forces(&view->exact->domain, piece);
    if (to->virial)
        copy_virials(&view->exact->domain.atoms, &view->virials, piece);
    for (size_t k = 0; k < NF_COUNT(arrays); k++)
        if (arrays[k].data)
            nf_ranks_merge(ranks, arrays[k].data, piece.count * arrays[k].size);
}

/* Frozen walls lack their inner pairs, so a second engine works out all of them. */
static nf_status make_exact_engine(viewing *view, nf_error *err) {
    nf_system *now = NULL;
    NF_ALLOC(&view->arena, now, 1, err);
    *now = *view->engine->system;
    now->control_count = 0;
    now->anchor = NULL;
    for (int b = 0; b < now->body_count; b++)
        now->bodies[b].motion = NF_MOTION_FREE;
    NF_ALLOC(&view->arena, now->position, now->atom_count, err);
    NF_ALLOC(&view->arena, now->velocity, now->atom_count, err);
    fill_piece(view, (window){&(nf_snapshot){.position = now->position}, 0, now->atom_count});
    const nf_engine_options options = {1, nf_engine_kernel(view->engine)};
    return nf_engine_create_with(now, options, NULL, NULL, &view->exact, err);
}

static nf_status open_view(viewing *view, nf_snapshot *wanted, nf_error *err) {
    nf_domain_release_spare(&view->engine->domain);
    if (view->engine->frozen.any && (wanted->force || wanted->virial))
        NF_TRY(make_exact_engine(view, err));
    if (wanted->virial)
        NF_TRY(find_virials(view, err));
    if (!wanted->force)
        return NF_OK;
    if (!view->exact->observed)
        nf_engine_visit_pairs(view->exact, (nf_pair_visitor){0});
    wanted->potential_energy = view->exact->sums.energy;
    wanted->total_virial = view->exact->sums.virial;
    return NF_OK;
}

static nf_status stream(nf_engine *engine, nf_snapshot *arrays, size_t length, nf_piece_taker take,
                        void *context, nf_error *err) {
    const size_t total = engine->system->atom_count;
    viewing view = {.engine = engine, .exact = engine};
    nf_status status = open_view(&view, arrays, err);
    for (size_t first = 0; status == NF_OK && first < total; first += length) {
        const size_t count = total - first < length ? total - first : length;
        fill_piece(&view, (window){arrays, first, count});
        if (take)
            status = nf_ranks_agree(engine->domain.ranks, take(context, first, count, err), err);
    }
    if (view.exact != engine)
        nf_engine_destroy(view.exact);
    nf_arena_free(&view.arena);
    return status;
}

nf_status nf_engine_snapshot(nf_engine *engine, nf_snapshot *snapshot, nf_error *err) {
    return stream(engine, snapshot, engine->system->atom_count, NULL, NULL, err);
}

/* Half of a rank's share, and a multiple of 8 for the checkpoint's words. */
size_t nf_engine_piece(const nf_engine *engine) {
    const size_t count = engine->system->atom_count;
    const nf_ranks *ranks = engine->domain.ranks;
    return ranks ? (nf_ranks_share(ranks, count, 1) / 16 + 1) * 8 : count;
}

nf_status nf_engine_stream(nf_engine *engine, nf_snapshot *piece, nf_piece_taker take,
                           void *context, nf_error *err) {
    return stream(engine, piece, nf_engine_piece(engine), take, context, err);
}
