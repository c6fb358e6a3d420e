/* Compares and reports the seed run with one of its text files replaced. The first byte picks it.
 */
#include <nanoflow/nanoflow.h>

#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const char *const names[] = {"run/summary.json", "run/figures.json", "run/profile.csv"};
    const char *const folders[] = {"run", "run"};
    if (size == 0)
        return 0;
    const char *name = names[data[0] % NF_COUNT(names)];
    /* Out of gnuplot's reach, a report writes all but the pictures. */
    fuzz_require(setenv("PATH", "/nowhere", 1) == 0 && rename(name, "original") == 0);
    fuzz_write(name, data + 1, size - 1);
    nf_comparison *comparison = NULL;
    nf_error err = {0};
    if (fuzz_accepted(nf_compare(folders, NF_COUNT(folders), &comparison, &err), &err))
        (void)fuzz_accepted(nf_report(folders, 1, "report.html", &err), &err);
    nf_comparison_destroy(comparison);
    fuzz_require(rename("original", name) == 0);
    return 0;
}
