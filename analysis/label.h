/* Readable names and numbers for figures and tables. */
#ifndef NF_ANALYSIS_LABEL_H
#define NF_ANALYSIS_LABEL_H

#include <stdbool.h>

/* Text, returned by value. */
typedef struct nf_label {
    char text[160];
} nf_label;

/* "density_kg_m3" has the name "density" and the unit "kg/m³", and its axis is "density (kg/m³)".
 * In a path such as "omega_rad_s.0" the index is shown from 1. */
nf_label nf_label_name(const char *key);
nf_label nf_label_unit(const char *key);
nf_label nf_label_axis(const char *key);

/* "275.9 ± 5.6": the error to two digits and the value to the same place. With no error, the value
 * has up to seven digits, or all of them if it is whole. NaN is a dash. */
nf_label nf_label_estimate(double value, double error);

#endif
