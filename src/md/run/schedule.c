/* When a run settles, looks at its atoms and ends. Nothing before the last step depends on where
 * the last step is, which lets a finished run be lengthened. */
#include "md/run/run.h"

static int64_t settle_end(const nf_md *md) {
    return md->settle_end == NF_STILL_SETTLING ? md->setup.schedule.settle : md->settle_end;
}

int64_t nf_run_last_step(const nf_md *md) {
    return md->precise ? md->step : settle_end(md) + md->setup.schedule.sample;
}

nf_md_progress nf_md_get_progress(const nf_md *md) {
    return (nf_md_progress){.step = md->step,
                            .steps = nf_run_last_step(md),
                            .settling = md->step < settle_end(md),
                            .finished = md->finished};
}

int64_t nf_run_next_event(const nf_md *md) {
    const nf_schedule *schedule = &md->setup.schedule;
    const int64_t periods[] = {schedule->sample_every, schedule->thermo_every,
                               schedule->trajectory_every, NF_ENERGY_CHECK_STEPS,
                               md->setup.system.channel ? NF_WALL_CHECK_STEPS : 0};
    int64_t next = md->step < settle_end(md) ? settle_end(md) : nf_run_last_step(md);
    for (size_t k = 0; k < NF_COUNT(periods); k++) {
        const int64_t multiple = periods[k] > 0 ? (md->step / periods[k] + 1) * periods[k] : next;
        next = multiple < next ? multiple : next;
    }
    return next;
}

nf_status nf_run_update_schedule(nf_md *md, nf_error *err) {
    const bool sampled = md->step > 0 && md->step % md->setup.schedule.sample_every == 0;
    if (md->settle_end == NF_STILL_SETTLING) {
        bool steady = false;
        if (sampled)
            NF_TRY(nf_sampler_steady(md->sampler, &steady, err));
        md->steady = steady;
        if (steady || md->step >= md->setup.schedule.settle)
            md->settle_end = md->step;
    } else if (sampled && md->step > md->settle_end && md->settings->run.until > 0) {
        NF_TRY(nf_sampler_precise(md->sampler, md->settings->run.until, &md->precise, err));
    }
    return NF_OK;
}

void nf_run_report_schedule(const nf_md *md, nf_result *result) {
    const nf_system *system = &md->setup.system;
    const nf_run_settings *run = &md->settings->run;
    const int64_t settled = md->step < settle_end(md) ? md->step : settle_end(md);
    nf_result_integer(result, "steps", md->step);
    nf_result_integer(result, "settle_steps", settled);
    nf_result_integer(result, "sample_steps", md->step - settled);
    nf_result_quantity(result, system->units, "time", "ps", (double)md->step * system->timestep);
    if (run->settle_auto && md->settle_end != NF_STILL_SETTLING && !md->steady)
        nf_result_warn(result,
                       "settle=\"auto\" reached its limit of %s before the flow was steady, and "
                       "sampling began there; raise settle-limit",
                       nf_units_show(system->units, (double)settled * system->timestep, "ps").text);
    if (run->until > 0 && md->finished && !md->precise)
        nf_result_warn(result,
                       "the run reached its limit before the errors fell to until=\"%s%%\"; raise "
                       "`sample` and run again with --resume",
                       nf_units_show(NF_UNITS_REDUCED, 100 * run->until, "").text);
}
