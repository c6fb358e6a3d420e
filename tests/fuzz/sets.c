/* A named set of potential parameters, through a case that calls it. */
#include <nanoflow/nanoflow.h>

#include "tests/fuzz/fuzz.h"

static const char xml[] = "<md format='1'><species name='X' mass='40 u'/>"
                          "<pair between='X X' set='input'/><box size='6 6 6 nm'/>"
                          "<fluid species='X' count='2' temperature='100 K'/>"
                          "<run timestep='auto' steps='2'/></md>";

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    nf_case *source = NULL;
    nf_run *run = NULL;
    nf_error err = {0};
    fuzz_write("input", data, size);
    fuzz_write("input.xml", xml, sizeof xml - 1);
    fuzz_require(nf_case_load("input.xml", &source, NULL) == NF_OK);
    if (fuzz_accepted(nf_run_create(source, &run, &err), &err))
        (void)fuzz_accepted(nf_run_finish(run, &err), &err);
    nf_run_destroy(run);
    nf_case_destroy(source);
    return 0;
}
