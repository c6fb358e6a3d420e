/* Brings together the runs of shards that wrote to separate folders. */
#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "core/c_locale.h"
#include "scan/site.h"
#include "scan/tables.h"

/* A run's files lie in its folder and one level below. Names go in order, which puts the hidden
 * ledger before the files that it lists. */
static nf_status copy_folder(const char *from, const char *to, int levels, nf_error *err) {
    struct dirent **entries = NULL;
    const int count = scandir(from, &entries, NULL, alphasort);
    if (count < 0)
        return nf_file_exists(from) ? NF_FILE_FAIL(err, "read", from) : NF_OK;
    nf_status status = nf_file_make_folder(to, err);
    for (int i = 0; i < count; i++) {
        const nf_path source = nf_path_join(from, entries[i]->d_name);
        const nf_path target = nf_path_join(to, entries[i]->d_name);
        struct stat kind;
        if (status == NF_OK && lstat(source.text, &kind) == 0) {
            if (S_ISREG(kind.st_mode) && !nf_file_exists(target.text))
                status = nf_file_copy(source.text, target.text, err);
            else if (S_ISDIR(kind.st_mode) && levels > 0 && entries[i]->d_name[0] != '.')
                status = copy_folder(source.text, target.text, levels - 1, err);
        }
        free(entries[i]);
    }
    free(entries);
    return status;
}

/* The record goes last, so that a merge that is cut short can be run again. */
static nf_status take_runs(const nf_site *site, const nf_plan *merged, const nf_plan *shard,
                           nf_error *err) {
    const nf_path from = nf_path_join(shard->folder, NF_PLAN_RECORDS);
    const nf_path to = nf_path_join(merged->folder, NF_PLAN_RECORDS);
    for (size_t run = 0; run < nf_plan_runs(merged); run++) {
        const nf_outcome offered = nf_plan_outcome(shard, run);
        const nf_outcome held = nf_plan_outcome(merged, run);
        if (!offered.recorded || held.status == NF_OK || (held.recorded && offered.status != NF_OK))
            continue;
        const nf_run_name name = nf_plan_run_name(merged, run);
        NF_TRY(nf_site_clear_run(site, name.text, err));
        NF_TRY(copy_folder(nf_path_join(shard->folder, name.text).text,
                           nf_path_join(merged->folder, name.text).text, 1, err));
        NF_TRY(nf_file_copy(nf_path_join(from.text, name.text).text,
                            nf_path_join(to.text, name.text).text, err));
    }
    return NF_OK;
}

static nf_status require_same_scan(const nf_plan *plan, const char *folder, nf_error *err) {
    nf_arena arena = {0};
    nf_plan other;
    nf_error cause = {0};
    const nf_status status = nf_plan_read(folder, &arena, &other, err);
    if (status == NF_OK && nf_plan_match_grid(plan, &other, &cause) == NF_OK) {
        if (other.replicas != plan->replicas)
            nf_error_set(&cause, NF_ERROR_INPUT, "it has %zu replicas, not %zu", other.replicas,
                         plan->replicas);
        else if (strcmp(other.fingerprint, plan->fingerprint) != 0)
            nf_error_set(&cause, NF_ERROR_INPUT, "its case or its --set values differ");
    }
    nf_arena_free(&arena);
    if (cause.status != NF_OK)
        return NF_FAIL(err, NF_ERROR_INPUT, "%s is not the same scan as %s: %s", folder,
                       plan->folder, cause.message);
    return status;
}

static nf_status merge_into(nf_site *site, const nf_plan *first, const char *const *folders,
                            size_t count, nf_result **result, nf_error *err) {
    NF_TRY(nf_site_begin_turn(site, err));
    if (nf_plan_exists(site->path))
        NF_TRY(require_same_scan(first, site->path, err));
    else if (nf_site_holds_results(site))
        return NF_FAIL(err, NF_ERROR_INPUT, "%s already holds results; choose another folder",
                       site->path);
    nf_plan merged = *first;
    merged.folder = site->path;
    NF_TRY(nf_site_store_plan(site, &merged, err));
    for (size_t i = 0; i < count; i++) {
        nf_plan shard = *first;
        shard.folder = folders[i];
        NF_TRY(take_runs(site, &merged, &shard, err));
    }
    NF_TRY(nf_tables_write(&merged, result, err));
    return nf_tables_judge(&merged, 0, 1, err);
}

static nf_status merge(const char *const *folders, size_t count, const char *output,
                       nf_arena *arena, nf_result **result, nf_error *err) {
    nf_plan first;
    NF_TRY(nf_plan_read(folders[0], arena, &first, err));
    for (size_t i = 1; i < count; i++)
        NF_TRY(require_same_scan(&first, folders[i], err));
    nf_site site;
    NF_TRY(nf_site_open(&site, output, 0, err));
    const nf_status status = merge_into(&site, &first, folders, count, result, err);
    nf_site_end_turn(&site);
    nf_site_close(&site);
    return status;
}

nf_status nf_scan_merge(const char *const *folders, size_t count, const char *output,
                        nf_result **result, nf_error *err) {
    NF_USE_C_LOCALE;
    *result = NULL;
    if (count == 0)
        return NF_FAIL(err, NF_ERROR_INPUT, "a merge needs at least one folder");
    nf_arena arena = {0};
    const nf_status status = merge(folders, count, output, &arena, result, err);
    nf_arena_free(&arena);
    return status;
}
