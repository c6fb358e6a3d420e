#include "numeric/fft.h"

/* With <complex.h> first, fftw_complex is C's own complex type. */
#include <complex.h>

#include <fftw3.h>
#include <limits.h>
#include <stdbool.h>
#include <string.h>

#include "core/arena.h"

static void *allocate_zeros(size_t bytes) {
    void *memory = fftw_malloc(bytes);
    return memory ? memset(memory, 0, bytes) : NULL;
}

/* FFTW's planner is not thread-safe. Executing a plan is. */
static void plan(nf_fft *fft) {
    const int size = (int)fft->size;
    const int count = (int)fft->count;
    const int modes = (int)fft->modes;
#pragma omp critical(nf_fft_planner)
    if (fft->real) {
        fft->forward = fftw_plan_many_dft_r2c(1, &size, count, fft->real, NULL, 1, size,
                                              fft->spectrum, NULL, 1, modes, FFTW_ESTIMATE);
        fft->backward = fftw_plan_many_dft_c2r(1, &size, count, fft->spectrum, NULL, 1, modes,
                                               fft->real, NULL, 1, size, FFTW_ESTIMATE);
    } else {
        fft->forward =
            fftw_plan_many_dft(1, &size, count, fft->signal, NULL, 1, size, fft->spectrum, NULL, 1,
                               size, FFTW_FORWARD, FFTW_ESTIMATE);
        fft->backward =
            fftw_plan_many_dft(1, &size, count, fft->spectrum, NULL, 1, size, fft->signal, NULL, 1,
                               size, FFTW_BACKWARD, FFTW_ESTIMATE);
    }
}

static nf_status create(nf_fft *fft, size_t size, size_t count, bool real, nf_error *err) {
    *fft = (nf_fft){.size = size, .count = count, .modes = real ? size / 2 + 1 : size};
    if (size == 0 || count == 0 || size > INT_MAX / count)
        return NF_FAIL(err, NF_ERROR_INPUT,
                       "cannot make %zu Fourier transforms of %zu points; the total must be from "
                       "1 to %d",
                       count, size, INT_MAX);
    if (real)
        fft->real = allocate_zeros(count * size * sizeof *fft->real);
    else
        fft->signal = allocate_zeros(count * size * sizeof *fft->signal);
    fft->spectrum = allocate_zeros(count * fft->modes * sizeof *fft->spectrum);
    if (fft->spectrum && (fft->real || fft->signal))
        plan(fft);
    if (fft->forward && fft->backward)
        return NF_OK;
    nf_fft_destroy(fft);
    return NF_OUT_OF_MEMORY(err);
}

nf_status nf_fft_create_real(nf_fft *fft, size_t size, size_t count, nf_error *err) {
    return create(fft, size, count, true, err);
}

nf_status nf_fft_create_complex(nf_fft *fft, size_t size, size_t count, nf_error *err) {
    return create(fft, size, count, false, err);
}

void nf_fft_destroy(nf_fft *fft) {
#pragma omp critical(nf_fft_planner)
    {
        if (fft->forward)
            fftw_destroy_plan(fft->forward);
        if (fft->backward)
            fftw_destroy_plan(fft->backward);
    }
    fftw_free(fft->real);
    fftw_free(fft->signal);
    fftw_free(fft->spectrum);
    *fft = (nf_fft){0};
}

void nf_fft_forward(nf_fft *fft) {
    fftw_execute(fft->forward);
}

void nf_fft_backward(nf_fft *fft) {
    fftw_execute(fft->backward);
}

size_t nf_fft_good_size(size_t minimum) {
    static const size_t factors[] = {2, 3, 5};
    for (size_t size = minimum < 2 ? 2 : minimum + minimum % 2;; size += 2) {
        size_t rest = size;
        for (size_t i = 0; i < NF_COUNT(factors); i++)
            while (rest % factors[i] == 0)
                rest /= factors[i];
        if (rest == 1)
            return size;
    }
}
