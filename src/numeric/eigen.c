/* Arnoldi's method from a block of start vectors. It projects the matrix on a small Krylov space,
 * and LAPACK solves the projected problem. */
#include "numeric/eigen.h"

#include <lapacke.h>
#include <math.h>
#include <string.h>

#include "numeric/random.h"

/* A Krylov space holds as many copies of a repeated eigenvalue as it has start vectors. */
enum { BLOCK = 3 };
static const double RESIDUAL_TOLERANCE = 1e-12;
static const double MAX_STORED_NUMBERS = 1e8;

typedef struct krylov {
    const nf_eigen_problem *problem;
    nf_arena *arena;
    nf_random random;
    size_t stride;      /* the most vectors that the basis can hold */
    size_t count, used; /* vectors in the basis, and those whose product is known */
    double **basis;
    double *projection; /* column j: the product with vector j, in terms of the basis */
} krylov;

/* The projected problem's solution. As in LAPACK, a complex pair shares two adjacent columns. */
typedef struct ritz {
    double *real, *imaginary, *vectors;
    size_t *order; /* by falling magnitude */
} ritz;

double nf_eigen_dot(size_t size, const double *a, const double *b) {
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (size_t i = 0; i < size; i++)
        sum += a[i] * b[i];
    return sum;
}

void nf_eigen_add(size_t size, double *target, double factor, const double *source) {
#pragma omp simd
    for (size_t i = 0; i < size; i++)
        target[i] += factor * source[i];
}

double nf_eigen_orthogonalise(size_t size, double *vector, double *const *basis, size_t count,
                              double *parts) {
    /* The second pass removes what rounding left of the first. */
    for (int pass = 0; pass < 2; pass++) {
        for (size_t j = 0; j < count; j++) {
            const double part = nf_eigen_dot(size, basis[j], vector);
            nf_eigen_add(size, vector, -part, basis[j]);
            if (parts)
                parts[j] += part;
        }
    }
    return sqrt(nf_eigen_dot(size, vector, vector));
}

static void append(krylov *space, double *vector, double length) {
    for (size_t i = 0; i < space->problem->size; i++)
        vector[i] /= length;
    space->basis[space->count++] = vector;
}

static void append_random(krylov *space, double *vector) {
    const size_t size = space->problem->size;
    for (size_t i = 0; i < size; i++)
        vector[i] = nf_random_uniform(&space->random) - 0.5;
    append(space, vector, nf_eigen_orthogonalise(size, vector, space->basis, space->count, NULL));
}

static nf_status extend(krylov *space, nf_error *err) {
    const size_t size = space->problem->size;
    double *column = space->projection + space->used * space->stride;
    double *product = NULL;
    NF_ALLOC(space->arena, product, size, err);
    space->problem->apply(space->problem->context, space->basis[space->used++], product);
    const double before = sqrt(nf_eigen_dot(size, product, product));
    if (!isfinite(before))
        return NF_FAIL(err, NF_ERROR_BREAKDOWN, "the eigenproblem holds numbers out of range");
    const double left = nf_eigen_orthogonalise(size, product, space->basis, space->count, column);
    if (space->count == size)
        return NF_OK;
    if (left <= 1e-20 * before) {
        append_random(space, product);
        return NF_OK;
    }
    column[space->count] = left;
    append(space, product, left);
    return NF_OK;
}

static void sort_by_magnitude(ritz *small, size_t size) {
    for (size_t i = 0; i < size; i++) {
        const double magnitude = hypot(small->real[i], small->imaginary[i]);
        size_t place = i;
        for (; place > 0; place--) {
            const size_t other = small->order[place - 1];
            if (hypot(small->real[other], small->imaginary[other]) >= magnitude)
                break;
            small->order[place] = other;
        }
        small->order[place] = i;
    }
}

static nf_status solve_projection(const krylov *space, nf_arena *arena, ritz *small,
                                  nf_error *err) {
    const size_t size = space->used;
    const lapack_int n = (lapack_int)size;
    double *matrix = NULL;
    NF_ALLOC(arena, matrix, size * size, err);
    NF_ALLOC(arena, small->vectors, size * size, err);
    NF_ALLOC(arena, small->real, size, err);
    NF_ALLOC(arena, small->imaginary, size, err);
    NF_ALLOC(arena, small->order, size, err);
    for (size_t j = 0; j < size; j++)
        memcpy(matrix + j * size, space->projection + j * space->stride, size * sizeof *matrix);
    lapack_int info = 0;
    if (space->problem->symmetric) {
        info = LAPACKE_dsyev(LAPACK_COL_MAJOR, 'V', 'L', n, matrix, n, small->real);
        small->vectors = matrix;
    } else {
        info = LAPACKE_dgeev(LAPACK_COL_MAJOR, 'N', 'V', n, matrix, n, small->real,
                             small->imaginary, NULL, 1, small->vectors, n);
    }
    if (info != 0)
        return NF_FAIL(err, NF_ERROR_BREAKDOWN, "LAPACK's eigensolver failed (code %d)", (int)info);
    sort_by_magnitude(small, size);
    return NF_OK;
}

