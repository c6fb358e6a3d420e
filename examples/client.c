/* Runs a case through the library and prints its main results and its velocity profile.
 *
 *     cc client.c $(pkg-config --cflags --libs nanoflow) -o client
 *     nanoflow examples nozzle > nozzle.xml
 *     ./client nozzle.xml settle "20 ps" sample "50 ps"
 */
#include <stdio.h>

#include <nanoflow/nanoflow.h>

static bool show_progress(void *context, const nf_progress *progress) {
    long long *shown = context;
    const long long tenths = progress->steps > 0 ? 10 * progress->step / progress->steps : 10;
    if (tenths > *shown)
        fprintf(stderr, "step %lld of %lld\n", progress->step, progress->steps);
    *shown = tenths;
    return true; /* false would stop the run */
}

static void print_result(const nf_result *result) {
    const char *key = NULL;
    for (size_t i = 0; (key = nf_result_headline_at(result, i)); i++)
        if (!nf_result_get_text(result, key) && nf_result_length(result, key) == 0)
            printf("%s = %g\n", key, nf_result_get(result, key));

    size_t bins = 0;
    const double *x = nf_result_values(result, "profile", "x_nm", NULL);
    const double *ux = nf_result_values(result, "profile", "ux_m_s", NULL);
    const double *error = nf_result_values(result, "profile", "ux_m_s_err", &bins);
    for (size_t i = 0; x && ux && i < bins; i++)
        printf("x = %6.2f nm   ux = %6.1f +- %4.1f m/s\n", x[i], ux[i], error[i]);

    for (size_t i = 0; i < nf_result_warning_count(result); i++)
        fprintf(stderr, "warning: %s\n", nf_result_warning(result, i));
}

int main(int argc, char **argv) {
    if (argc % 2 != 0) {
        fprintf(stderr, "usage: client CASE [NAME VALUE]...\n");
        return NF_ERROR_INPUT;
    }
    nf_error err;
    nf_case *source = NULL;
    nf_run *run = NULL;
    const nf_result *result = NULL;
    long long shown = 0;

    nf_status status = nf_case_load(argv[1], &source, &err);
    for (int i = 2; status == NF_OK && i < argc; i += 2)
        status = nf_case_set(source, argv[i], argv[i + 1], &err);
    if (status == NF_OK)
        status = nf_run_create(source, &run, &err);
    if (status == NF_OK) {
        nf_run_set_callback(run, show_progress, &shown);
        status = nf_run_finish(run, &err);
    }
    if (status == NF_OK)
        status = nf_run_result(run, &result, &err);

    if (status == NF_OK)
        print_result(result);
    else
        fprintf(stderr, "%s\n", err.message);
    nf_run_destroy(run);
    nf_case_destroy(source);
    return (int)status;
}
