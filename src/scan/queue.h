/* The runs that are left, from which threads and ranks take one whenever they fall free. */
#ifndef NF_SCAN_QUEUE_H
#define NF_SCAN_QUEUE_H

#include <pthread.h>

#include "scan/plan.h"

typedef struct nf_queue {
    const nf_plan *plan;
    const nf_case *source;
    nf_scan_callback callback;
    void *context;
    size_t *runs, count;
    void (*after_run)(void *owner); /* called like the callback, unless it is NULL */
    void *owner;

    pthread_mutex_t mutex; /* guards the rest, and the callback */
    size_t taken;
    double done;
    bool stopping;
    nf_error fault; /* the first system fault, which may have kept a run from being recorded */
} nf_queue;

/* False if there is none left, or the scan is stopping. */
bool nf_queue_take(nf_queue *queue, size_t *run);

/* Adds a fraction of a run to the progress, and tells whether the scan goes on. */
bool nf_queue_advance(nf_queue *queue, double fraction);

/* `fraction` is the part of the run that has not been added yet. */
void nf_queue_end_run(nf_queue *queue, size_t run, double fraction, const nf_error *ending);

/* Does runs on this thread until there are none. */
void nf_queue_work(nf_queue *queue, int threads);

/* Does the runs on `jobs` OpenMP threads, each with `threads` of its own. 0 is automatic. */
void nf_queue_work_in_threads(nf_queue *queue, int jobs, int threads);

#endif
