/* Stands in until the run loop is linked; the archive lists this file last. */
#include "md/md.h"

#pragma GCC diagnostic ignored "-Wunused-parameter"
#define WEAK __attribute__((weak))
#define ABSENT NF_FAIL(err, NF_ERROR_SYSTEM, "this build has no molecular dynamics")

WEAK nf_status nf_md_describe(const struct nf_md_settings *settings, nf_result *result,
                              nf_error *err) {
    return ABSENT;
}
WEAK nf_status nf_md_create(const struct nf_md_settings *settings, nf_md_options options,
                            nf_md **md, nf_error *err) {
    return ABSENT;
}
WEAK void nf_md_destroy(nf_md *md) {
}
WEAK nf_status nf_md_advance(nf_md *md, int64_t steps, nf_md_watcher watch, void *context,
                             nf_error *err) {
    return ABSENT;
}
WEAK nf_md_progress nf_md_get_progress(const nf_md *md) {
    return (nf_md_progress){0};
}
WEAK nf_status nf_md_collect(nf_md *md, nf_result *result, nf_error *err) {
    return ABSENT;
}
