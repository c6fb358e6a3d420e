/* The inside of a scan, shared by its executors. */
#ifndef NF_SCAN_SCAN_H
#define NF_SCAN_SCAN_H

#include "scan/queue.h"

struct nf_scan {
    nf_arena arena;
    nf_case *source;
    nf_plan plan;
    int jobs, threads;
    size_t shard, shards; /* from 1; both are 0 for the whole scan */
    nf_scan_callback callback;
    void *context;
    nf_result *result;
};

/* Checks the size of the scan, and completes its plan. It touches no file. */
nf_status nf_scan_prepare(nf_scan *scan, const char *folder, nf_error *err);

/* Does the queue's runs. */
typedef void (*nf_executor)(const nf_scan *scan, nf_queue *queue, void *context);

/* Opens the folder, has the executor do what is left, and writes the tables. */
nf_status nf_scan_execute(nf_scan *scan, nf_folder_mode mode, nf_executor execute, void *context,
                          nf_error *err);

#endif
