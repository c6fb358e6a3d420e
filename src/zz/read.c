/* Stands in until the reader of <md> cases is linked; the archive lists this file last. */
#include "case/md.h"

__attribute__((weak)) nf_status nf_md_read(nf_node *root, nf_md_settings *settings, nf_error *err) {
    (void)root, (void)settings;
    return NF_FAIL(err, NF_ERROR_SYSTEM, "this build has no reader of <md> cases");
}
