/* Runs gnuplot, directly and never through a shell. */
#ifndef NF_ANALYSIS_FIGURE_GNUPLOT_H
#define NF_ANALYSIS_FIGURE_GNUPLOT_H

#include "core/error.h"

/* Runs NAME.gp inside `folder`. If gnuplot is not installed, the message says how to get it. */
nf_status nf_gnuplot_run(const char *folder, const char *name, nf_error *err);

#endif
