/* A scan from its folder to its tables: what may be replaced, and what is left to do. */
#include <math.h>
#include <omp.h>
#include <string.h>

#include "scan/point.h"
#include "scan/scan.h"
#include "scan/site.h"
#include "scan/tables.h"

static size_t first_run(const nf_scan *scan) {
    return scan->shards > 0 ? scan->shard - 1 : 0;
}

static size_t stride(const nf_scan *scan) {
    return scan->shards > 0 ? scan->shards : 1;
}

/* A mistake that spoils every point, such as a missing unit, must cost no earlier results. */
static nf_status require_valid_point(const nf_scan *scan, nf_error *err) {
    const nf_plan *plan = &scan->plan;
    nf_error first = {0};
    for (size_t run = 0; run < nf_plan_runs(plan); run += plan->replicas)
        if (nf_point_check(plan, scan->source, run, false, run == 0 ? &first : NULL) == NF_OK)
            return NF_OK;
    return NF_FAIL(err, first.status, "%s\nNo point of the scan is valid.", first.message);
}

/* The first of the runs start, start + step, ... that has results, or the number of runs. */
static size_t find_started(const nf_plan *plan, size_t start, size_t step) {
    for (size_t run = start; run < nf_plan_runs(plan); run += step) {
        const nf_path folder = nf_path_join(plan->folder, nf_plan_run_name(plan, run).text);
        if (nf_file_exists(nf_path_join(folder.text, "summary.json").text) ||
            nf_file_exists(nf_path_join(folder.text, "checkpoint").text))
            return run;
    }
    return nf_plan_runs(plan);
}

/* One run stands for all in the check of the physics, which lets a longer run through. */
static nf_status check_resume(const nf_scan *scan, const nf_plan *stored, nf_error *err) {
    const nf_plan *plan = &scan->plan;
    nf_error cause = {0};
    if (nf_plan_match_grid(plan, stored, &cause) == NF_OK && plan->replicas < stored->replicas)
        nf_error_set(&cause, NF_ERROR_INPUT, "it has %zu replicas, not %zu", stored->replicas,
                     plan->replicas);
    if (cause.status != NF_OK)
        return NF_FAIL(err, NF_ERROR_INPUT,
                       "cannot resume %s: %s; start afresh with --force or in another folder",
                       plan->folder, cause.message);
    size_t run = find_started(plan, first_run(scan), stride(scan));
    if (run == nf_plan_runs(plan) && strcmp(plan->fingerprint, stored->fingerprint) != 0)
        run = find_started(plan, 0, 1);
    return run < nf_plan_runs(plan) ? nf_point_check(plan, scan->source, run, true, err) : NF_OK;
}

static bool is_same_scan(const nf_plan *plan, const nf_plan *stored) {
    return nf_plan_match_grid(plan, stored, NULL) == NF_OK && plan->replicas == stored->replicas &&
           strcmp(plan->fingerprint, stored->fingerprint) == 0;
}

static nf_status refuse_folder(const nf_site *site, nf_error *err) {
    return NF_FAIL(err, NF_ERROR_INPUT,
                   "%s already holds results; %sreplace them with --force, or choose another "
                   "folder with -o",
                   site->path, nf_plan_exists(site->path) ? "go on with --resume, " : "");
}

/* A shard that joins its own scan minds only its own runs. */
static nf_status join(const nf_scan *scan, const nf_site *site, bool force, nf_error *err) {
    const nf_plan *plan = &scan->plan;
    if (!force && find_started(plan, first_run(scan), stride(scan)) < nf_plan_runs(plan))
        return refuse_folder(site, err);
    for (size_t run = first_run(scan); force && run < nf_plan_runs(plan); run += stride(scan))
        NF_TRY(nf_site_clear_run(site, nf_plan_run_name(plan, run).text, err));
    return NF_OK;
}

static nf_status make_room(nf_scan *scan, const nf_site *site, nf_folder_mode mode, nf_error *err) {
    nf_plan stored;
    const nf_status reading = nf_plan_read(site->path, &scan->arena, &stored, err);
    if (mode == NF_FOLDER_RESUME && nf_plan_exists(site->path))
        return reading == NF_OK ? check_resume(scan, &stored, err) : reading;
    if (reading == NF_OK && scan->shards > 0 && is_same_scan(&scan->plan, &stored))
        return join(scan, site, mode == NF_FOLDER_FORCE, err);
    if (mode != NF_FOLDER_FORCE && nf_site_holds_results(site))
        return refuse_folder(site, err);
    return nf_site_make_way(site, err);
}

