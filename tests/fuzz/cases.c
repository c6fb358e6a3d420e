/* Reads a case of any kind into its settings. What is stored of it must mean the same. */
#include "api/model.h"
#include "tests/fuzz/fuzz.h"

static bool read_case(const char *path, nf_problem *problem) {
    nf_error err = {0};
    return fuzz_accepted(nf_document_load(path, &problem->document, &err), &err) &&
           fuzz_accepted(nf_problem_read(problem, &err), &err);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    nf_problem problem = {0};
    nf_problem stored = {0};
    fuzz_write("input.xml", data, size);
    if (read_case("input.xml", &problem) && !nf_document_input(problem.root, 0))
        fuzz_require(nf_document_store(problem.root, "stored.xml", NULL) == NF_OK &&
                     read_case("stored.xml", &stored) &&
                     nf_document_compare(problem.root, stored.root, "", NULL) == NF_OK);
    nf_problem_release(&problem);
    nf_problem_release(&stored);
    return 0;
}
