/* The stepping loop: runs the engine from one event of the schedule to the next. */
#include <math.h>
#include <omp.h>

#include "md/run/run.h"

/* How long the loop runs between two looks at the watcher and the checkpoint's clock. */
static const double slice_seconds = 0.03;
/* Steps in a row share passes over memory, so a large system may take this many slices for some. */
static const double longest_slices = 30;
enum { LEAST_STRIDE = 24 };

typedef struct loop {
    nf_md *md;
    int64_t steps;
    nf_md_watcher watch;
    void *context;
    nf_error *err;
    double watched_at, saved_at;
    int64_t stride; /* the steps that fit into a slice */
} loop;

static bool due(const nf_md *md, int64_t period) {
    return period > 0 && md->step % period == 0;
}

static nf_status check_energy(nf_md *md, bool write_row, nf_error *err) {
    nf_conserved sums;
    nf_conserved_take(&md->setup.system, md->engine, &sums);
    if (write_row)
        NF_TRY(nf_run_agree(md, nf_thermo_write(&md->thermo, &sums, err), err));
    return nf_guard_check_energy(&md->guard, &md->setup.system, md->engine, &sums, err);
}

static nf_status take_sample(nf_md *md, nf_error *err) {
    const bool settling = md->settle_end == NF_STILL_SETTLING || md->step <= md->settle_end;
    if (md->transport && !settling)
        NF_TRY(nf_transport_gauge_take(md->transport, md->engine, err));
    nf_sampler_take(md->sampler, settling);
    return md->setup.beam ? nf_beam_gauge_take(&md->gauge, md->engine, err) : NF_OK;
}

/* All that happens between two steps. */
static nf_status look(nf_md *md, nf_error *err) {
    const nf_schedule *schedule = &md->setup.schedule;
    const bool sample = md->step > 0 && due(md, schedule->sample_every);
    const bool row = due(md, schedule->thermo_every);
    if (sample || due(md, NF_WALL_CHECK_STEPS))
        NF_TRY(nf_guard_check_walls(&md->setup.system, md->engine, err));
    if (sample)
        NF_TRY(take_sample(md, err));
    if (row || due(md, NF_ENERGY_CHECK_STEPS))
        NF_TRY(check_energy(md, row, err));
    if (due(md, schedule->trajectory_every))
        NF_TRY(nf_run_write_frame(md, err));
    return nf_run_update_schedule(md, err);
}

/* A checkpoint at step 0 finds a full disk before any time is spent. */
static nf_status begin(nf_md *md, nf_error *err) {
    md->begun = true;
    NF_TRY(nf_run_agree(md, nf_stream_trim(&md->thermo.stream, err), err));
    NF_TRY(nf_run_agree(md, nf_stream_trim(&md->trajectory, err), err));
    if (md->restored)
        return NF_OK;
    NF_TRY(look(md, err));
    return nf_run_save(md, err);
}

/* A longer run might not look at this step, so the last check and row leave no trace in the
 * checkpoint. */
static nf_status finish(nf_md *md, nf_error *err) {
    NF_TRY(nf_guard_check_walls(&md->setup.system, md->engine, err));
    nf_conserved sums;
    nf_guard guard = md->guard;
    nf_conserved_take(&md->setup.system, md->engine, &sums);
    NF_TRY(nf_guard_check_energy(&guard, &md->setup.system, md->engine, &sums, err));
    NF_TRY(nf_run_save(md, err));
    md->guard = guard;
    if (!due(md, md->setup.schedule.thermo_every))
        NF_TRY(nf_run_agree(md, nf_thermo_write(&md->thermo, &sums, err), err));
    NF_TRY(nf_run_write_final(md, err));
    md->finished = true;
    return NF_OK;
}

