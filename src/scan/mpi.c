/* The MPI executor. Rank 0 owns the queue: its main thread hands out runs while a second thread
 * does runs too, so no rank is lost to management. Ranks share a file system, and only the numbers
 * of runs and their endings travel. */
#include "scan/scan.h"

#ifndef NF_WITH_MPI

nf_status nf_scan_run_mpi(nf_scan *scan, const char *folder, nf_folder_mode mode, nf_error *err) {
    (void)scan;
    (void)folder;
    (void)mode;
    return NF_FAIL(err, NF_ERROR_INPUT,
                   "this nanoflow was built without MPI, so every rank would do the whole scan; "
                   "build it with \"make MPI=1\", or give each process a --shard");
}

#else

#include <mpi.h>
#include <time.h>

#include "core/c_locale.h"
#include "scan/point.h"

/* A worker sends a REQUEST and gets a RUN, until that is NONE. It also gets exactly one STOP: early
 * if the scan is stopped, and otherwise when the tables are written. */
enum { TAG_REQUEST, TAG_RUN, TAG_STOP, NONE = -1 };

typedef struct request {
    long long run; /* the one just done, or NONE */
    nf_error ending;
} request;

typedef struct world {
    MPI_Comm group;
    int rank, size;
    int active; /* workers that have not been sent NONE */
    bool stop_sent;
    const nf_scan *scan;
} world;

static bool has_message(const world *ranks, int tag) {
    int arrived = 0;
    MPI_Iprobe(MPI_ANY_SOURCE, tag, ranks->group, &arrived, MPI_STATUS_IGNORE);
    return arrived;
}

/* A blocking MPI call spins, and would take a core from a run. */
static void nap(void) {
    nanosleep(&(struct timespec){.tv_nsec = 2000000}, NULL);
}

static int receive(const world *ranks, int tag, void *message, int size) {
    while (!has_message(ranks, tag))
        nap();
    MPI_Status envelope;
    MPI_Recv(message, size, MPI_BYTE, MPI_ANY_SOURCE, tag, ranks->group, &envelope);
    return envelope.MPI_SOURCE;
}

static int threads_per_rank(const nf_scan *scan) {
    return scan->threads > 0 ? scan->threads : 1;
}

static bool watch(void *context, const nf_progress *progress) {
    (void)progress;
    const world *ranks = context;
    const nf_scan *scan = ranks->scan;
    const nf_scan_progress own = {.rank = ranks->rank};
    return (!scan->callback || scan->callback(scan->context, &own)) &&
           !has_message(ranks, TAG_STOP);
}

static void work(world *ranks, const nf_error *readiness) {
    const nf_scan *scan = ranks->scan;
    const nf_point_options options = {threads_per_rank(scan), watch, ranks};
    request next = {.run = NONE};
    do {
        MPI_Send(&next, sizeof next, MPI_BYTE, 0, TAG_REQUEST, ranks->group);
        receive(ranks, TAG_RUN, &next.run, sizeof next.run);
        if (next.run != NONE)
            next.ending = readiness->status == NF_OK
                              ? nf_point_run(&scan->plan, scan->source, (size_t)next.run, options)
                              : *readiness;
    } while (next.run != NONE);
    receive(ranks, TAG_STOP, NULL, 0);
}

static void send_stop(world *ranks) {
    for (int rank = 1; rank < ranks->size && !ranks->stop_sent; rank++)
        MPI_Send(NULL, 0, MPI_BYTE, rank, TAG_STOP, ranks->group);
    ranks->stop_sent = true;
}

/* Without a queue, every worker is sent home. */
static void answer(world *ranks, nf_queue *queue) {
    request last;
    const int rank = receive(ranks, TAG_REQUEST, &last, sizeof last);
    if (queue && last.run != NONE)
        nf_queue_end_run(queue, (size_t)last.run, 1, &last.ending);
    size_t run = 0;
    const long long next = queue && nf_queue_take(queue, &run) ? (long long)run : NONE;
    MPI_Send(&next, sizeof next, MPI_BYTE, rank, TAG_RUN, ranks->group);
    ranks->active -= next == NONE;
}

typedef struct local_work {
    nf_queue *queue;
    int threads;
} local_work;

static void *work_locally(void *context) {
    const local_work *local = context;
    nf_queue_work(local->queue, local->threads);
    return NULL;
}

static void hand_out(const nf_scan *scan, nf_queue *queue, void *context) {
    world *ranks = context;
    local_work local = {queue, threads_per_rank(scan)};
    pthread_t thread;
    const bool started = pthread_create(&thread, NULL, work_locally, &local) == 0;
    while (ranks->active > 0) {
        if (!nf_queue_advance(queue, 0))
            send_stop(ranks);
        if (has_message(ranks, TAG_REQUEST))
            answer(ranks, queue);
        else
            nap();
    }
    if (started)
        pthread_join(thread, NULL);
    else
        work_locally(&local);
}

static nf_status take_part(nf_scan *scan, const char *folder, nf_folder_mode mode, nf_error *err) {
    world ranks = {.scan = scan};
    MPI_Comm_dup(MPI_COMM_WORLD, &ranks.group);
    MPI_Comm_rank(ranks.group, &ranks.rank);
    MPI_Comm_size(ranks.group, &ranks.size);
    ranks.active = ranks.size - 1;
    nf_error outcome = {0};
    nf_status status = nf_scan_prepare(scan, folder, &outcome);
    if (ranks.rank > 0) {
        work(&ranks, &outcome);
        status = NF_OK;
    } else {
        if (status == NF_OK)
            status = nf_scan_execute(scan, mode, hand_out, &ranks, &outcome);
        while (ranks.active > 0)
            answer(&ranks, NULL);
        send_stop(&ranks);
    }
    MPI_Comm_free(&ranks.group);
    return status == NF_OK ? NF_OK : NF_FAIL(err, status, "%s", outcome.message);
}

nf_status nf_scan_run_mpi(nf_scan *scan, const char *folder, nf_folder_mode mode, nf_error *err) {
    NF_USE_C_LOCALE;
    int started = 0;
    int ended = 0;
    int level = MPI_THREAD_SINGLE;
    MPI_Initialized(&started);
    MPI_Finalized(&ended);
    if (ended)
        return NF_FAIL(err, NF_ERROR_INPUT, "MPI has ended; start it yourself for several scans");
    if (started)
        MPI_Query_thread(&level);
    else
        MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &level);
    const nf_status status =
        level >= MPI_THREAD_FUNNELED
            ? take_part(scan, folder, mode, err)
            : NF_FAIL(err, NF_ERROR_INPUT, "a scan needs MPI started with MPI_THREAD_FUNNELED");
    if (!started)
        MPI_Finalize();
    return status;
}

#endif
