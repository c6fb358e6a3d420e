/* A record from its start, settling included, in parts of about equal length. */
#ifndef NF_MD_SAMPLE_HISTORY_H
#define NF_MD_SAMPLE_HISTORY_H

#include "md/sample/window.h"

typedef struct nf_history {
    /* For observers of the two rows below. It averages by CAM, unless SAM was chosen, since SMC's
     * blocks belong to the whole span. */
    nf_window view;
    double *part;   /* the sums over the present part */
    double *so_far; /* the sums from the start of the window's span to the end of this part */
    double time;    /* at the end of this part */
    bool averaged;  /* the part reaches into the span */

    const nf_record *record;
    size_t most_parts, row;
    int64_t samples;
} nf_history;

/* Settling and sampling each give up to `most_parts`. The memory is the window's. */
nf_status nf_history_start(nf_history *history, const nf_record *record, nf_window *window,
                           size_t most_parts, nf_error *err);

/* Moves on to the next part, if there is one. */
bool nf_history_next(nf_history *history);

#endif