/* The length of the part of a Ritz vector's product that lies outside the projected space. */
static double residual(const krylov *space, const double *vector) {
    double square = 0;
    for (size_t row = space->used; row < space->count; row++) {
        double sum = 0;
        for (size_t j = 0; j < space->used; j++)
            sum += space->projection[row + j * space->stride] * vector[j];
        square += sum * sum;
    }
    return sqrt(square);
}

/* Counts the leading real eigenvalues, and checks them and the complex one that ends them. */
static void judge(const krylov *space, const ritz *small, size_t wanted, nf_eigen_pairs *pairs) {
    pairs->converged = true;
    for (pairs->count = 0; pairs->count < wanted; pairs->count++) {
        const size_t index = small->order[pairs->count];
        const double magnitude = hypot(small->real[index], small->imaginary[index]);
        if (residual(space, small->vectors + index * space->used) > RESIDUAL_TOLERANCE * magnitude)
            pairs->converged = false;
        /* Rounding can turn a double eigenvalue into a barely complex pair. */
        if (fabs(small->imaginary[index]) > RESIDUAL_TOLERANCE * magnitude)
            break;
    }
}

static nf_status collect(const krylov *space, const ritz *small, nf_eigen_pairs *pairs,
                         nf_error *err) {
    const nf_eigen_problem *problem = space->problem;
    double *product = NULL;
    NF_ALLOC(space->arena, product, problem->size, err);
    for (size_t k = 0; k < pairs->count; k++) {
        const size_t index = small->order[k];
        const double *parts = small->vectors + index * space->used;
        const double length = sqrt(nf_eigen_dot(space->used, parts, parts));
        double *vector = pairs->vectors + k * problem->size;
        for (size_t j = 0; j < space->used; j++)
            nf_eigen_add(problem->size, vector, parts[j] / length, space->basis[j]);
        pairs->values[k] = small->real[index];
        if (problem->symmetric) {
            /* Rayleigh's quotient keeps the digits of an eigenvalue far below the largest. */
            problem->apply(problem->context, vector, product);
            pairs->values[k] = nf_eigen_dot(problem->size, vector, product);
        }
    }
    return NF_OK;
}

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

static nf_status iterate(krylov *space, size_t wanted, nf_eigen_pairs *pairs, nf_error *err) {
    const size_t size = space->problem->size;
    const size_t affordable = (size_t)(MAX_STORED_NUMBERS / (double)size);
    const size_t limit = smaller(size, wanted + smaller(4 * wanted + 400, affordable));
    space->stride = limit + BLOCK;
    NF_ALLOC(space->arena, space->basis, space->stride, err);
    NF_ALLOC(space->arena, space->projection, space->stride * limit, err);
    while (space->count < smaller(BLOCK, size)) {
        double *vector = NULL;
        NF_ALLOC(space->arena, vector, size, err);
        append_random(space, vector);
    }
    for (size_t goal = 2 * wanted + 24;; goal += goal / 2) {
        while (space->used < smaller(goal, limit))
            NF_TRY(extend(space, err));
        ritz small;
        NF_TRY(solve_projection(space, space->arena, &small, err));
        judge(space, &small, wanted, pairs);
        if (pairs->converged || space->used == limit)
            return collect(space, &small, pairs, err);
    }
}

nf_status nf_eigen_largest(const nf_eigen_problem *problem, size_t count, nf_arena *arena,
                           nf_eigen_pairs *pairs, nf_error *err) {
    if (count == 0 || count > problem->size)
        return NF_FAIL(err, NF_ERROR_INPUT, "a matrix of order %zu has no %zu eigenvalues",
                       problem->size, count);
    NF_ALLOC(arena, pairs->values, count, err);
    NF_ALLOC(arena, pairs->vectors, count * problem->size, err);
    nf_arena scratch = {0};
    krylov space = {.problem = problem, .arena = &scratch, .random = nf_random_stream(0, 0, 0)};
    const nf_status status = iterate(&space, count, pairs, err);
    nf_arena_free(&scratch);
    return status;
}
