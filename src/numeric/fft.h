/* Discrete Fourier transforms through FFTW. Plans may be made and used in several threads at once,
 * and are chosen without timing, so that a result repeats to the last bit.
 *
 * Forward, spectrum[k] = sum_j signal[j] exp(-2 pi i j k / size). Backward has the other sign.
 * Neither divides by `size`. */
#ifndef NF_NUMERIC_FFT_H
#define NF_NUMERIC_FFT_H

#include <stddef.h>

#include "core/error.h"

/* `count` transforms of one size, with the arrays that they work on, one transform after another.
 * The arrays start as zeros. A zeroed struct may be destroyed. */
typedef struct nf_fft {
    size_t size, count;
    size_t modes;              /* size / 2 + 1 for a real signal, else size */
    double *real;              /* count * size values of a real signal, or NULL */
    double _Complex *signal;   /* count * size values of a complex signal, or NULL */
    double _Complex *spectrum; /* count * modes */
    struct fftw_plan_s *forward, *backward;
} nf_fft;

/* On failure there is nothing to destroy. */
nf_status nf_fft_create_real(nf_fft *fft, size_t size, size_t count, nf_error *err);
nf_status nf_fft_create_complex(nf_fft *fft, size_t size, size_t count, nf_error *err);
void nf_fft_destroy(nf_fft *fft);

/* From the signal, which is kept, to the spectrum. */
void nf_fft_forward(nf_fft *fft);

/* From the spectrum, which is overwritten, to the signal. */
void nf_fft_backward(nf_fft *fft);

/* The least even size from `minimum` up with no prime factor above 5; these transform fastest. */
size_t nf_fft_good_size(size_t minimum);

#endif
