#include <nanoflow/analyze.h>

#include "analysis/analyze.h"
#include "api/output.h"
#include "core/c_locale.h"

static nf_status keep_if_sound(nf_status status, nf_result **result) {
    if (status != NF_OK) {
        nf_result_destroy(*result);
        *result = NULL;
    }
    return status;
}

nf_status nf_analyze(const char *folder, const char *from, const char *averaging,
                     nf_result **result, nf_error *err) {
    NF_USE_C_LOCALE;
    NF_TRY(nf_result_create(result, err));
    return keep_if_sound(nf_analysis_run(folder, from, averaging, *result, err), result);
}

static nf_status open_output(nf_folder *output, const char *path, bool own, nf_error *err) {
    const nf_status status = nf_folder_open(output, path, err);
    if (own && status == NF_ERROR_INPUT)
        return NF_FAIL(err, status, "%s is in use; wait, or write to another folder with -o", path);
    NF_TRY(status);
    NF_TRY(nf_output_restore_ledger(output, err));
    if (!own && nf_folder_holds(output, NULL, NULL))
        return NF_FAIL(err, NF_ERROR_INPUT, "%s already holds results; choose another folder",
                       path);
    return NF_OK;
}

/* Written apart and then moved in, so that a full disk leaves no mixture of two analyses. */
static nf_status store(const nf_result *result, const nf_folder *target, nf_error *err) {
    const nf_path path = nf_path_join(target->path.text, ".analysis");
    nf_folder draft;
    NF_TRY(nf_folder_remove(path.text, err));
    NF_TRY(nf_folder_open(&draft, path.text, err));
    nf_status status = nf_result_write(result, path.text, err);
    if (status == NF_OK)
        status = nf_output_take_over(target, &draft, err);
    (void)nf_folder_clear(&draft, NULL, NULL, NULL);
    nf_folder_close(&draft);
    return status;
}

nf_status nf_analyze_and_store(const char *folder, const char *from, const char *averaging,
                               const char *output, nf_result **result, nf_error *err) {
    NF_USE_C_LOCALE;
    *result = NULL;
    NF_TRY(nf_analysis_require_samples(folder, err));
    const bool own = !output || nf_file_is_same(folder, output);
    nf_folder target = {0};
    nf_status status = open_output(&target, own ? folder : output, own, err);
    if (status == NF_OK)
        status = nf_analyze(folder, from, averaging, result, err);
    if (status == NF_OK)
        status = store(*result, &target, err);
    nf_folder_close(&target);
    return keep_if_sound(status, result);
}
