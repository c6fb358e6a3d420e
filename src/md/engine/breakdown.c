/* Finds the atom behind a blow-up. */
#include <math.h>
#include <stdatomic.h>

#include "md/engine/state.h"

/* In a sound run no atom covers a tenth of its own size in a step. One that covers half can pass
 * through another. */
static const double MAX_SIZES_PER_STEP = 0.5;

static nf_status blow_up(const nf_engine *engine, size_t i, const char *symptom, nf_error *err) {
    const nf_system *system = engine->system;
    const nf_atoms *atoms = &engine->domain.atoms;
    const char *species = system->species[atoms->species[i]].name;
    if (engine->step == 0)
        return NF_FAIL(err, NF_ERROR_INPUT,
                       "atom %zu (%s) %s at the start; it may lie on top of another atom",
                       (size_t)atoms->id[i] + 1, species, symptom);
    return NF_FAIL(err, NF_ERROR_BREAKDOWN,
                   "the run blew up at step %lld: atom %zu (%s) %s. The timestep of %s is likely "
                   "too long; shorten it, or look for atoms that overlap at the start",
                   (long long)engine->step, (size_t)atoms->id[i] + 1, species, symptom,
                   nf_units_show(system->units, system->timestep, "fs").text);
}

typedef struct speed_check {
    const nf_atoms *atoms;
    nf_range flow;
    double limit;
    atomic_bool failed;
} speed_check;

/* The first of the atoms from `i` on that is too fast, or `end`. */
static size_t find_too_fast(const speed_check *check, size_t i, size_t end) {
    for (; i < end; i++) {
        nf_vec v = check->atoms->velocity[i];
        if (check->flow.shear_rate != 0)
            v[0] -= nf_range_flow(&check->flow, check->atoms->position[i][1]);
        const nf_vec square = v * v;
        if (!(NF_VEC_SUM(square) <= check->limit))
            break;
    }
    return i;
}

static void check_block(void *context, nf_block *block, int task, nf_scratch *scratch) {
    (void)task;
    (void)scratch;
    speed_check *check = context;
    const size_t end = block->first + block->count;
    if (find_too_fast(check, block->first, end) < end)
        atomic_store(&check->failed, true);
}

static nf_status blame_speed(const nf_engine *engine, const speed_check *check, nf_error *err) {
    const size_t i = find_too_fast(check, 0, engine->domain.atoms.count);
    if (i == engine->domain.atoms.count)
        return NF_OK;
    const nf_vec square = check->atoms->velocity[i] * check->atoms->velocity[i];
    return blow_up(engine, i,
                   isfinite(NF_VEC_SUM(square)) ? "moves over half its own size in one step"
                                                : "has a velocity that is not a finite number",
                   err);
}

nf_status nf_engine_check_motion(nf_engine *engine, nf_error *err) {
    nf_domain *domain = &engine->domain;
    const nf_skin *skin = &domain->skin;
    const double size = isfinite(skin->atom_size) ? skin->atom_size : 1e3 * skin->cutoff;
    speed_check check = {&domain->atoms, nf_range_everywhere(&domain->box),
                         pow(MAX_SIZES_PER_STEP * size / engine->system->timestep, 2), false};
    nf_domain_each_block(domain, check_block, &check);
    if (!nf_ranks_any(domain->ranks, atomic_load(&check.failed)))
        return NF_OK;
    return nf_ranks_agree(domain->ranks, blame_speed(engine, &check, err), err);
}

static nf_status blame_particle(const nf_engine *engine, nf_error *err) {
    const nf_domain *domain = &engine->domain;
    for (size_t b = 0; b < domain->block_count; b++) {
        NF_EACH_SPAN (span, &domain->blocks[b]) {
            for (size_t k = 0; k < span->count; k++) {
                double force[3];
                nf_domain_force(domain, &domain->blocks[b], span, k, force);
                if (!isfinite(NF_VEC_SUM(force)))
                    return blow_up(engine, span->first + k,
                                   "feels a force that is not a finite number", err);
            }
        }
    }
    return NF_OK;
}

nf_status nf_engine_blame_force(const nf_engine *engine, nf_error *err) {
    const nf_ranks *ranks = engine->domain.ranks;
    nf_error cause;
    if (nf_ranks_agree(ranks, nf_forces_blame(&engine->forces, &cause), &cause) != NF_OK)
        return NF_FAIL(err, engine->step == 0 ? NF_ERROR_INPUT : NF_ERROR_BREAKDOWN,
                       "step %lld: %s", (long long)engine->step, cause.message);
    NF_TRY(nf_ranks_agree(ranks, blame_particle(engine, err), err));
    return NF_FAIL(err, NF_ERROR_BREAKDOWN,
                   "the run blew up at step %lld: the sum of the forces is not a finite number; "
                   "shorten the timestep, or look for atoms that overlap at the start",
                   (long long)engine->step);
}
