/* The time step. */
#include <omp.h>

#include "md/control/barostat.h"
#include "md/engine/state.h"
#include "md/force/bonded/bonded.h"
#include "md/force/shear_virial.h"

static void pack_drifted(const nf_engine *engine, nf_block *block, bool finite,
                         nf_scratch *scratch) {
    if (!finite)
        scratch->strayed = true; /* and so the velocities are checked */
    nf_domain_pack(&engine->domain, block, scratch);
}

/* The last step's controls are applied here, so that they need no pass of their own. */
static void drift_block(void *context, nf_block *block, int task, nf_scratch *scratch) {
    const nf_engine *engine = context;
    const nf_velocity_map *maps = nf_controls_leave_to_drift(&engine->controls, block);
    const bool finite = nf_mover_drift(&engine->mover, block, task, engine->step, maps);
    pack_drifted(engine, block, finite, scratch);
}

static void survey_block(void *context, nf_block *block, int task, nf_scratch *scratch) {
    (void)scratch;
    const nf_engine *engine = context;
    nf_controls_apply(&engine->controls, block);
    nf_mover_survey(&engine->mover, block, task);
}

/* What the forces on a block do to the things that have no atoms: walls and the box. */
static void add_reactions(const nf_engine *engine, const nf_block *block, int task) {
    nf_motion_sums *sums = nf_mover_row(&engine->mover, task);
    for (int upper = 0; engine->smooth_walls && upper < 2; upper++)
        sums->bodies[NF_BODY_LOWER_WALL + upper].force[1] -=
            nf_smooth_walls_force(engine->smooth_walls, block, upper);
    if (engine->shear_virial)
        sums->shear_virial += nf_shear_virial(engine->shear_virial, block);
    if (engine->shear_virial && engine->bonded)
        sums->shear_virial += nf_bonded_shear_virial(engine->bonded, block);
}

static void pack_block(void *context, nf_block *block, int task, nf_scratch *scratch) {
    (void)task;
    nf_domain_pack(context, block, scratch);
}

static void kick_block(void *context, nf_block *block, int task, nf_scratch *scratch) {
    const nf_engine *engine = context;
    nf_velocity_sums kicked[NF_MAX_KINDS];
    nf_mover_kick(&engine->mover, block, task, engine->step, engine->controls.summed_by_kick,
                  kicked);
    add_reactions(engine, block, task);
    nf_controls_measure(&engine->controls, 0, engine->step, block, task, scratch, kicked);
}

/* With no control to decide between them, a kick and the next drift share one pass over memory. */
static void kick_and_drift_block(void *context, nf_block *block, int task, nf_scratch *scratch) {
    const nf_engine *engine = context;
    const bool finite = nf_mover_leap(&engine->mover, block, task, engine->step);
    add_reactions(engine, block, task);
    pack_drifted(engine, block, finite, scratch);
}

static void collect_block(void *context, nf_block *block, int task, nf_scratch *scratch) {
    (void)scratch;
    const nf_engine *engine = context;
    nf_mover_collect(&engine->mover, block, task);
    add_reactions(engine, block, task);
}

static void control_block(void *context, nf_block *block, int task, nf_scratch *scratch) {
    const nf_engine *engine = context;
    nf_controls_apply(&engine->controls, block);
    nf_controls_measure(&engine->controls, engine->controls.decided + 1, engine->step, block, task,
                        scratch, NULL);
}

static nf_status renew_lists(nf_engine *engine, nf_error *err) {
    NF_TRY(nf_engine_check_motion(engine, err));
    nf_domain_adapt_skin(&engine->domain, engine->step - engine->listed_step,
                         nf_forces_list_cost(&engine->forces));
    engine->listed_step = engine->step;
    engine->times.list_count++;
    nf_domain_carry_tasks(&engine->domain, engine->mover.sums);
    return nf_forces_list(&engine->forces, err);
}

