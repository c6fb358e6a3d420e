#include "numeric/bessel.h"

#include <math.h>

#include "numeric/cmplx.h"

/* From here up, the smallest term of the asymptotic series is below 1e-15. */
static const double asymptotic_size = 18;

static double size_squared(double complex z) {
    return creal(z) * creal(z) + cimag(z) * cimag(z);
}

/* sum_k a_k(nu) w^k, with a_k = (4 nu^2 - 1)(4 nu^2 - 9)...(4 nu^2 - (2k - 1)^2) / (k! 8^k). */
static nf_bessel_pair asymptotic_sum(double complex w) {
    nf_bessel_pair sum = {1, 1};
    double complex term = 1;
    for (int k = 1; k < 36 && size_squared(term) > 1e-32; k++) {
        const double odd = 2 * k - 1;
        term *= w * (-odd * odd / (8 * k));
        sum.zero += term;
        sum.one -= term * ((odd + 2) / odd);
    }
    return sum;
}

/* Unscaled I by its power series. If `k` is given it receives K, from the same terms weighted by
 * the harmonic numbers. */
static nf_bessel_pair power_series(double complex z, nf_bessel_pair *k) {
    static const double euler = 0.57721566490153286;
    nf_bessel_pair plain = {0, 0};
    nf_bessel_pair weighted = {0, 0};
    double complex term = 1;
    double harmonic = 0;
    for (int n = 1; size_squared(term) > 1e-34; n++) {
        plain.zero += term;
        plain.one += term / n;
        weighted.zero += harmonic * term;
        weighted.one += (harmonic + 0.5 / n) / n * term;
        harmonic += 1.0 / n;
        term *= z * z * (0.25 / (n * n));
    }
    plain.one *= z / 2;
    if (k) {
        const double complex logarithm = clog(z / 2) + euler;
        k->zero = weighted.zero - logarithm * plain.zero;
        k->one = 1 / z + logarithm * plain.one - z / 2 * weighted.one;
    }
    return plain;
}

/* Miller's downward recurrence, normalised by exp(z) = I_0 + 2 I_1 + 2 I_2 + ... */
static nf_bessel_pair recurrence(double complex z) {
    const double complex step = 2 / z;
    double complex above = 0;
    double complex value = 1;
    double complex sum = 0;
    for (int n = 24 + (int)(1.5 * cabs(z)); n > 0; n--) {
        sum += 2 * value;
        const double complex below = above + n * step * value;
        above = value;
        value = below;
    }
    const double complex scale = 1 / (sum + value);
    return (nf_bessel_pair){value * scale, above * scale};
}

nf_bessel_pair nf_bessel_i_scaled(double complex z) {
    if (size_squared(z) < 4) {
        const nf_bessel_pair i = power_series(z, 0);
        return (nf_bessel_pair){i.zero * cexp(-z), i.one * cexp(-z)};
    }
    if (size_squared(z) < asymptotic_size * asymptotic_size)
        return recurrence(z);
    /* Near the imaginary axis the wave that travels the other way counts too. */
    const double complex scale = 1 / csqrt(2 * M_PI * z);
    const double complex other = CMPLX(0, copysign(1, cimag(z))) * cexp(-2 * z);
    const nf_bessel_pair main_sum = asymptotic_sum(-1 / z);
    const nf_bessel_pair other_sum = asymptotic_sum(1 / z);
    return (nf_bessel_pair){scale * (main_sum.zero + other * other_sum.zero),
                            scale * (main_sum.one - other * other_sum.one)};
}

/* With q = sqrt(s^2 + 2z), exp(z) K_0 and exp(z) K_1 are the integrals over all s of exp(-s^2)/q
 * and exp(-s^2) s^2 q/z. For |z| > 2 the trapezoid rule with this step is exact to rounding. */
static nf_bessel_pair k_integral(double complex z) {
    const double step = 0.23;
    nf_bessel_pair sum = {0, 0};
    for (int j = 0; j < 27; j++) {
        const double square = (j + 0.5) * (j + 0.5) * step * step;
        const double weight = 2 * step * exp(-square);
        const double complex q = csqrt(square + 2 * z);
        sum.zero += weight / size_squared(q) * conj(q);
        sum.one += weight * square * q;
    }
    return (nf_bessel_pair){sum.zero, sum.one / z};
}

nf_bessel_pair nf_bessel_k_scaled(double complex z) {
    nf_bessel_pair k;
    double complex scale = 1;
    if (size_squared(z) < 4) {
        (void)power_series(z, &k);
        scale = cexp(z);
    } else if (size_squared(z) < asymptotic_size * asymptotic_size) {
        k = k_integral(z);
    } else {
        k = asymptotic_sum(1 / z);
        scale = csqrt(M_PI_2 / z);
    }
    return (nf_bessel_pair){scale * k.zero, scale * k.one};
}
