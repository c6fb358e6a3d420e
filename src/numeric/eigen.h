/* The largest eigenvalues of a matrix that is known only by its product with a vector. */
#ifndef NF_NUMERIC_EIGEN_H
#define NF_NUMERIC_EIGEN_H

#include <stdbool.h>
#include <stddef.h>

#include "core/arena.h"

typedef struct nf_eigen_problem {
    size_t size;
    void (*apply)(void *context, const double *vector, double *product);
    void *context;
    bool symmetric;
} nf_eigen_problem;

typedef struct nf_eigen_pairs {
    size_t count;    /* fewer than were asked for if the next eigenvalue is complex */
    double *values;  /* by falling magnitude */
    double *vectors; /* one after another, each of unit length */
    bool converged;  /* false if the eigenvalues crowd too closely to be told apart */
} nf_eigen_pairs;

/* Finds `count` eigenpairs, from 1 to `size`. An eigenvalue may be repeated up to three times. */
nf_status nf_eigen_largest(const nf_eigen_problem *problem, size_t count, nf_arena *arena,
                           nf_eigen_pairs *pairs, nf_error *err);

double nf_eigen_dot(size_t size, const double *a, const double *b);

/* target += factor * source */
void nf_eigen_add(size_t size, double *target, double factor, const double *source);

/* Removes from `vector` its parts along `count` orthonormal vectors, to rounding, and returns the
 * length that is left. The parts are added to `parts`, which may be NULL. */
double nf_eigen_orthogonalise(size_t size, double *vector, double *const *basis, size_t count,
                              double *parts);

#endif
