/* The dilatational and shear waves vary across the slab with wavenumbers p and q. Everything is
 * written in cos p and sin(p) / p, which are real functions of p^2 of either sign. The arithmetic
 * is complex only so that a tiny imaginary step gives derivatives that are exact to rounding. */
#include "continuum/slab.h"

#include <complex.h>
#include <float.h>
#include <math.h>

#include "numeric/roots.h"

/* Enough for the power series below, whose arguments are at most 4 in size. */
enum { SERIES_TERMS = 14 };

/* For each pi of q. */
enum { SCAN_STEPS = 4000, SCAN_ROOTS = 32 };

typedef struct part {
    double complex square;       /* of the wavenumber across the slab */
    double complex cosine, sine; /* the sine over the wavenumber; both scaled alike */
} part;

typedef struct field {
    double complex k2, shear2;
    double complex stress2; /* the dilatational wavenumber squared, times (lambda + 2G) / G */
    double complex excess;  /* shear2 - stress2, which is 0 in local elasticity */
    double ratio;           /* G / (lambda + 2G) */
    part p, q;
} field;

static part part_of(double complex square) {
    part wave = {square, 1, 1};
    if (creal(square) > 1) {
        const double complex root = csqrt(square);
        wave.cosine = ccos(root);
        wave.sine = csin(root) / root;
    } else if (creal(square) < -1) { /* both over the hyperbolic cosine, which could overflow */
        const double complex root = csqrt(-square);
        wave.sine = ctanh(root) / root;
    } else {
        for (int n = SERIES_TERMS; n > 0; n--) {
            wave.cosine = 1 - wave.cosine * square / (2 * n * (2 * n - 1));
            wave.sine = 1 - wave.sine * square / (2 * n * (2 * n + 1));
        }
    }
    return wave;
}

static field field_of(const nf_slab *slab, double complex k, double complex shear) {
    field at = {.k2 = k * k, .shear2 = shear * shear};
    at.ratio = (1 - 2 * slab->poisson) / (2 - 2 * slab->poisson);
    const double complex softening = slab->nonlocal * (1 - at.ratio) * at.shear2;
    at.stress2 = at.shear2 / (1 + softening);
    at.excess = at.stress2 * softening;
    at.p = part_of(at.ratio * at.stress2 - at.k2);
    at.q = part_of(at.shear2 - at.k2);
    return at;
}

/* cos p sin(q)/q - cos q sin(p)/p. In a thin slab the two nearly cancel. Their difference is then
 * 2 (p^2 - q^2) times the divided difference of sin(x)/x between x^2 = (p + q)^2 and (p - q)^2. */
static double complex cross_term(const field *at) {
    if (fabs(creal(at->p.square)) > 1 || fabs(creal(at->q.square)) > 1)
        return at->p.cosine * at->q.sine - at->q.cosine * at->p.sine;
    const double complex gap = at->shear2 - at->ratio * at->stress2;
    const double complex sum = 2 * (at->p.square + at->q.square);
    double complex previous = 0;
    double complex power = 1; /* the divided difference of (x^2)^n */
    double complex series = 0;
    double coefficient = 1;
    for (int n = 1; n <= SERIES_TERMS; n++) {
        coefficient /= -2.0 * n * (2 * n + 1);
        series += coefficient * power;
        const double complex next = sum * power - gap * gap * previous;
        previous = power;
        power = next;
    }
    return -2 * gap * series;
}

static double complex determinant(const nf_slab *slab, const field *at) {
    const part p = at->p;
    const part q = at->q;
    if (slab->symmetric)
        return (at->shear2 - 2 * at->k2) * (at->stress2 - 2 * at->k2) * p.cosine * q.sine +
               4 * at->k2 * p.square * p.sine * q.cosine;
    return (at->shear2 * at->stress2 + 2 * at->k2 * at->excess) * p.sine * q.cosine +
           4 * at->k2 * q.square * cross_term(at);
}

/* How many positive zeros of the sine, or the cosine, lie below the wavenumber. The nearest one is
 * judged by the computed sign, so that the count and the determinant never disagree. */
static size_t zeros_passed(part wave, bool of_sine) {
    if (creal(wave.square) <= 1)
        return 0;
    const double turns = sqrt(creal(wave.square)) / M_PI;
    const size_t nearest = (size_t)(of_sine ? round(turns) : floor(turns) + 1);
    const bool negative = creal(of_sine ? wave.sine : wave.cosine) < 0;
    return negative == (nearest % 2 == 1) ? nearest : nearest - 1;
}

/* Wittrick and Williams's count: the modes of a slab whose faces slide along rigid walls, and one
 * more if the dynamic stiffness against moving those walls is negative. */
size_t nf_slab_count(const nf_slab *slab, double k, double shear) {
    const field at = field_of(slab, k, shear);
    size_t walled = zeros_passed(at.p, slab->symmetric) + zeros_passed(at.q, slab->symmetric);
    if (slab->symmetric && creal(at.p.square) > 0)
        walled++;
    /* The stiffness is -determinant over a product that changes sign at each walled mode. */
    const bool positive = creal(determinant(slab, &at)) > 0;
    return walled + (positive == (walled % 2 == 0));
}