static nf_status settle_in(nf_scan *scan, nf_site *site, nf_folder_mode mode, nf_error *err) {
    nf_status status = nf_site_begin_turn(site, err);
    if (status == NF_OK)
        status = make_room(scan, site, mode, err);
    if (status == NF_OK) {
        status = nf_site_store_plan(site, &scan->plan, err);
        if (status != NF_OK)
            nf_site_give_up(site, err);
    }
    nf_site_end_turn(site);
    return status;
}

/* A breakdown would only happen again. Other failures may have been cured since. */
static nf_status fill_queue(nf_scan *scan, nf_queue *queue, nf_error *err) {
    NF_ALLOC(&scan->arena, queue->runs, nf_plan_runs(&scan->plan), err);
    for (size_t run = first_run(scan); run < nf_plan_runs(&scan->plan); run += stride(scan)) {
        const nf_status status = nf_plan_outcome(&scan->plan, run).status;
        if (status != NF_OK && status != NF_ERROR_BREAKDOWN)
            queue->runs[queue->count++] = run;
    }
    return NF_OK;
}

typedef struct interim {
    const nf_plan *plan;
    nf_site *site;
    double due;
} interim;

/* Keeps the tables fit for a look while the scan goes on, in at most a twentieth of the time. A
 * fault here will show again when the last tables are written. */
static void write_interim_tables(void *owner) {
    interim *tables = owner;
    const double start = omp_get_wtime();
    if (start < tables->due)
        return;
    nf_result *result = NULL;
    if (nf_site_begin_turn(tables->site, NULL) == NF_OK)
        nf_tables_write(tables->plan, &result, NULL);
    nf_site_end_turn(tables->site);
    nf_result_destroy(result);
    tables->due = start + fmax(10, 20 * (omp_get_wtime() - start));
}

static nf_status conclude(nf_scan *scan, const nf_site *site, const nf_error *fault,
                          nf_error *err) {
    const bool last = !nf_site_has_others(site);
    nf_status status = last ? nf_tables_write(&scan->plan, &scan->result, err) : NF_OK;
    if (status == NF_OK && fault->status != NF_OK)
        status = NF_FAIL(err, NF_ERROR_SYSTEM, "%s", fault->message);
    if (status != NF_OK)
        nf_site_give_up(site, err);
    return status == NF_OK && last ? nf_site_drop_replaced(site, err) : status;
}

static nf_status work_at(nf_scan *scan, nf_site *site, nf_executor execute, void *context,
                         nf_error *err) {
    nf_queue queue = {.plan = &scan->plan,
                      .source = scan->source,
                      .callback = scan->callback,
                      .context = scan->context,
                      .mutex = PTHREAD_MUTEX_INITIALIZER};
    NF_TRY(fill_queue(scan, &queue, err));
    interim tables = {&scan->plan, site, 0};
    if (scan->shards == 0 && queue.count > 0) {
        queue.after_run = write_interim_tables;
        queue.owner = &tables;
        write_interim_tables(&tables);
    }
    execute(scan, &queue, context);
    pthread_mutex_destroy(&queue.mutex);
    nf_status status = nf_site_begin_turn(site, err);
    if (status == NF_OK)
        status = conclude(scan, site, &queue.fault, err);
    nf_site_leave(site);
    nf_site_end_turn(site);
    NF_TRY(status);
    status = nf_tables_judge(&scan->plan, first_run(scan), stride(scan), err);
    if (status == NF_OK || !queue.stopping)
        return status;
    return NF_FAIL(err, NF_STOPPED,
                   "stopped, with the results so far in %s; the same command with --resume goes on",
                   site->path);
}

nf_status nf_scan_execute(nf_scan *scan, nf_folder_mode mode, nf_executor execute, void *context,
                          nf_error *err) {
    if ((unsigned)mode > NF_FOLDER_RESUME)
        return NF_FAIL(err, NF_ERROR_INPUT, "unknown folder mode %d", (int)mode);
    NF_TRY(require_valid_point(scan, err));
    nf_site site;
    NF_TRY(nf_site_open(&site, scan->plan.folder, scan->shard, err));
    nf_status status = settle_in(scan, &site, mode, err);
    if (status == NF_OK)
        status = work_at(scan, &site, execute, context, err);
    nf_site_close(&site);
    return status;
}