static nf_status total_forces(nf_engine *engine, nf_error *err) {
    return nf_mover_total_forces(&engine->mover) ? NF_OK : nf_engine_blame_force(engine, err);
}

/* The first wave was measured with the kick. The last is applied with the next drift. */
static nf_status decide_controls(nf_engine *engine, nf_error *err) {
    for (int wave = 0; wave < engine->controls.wave_count; wave++) {
        if (wave > 0) {
            nf_domain_each_block(&engine->domain, control_block, engine);
            nf_domain_add_tasks(&engine->domain, engine->mover.sums);
        }
        NF_TRY(nf_controls_decide(&engine->controls, wave, engine->step, &engine->budget, err));
    }
    return NF_OK;
}

static void finish_controls(nf_engine *engine) {
    if (engine->controls.decided != NF_NO_WAVE)
        nf_domain_each_block(&engine->domain, control_block, engine);
    engine->controls.decided = NF_NO_WAVE;
}

static void begin_step(nf_engine *engine) {
    engine->step++;
    if (engine->mover.floating_anchors) {
        nf_domain_each_block(&engine->domain, survey_block, engine);
        engine->controls.decided = NF_NO_WAVE;
        nf_domain_add_tasks(&engine->domain, engine->mover.sums);
    }
    const nf_system *system = engine->system;
    if (system->box.shear_rate != 0)
        nf_domain_deform(&engine->domain, 1,
                         system->box.shear_rate * system->timestep * (double)engine->step);
    nf_mover_begin_step(&engine->mover, engine->step, &engine->budget);
}

static void lap(double *phase, double *clock) {
    const double now = omp_get_wtime();
    *phase += now - *clock;
    *clock = now;
}

/* `drifted`: the last step has made this one's drift. `drift_on`: this one makes the next's. */
static nf_status take_step(nf_engine *engine, bool drifted, bool drift_on, double *clock,
                           nf_error *err) {
    begin_step(engine);
    if (!drifted)
        nf_domain_each_block(&engine->domain, drift_block, engine);
    engine->controls.decided = NF_NO_WAVE;
    if (!engine->mover.plain)
        nf_controls_follow(&engine->controls);
    lap(&engine->times.move, clock);
    if (nf_domain_expired(&engine->domain)) {
        NF_TRY(renew_lists(engine, err));
        lap(&engine->times.lists, clock);
    }
    nf_forces_compute(&engine->forces);
    lap(&engine->times.forces, clock);
    nf_domain_each_block(&engine->domain, drift_on ? kick_and_drift_block : kick_block, engine);
    NF_TRY(total_forces(engine, err));
    nf_mover_end_step(&engine->mover, engine->step, &engine->budget);
    NF_TRY(decide_controls(engine, err));
    if (engine->system->barostat.wanted &&
        engine->step % nf_barostat_interval(engine->system) == 0) {
        finish_controls(engine);
        NF_TRY(nf_engine_scale_box(engine, err));
    }
    lap(drift_on ? &engine->times.move : &engine->times.control, clock);
    return NF_OK;
}

nf_status nf_engine_advance(nf_engine *engine, int64_t steps, nf_error *err) {
    double clock = omp_get_wtime();
    const bool fused = engine->controls.wave_count == 0 && engine->mover.plain;
    for (int64_t s = 0; s < steps; s++) {
        engine->observed = false;
        NF_TRY(take_step(engine, fused && s > 0, fused && s + 1 < steps, &clock, err));
    }
    finish_controls(engine);
    return NF_OK;
}

nf_status nf_engine_refresh(nf_engine *engine, bool relist, nf_error *err) {
    engine->observed = false;
    if (!relist)
        nf_domain_each_block(&engine->domain, pack_block, &engine->domain);
    if (relist || nf_domain_expired(&engine->domain))
        NF_TRY(nf_forces_list(&engine->forces, err));
    nf_forces_compute(&engine->forces);
    nf_domain_each_block(&engine->domain, collect_block, engine);
    return total_forces(engine, err);
}