typedef struct search {
    const nf_slab *slab;
    size_t branch;
    double fixed;
} search;

static double side_by_frequency(double shear, const void *context) {
    const search *goal = context;
    return shear > 0 && nf_slab_count(goal->slab, goal->fixed, shear) > goal->branch ? 1 : -1;
}

static double side_by_wavenumber(double k, const void *context) {
    const search *goal = context;
    return nf_slab_count(goal->slab, k, goal->fixed) > goal->branch ? 1 : -1;
}

static double determinant_by_q(double q, const void *context) {
    const search *goal = context;
    const field at = field_of(goal->slab, goal->fixed, hypot(goal->fixed, q));
    return creal(determinant(goal->slab, &at));
}

/* The frequency of the root that comes after `skipped` others with a real q, or NaN. */
static double scan_frequency(const search *goal, size_t skipped) {
    const size_t stretches = 2 * skipped + 16;
    for (size_t i = 0; i < stretches; i++) {
        double roots[SCAN_ROOTS];
        const size_t count = nf_roots_scan(determinant_by_q, goal, M_PI * (double)i,
                                           M_PI * (double)(i + 1), SCAN_STEPS, roots, SCAN_ROOTS);
        if (count > skipped)
            return hypot(goal->fixed, roots[skipped]);
        skipped -= count;
    }
    return NAN;
}

double nf_slab_frequency(const nf_slab *slab, size_t branch, double k) {
    const search goal = {slab, branch, k};
    if (slab->nonlocal > 0 && slab->poisson < 0) { /* pairs of roots can turn complex */
        const size_t slow = nf_slab_count(slab, k, k);
        return branch < slow ? nf_roots_refine(side_by_frequency, &goal, 0, k)
                             : scan_frequency(&goal, branch - slow);
    }
    /* At this frequency the walled slab already has more modes than `branch`. */
    const double above = hypot(k * (1 + 1e-9), M_PI * ((double)branch + 1.25));
    return nf_roots_refine(side_by_frequency, &goal, 0, above);
}

double nf_slab_wavenumber(const nf_slab *slab, size_t branch, double shear, double low,
                          double high) {
    const search goal = {slab, branch, shear};
    return nf_roots_refine(side_by_wavenumber, &goal, low, high);
}

nf_slab_wave nf_slab_wave_at(const nf_slab *slab, double k, double shear) {
    const double step = 1e-40;
    const field at = field_of(slab, k + step * I, shear);
    const field later = field_of(slab, k, shear + step * I);
    const double complex value = determinant(slab, &at);
    const double by_k = cimag(value) / step;
    const double complex faces =
        slab->symmetric ? at.p.cosine * at.q.cosine : at.q.square * at.p.sine * at.q.sine;
    return (nf_slab_wave){.slope = -cimag(value) / cimag(determinant(slab, &later)),
                          .excitability = k * shear * shear * creal(faces) / by_k,
                          .error = fmax(fabs(creal(value) / (k * by_k)), 4 * DBL_EPSILON)};
}

/* A potential and its slope at height z, scaled as in part_of. */
typedef struct potential {
    double value, slope;
} potential;

static potential potential_at(part wave, bool even, double z) {
    const double square = creal(wave.square);
    const part inside = part_of(square * z * z);
    double scale = 1;
    if (square < -1) {
        const double rate = sqrt(-square);
        const double height = rate * fabs(z);
        scale = creal(inside.square) < -1 ? exp(height - rate) * (1 + exp(-2 * height))
                                          : 2 * exp(-rate);
        scale /= 1 + exp(-2 * rate);
    }
    const double cosine = scale * creal(inside.cosine);
    const double sine = scale * z * creal(inside.sine);
    return even ? (potential){cosine, -square * sine} : (potential){sine, cosine};
}

/* With potentials a and b, the displacements are k (a + b') and a' + k^2 b. */
void nf_slab_shape(const nf_slab *slab, double k, double shear, double z, double *along,
                   double *across) {
    const field at = field_of(slab, k, shear);
    potential a = potential_at(at.p, slab->symmetric, 1);
    potential b = potential_at(at.q, !slab->symmetric, 1);
    /* Either traction on a face fixes the ratio of the two; one of them may vanish identically. */
    const double tangential[2] = {2 * a.slope, creal(2 * at.k2 - at.shear2) * b.value};
    const double normal[2] = {creal(2 * at.k2 - at.stress2) * a.value, 2 * k * k * b.slope};
    const double *traction =
        k * hypot(tangential[0], tangential[1]) > hypot(normal[0], normal[1]) ? tangential : normal;
    a = potential_at(at.p, slab->symmetric, z);
    b = potential_at(at.q, !slab->symmetric, z);
    *along = k * (traction[1] * a.value - traction[0] * b.slope);
    *across = traction[1] * a.slope - traction[0] * k * k * b.value;
}
