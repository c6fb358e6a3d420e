/* Legendre polynomials and Gauss-Legendre quadrature. */
#ifndef NF_NUMERIC_QUADRATURE_H
#define NF_NUMERIC_QUADRATURE_H

#include <stddef.h>

/* P_0(x) to P_(count-1)(x). */
void nf_quadrature_legendre(double x, size_t count, double *values);

/* The `count` nodes, from `low` to `high`, and weights that integrate polynomials of degree below
 * 2 count exactly. The cost grows as count^2. */
void nf_quadrature_gauss(size_t count, double low, double high, double *nodes, double *weights);

#endif