/* Takes steps up to the next event, but no more than `most` or than fit into a slice. */
static nf_status take_steps(loop *run, int64_t most) {
    nf_md *md = run->md;
    int64_t steps = nf_run_next_event(md) - md->step;
    steps = steps < most ? steps : most;
    steps = steps < run->stride ? steps : run->stride;
    const double start = omp_get_wtime();
    const nf_status status = nf_engine_advance(md->engine, steps, run->err);
    md->step = status == NF_OK ? md->step + steps : nf_engine_frame(md->engine).step;
    NF_TRY(status);
    const double fitting = slice_seconds * (double)steps / fmax(omp_get_wtime() - start, 1e-9);
    const double least = fmin(fitting * longest_slices, LEAST_STRIDE);
    run->stride = 1 + (int64_t)fmin(fmax(fitting, least), NF_ENERGY_CHECK_STEPS);
    return look(md, run->err);
}

/* What goes by the wall clock, and so must leave no trace in the results. Each rank has its
 * own clock and signals, and all follow the one that is most pressed. */
static nf_status keep_time(loop *run) {
    nf_md *md = run->md;
    const double time = omp_get_wtime();
    bool go_on = true;
    if (run->watch && time - run->watched_at >= slice_seconds) {
        run->watched_at = time;
        go_on = run->watch(run->context, nf_md_get_progress(md));
    }
    double wishes[] = {!go_on, time - run->saved_at, -(double)run->stride};
    nf_ranks_max(md->options.ranks, wishes, NF_COUNT(wishes));
    go_on = wishes[0] == 0;
    run->stride = (int64_t)-wishes[2];
    if (!go_on || wishes[1] >= md->settings->run.checkpoint_every) {
        /* If an atom has just escaped, the last good checkpoint is the one to keep. */
        if (nf_guard_check_walls(&md->setup.system, md->engine, NULL) == NF_OK)
            NF_TRY(nf_run_save(md, run->err));
        run->saved_at = omp_get_wtime();
    }
    if (go_on)
        return NF_OK;
    nf_error_set(run->err, NF_STOPPED, "stopped at step %lld of %lld", (long long)md->step,
                 (long long)nf_run_last_step(md));
    if (md->has_folder)
        nf_error_set(run->err, NF_STOPPED,
                     "%s, with a checkpoint in %s; the same command with --resume goes on",
                     run->err->message, md->checkpoint.folder);
    return NF_STOPPED;
}

static nf_status step_until_done(loop *run) {
    nf_md *md = run->md;
    const int64_t first = md->step;
    while (md->step - first < run->steps && md->step < nf_run_last_step(md)) {
        NF_TRY(take_steps(run, run->steps - (md->step - first)));
        if (md->step < nf_run_last_step(md))
            NF_TRY(keep_time(run));
    }
    return NF_OK;
}

static void add_traffic(nf_md *md, nf_traffic before) {
    const nf_traffic now = nf_ranks_traffic(md->options.ranks);
    md->traffic.messages += now.messages - before.messages;
    md->traffic.bytes += now.bytes - before.bytes;
    md->traffic.collectives += now.collectives - before.collectives;
    md->traffic.collective_bytes += now.collective_bytes - before.collective_bytes;
}

static nf_status work(void *context) {
    loop *run = context;
    nf_md *md = run->md;
    if (!md->begun)
        NF_TRY(begin(md, run->err));
    const double start = omp_get_wtime();
    run->saved_at = start - md->unsaved_seconds;
    const nf_traffic before = nf_ranks_traffic(md->options.ranks);
    const nf_status status = step_until_done(run);
    add_traffic(md, before);
    const double end = omp_get_wtime();
    md->seconds += end - start;
    md->unsaved_seconds = end - run->saved_at;
    NF_TRY(status);
    if (md->step < nf_run_last_step(md))
        return NF_OK;
    NF_TRY(finish(md, run->err));
    if (run->watch)
        (void)run->watch(run->context, nf_md_get_progress(md));
    return NF_OK;
}

nf_status nf_run_loop(nf_md *md, int64_t steps, nf_md_watcher watch, void *context, nf_error *err) {
    loop run = {md, steps, watch, context, err, .watched_at = -INFINITY, .stride = 1};
    const nf_status status =
        nf_ranks_conclude(md->options.ranks, nf_engine_with_threads(md->engine, work, &run));
    if (status == NF_ERROR_BREAKDOWN && md->options.folder)
        (void)nf_run_write_samples(md, NULL);
    return status;
}
