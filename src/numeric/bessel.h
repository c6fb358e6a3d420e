/* Modified Bessel functions of a complex argument, which GSL lacks. */
#ifndef NF_NUMERIC_BESSEL_H
#define NF_NUMERIC_BESSEL_H

/* Orders 0 and 1, scaled so that they neither overflow nor underflow. */
typedef struct nf_bessel_pair {
    double _Complex zero, one;
} nf_bessel_pair;

/* exp(-z) I(z) and exp(z) K(z) for Re z >= 0, to about 1e-14. K needs z != 0. */
nf_bessel_pair nf_bessel_i_scaled(double _Complex z);
nf_bessel_pair nf_bessel_k_scaled(double _Complex z);

#endif
