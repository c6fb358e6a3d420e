/* Nonlinear least squares in a few parameters, by Gauss-Newton steps with a line search. */
#ifndef NF_NUMERIC_CURVE_FIT_H
#define NF_NUMERIC_CURVE_FIT_H

#include "core/error.h"
#include "numeric/linear_fit.h"

/* Gives the model's value at every data point. A failure ends the fit. */
typedef nf_status nf_curve_model(void *context, const double *parameters, double *values,
                                 nf_error *err);

typedef struct nf_curve_fit {
    nf_curve_model *model;
    void *context;
    const double *data;
    size_t points;                       /* more than there are parameters */
    int count;                           /* of parameters */
    double parameters[NF_MAX_FIT_TERMS]; /* the first guess, then the result */
    double scales[NF_MAX_FIT_TERMS];     /* over which the model changes much; the longest step */

    bool converged;                       /* false too if the data do not fix the parameters */
    double sensitivity[NF_MAX_FIT_TERMS]; /* standard errors for independent noise of size 1 */
    double scatter;                       /* the standard deviation of the residuals */
    double correlation;                   /* between neighbouring residuals */
} nf_curve_fit;

nf_status nf_curve_fit_solve(nf_curve_fit *fit, nf_error *err);

#endif
