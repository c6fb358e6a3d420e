#include "core/ranks.h"

#include <string.h>

#include "core/arena.h"
#include "core/wire.h"

int nf_ranks_count(const nf_ranks *ranks) {
    return ranks ? ranks->count : 1;
}

int nf_ranks_index(const nf_ranks *ranks) {
    return ranks ? ranks->index : 0;
}

static void combine(const nf_ranks *ranks, nf_wire_operation operation, void *data, size_t bytes) {
    if (ranks && bytes > 0)
        ranks->wire->combine(ranks, operation, data, bytes);
}

void nf_ranks_max(const nf_ranks *ranks, double *values, size_t count) {
    combine(ranks, NF_WIRE_MAX_DOUBLES, values, count * sizeof *values);
}

void nf_ranks_add_integers(const nf_ranks *ranks, int64_t *values, size_t count) {
    combine(ranks, NF_WIRE_ADD_INT64, values, count * sizeof *values);
}

void nf_ranks_merge(const nf_ranks *ranks, void *data, size_t bytes) {
    combine(ranks, NF_WIRE_OR_BYTES, data, bytes);
}

bool nf_ranks_any(const nf_ranks *ranks, bool flag) {
    uint8_t any = flag;
    nf_ranks_merge(ranks, &any, sizeof any);
    return any;
}

void nf_ranks_broadcast(const nf_ranks *ranks, int from, void *data, size_t bytes) {
    if (ranks && bytes > 0)
        ranks->wire->broadcast(ranks, from, data, bytes);
}

nf_status nf_ranks_agree(const nf_ranks *ranks, nf_status status, nf_error *err) {
    if (!ranks || nf_ranks_stranded(ranks))
        return status;
    double from_end = status == NF_OK ? 0 : ranks->count - ranks->index;
    nf_ranks_max(ranks, &from_end, 1);
    if (from_end == 0)
        return NF_OK;
    nf_error first = {status, ""};
    if (err && status != NF_OK)
        nf_error_set(&first, status, "%s", err->message);
    nf_ranks_broadcast(ranks, ranks->count - (int)from_end, &first, sizeof first);
    return NF_FAIL(err, first.status, "%s", first.message);
}

bool nf_ranks_stranded(const nf_ranks *ranks) {
    return ranks && ranks->log->stranded != NF_OK;
}

nf_status nf_ranks_conclude(const nf_ranks *ranks, nf_status status) {
    const double patience = 20; /* seconds */
    if (ranks && status != NF_OK && !nf_ranks_stranded(ranks) &&
        !ranks->wire->meet(ranks, patience))
        ranks->log->stranded = status;
    return status;
}

bool nf_ranks_match(const nf_ranks *ranks, uint64_t value) {
    uint64_t seen[2] = {value, ~value};
    nf_ranks_merge(ranks, seen, sizeof seen);
    return (seen[0] & seen[1]) == 0;
}

int nf_ranks_on_machine(const nf_ranks *ranks) {
    return ranks ? ranks->neighbours : 1;
}

nf_traffic nf_ranks_traffic(const nf_ranks *ranks) {
    return ranks ? ranks->log->traffic : (nf_traffic){0};
}

nf_status nf_ranks_join(const nf_ranks *ranks, const void *own, size_t bytes, nf_joined *all,
                        nf_error *err) {
    *all = (nf_joined){all->buffer, own, bytes, 0};
    if (!ranks)
        return NF_OK;
    size_t *sizes = memset(ranks->sizes, 0, (size_t)ranks->count * sizeof *sizes);
    sizes[ranks->index] = bytes;
    nf_ranks_merge(ranks, sizes, (size_t)ranks->count * sizeof *sizes);
    all->bytes = 0;
    for (int rank = 0; rank < ranks->count; all->bytes += sizes[rank++])
        if (rank == ranks->index)
            all->before_own = all->bytes;
    if (!nf_buffer_reserve(&all->buffer, all->bytes, 0))
        return NF_OUT_OF_MEMORY(err);
    all->data = memset(all->buffer.data, 0, all->bytes);
    if (bytes > 0)
        memcpy((char *)all->buffer.data + all->before_own, own, bytes);
    nf_ranks_merge(ranks, all->buffer.data, all->bytes);
    return NF_OK;
}

void nf_ranks_announce(const nf_ranks *ranks, const size_t *out_starts, size_t *in_starts) {
    in_starts[0] = 0;
    in_starts[1] = out_starts[1] - out_starts[0];
    if (!ranks)
        return;
    for (int rank = 0; rank < ranks->count; rank++)
        ranks->sizes[rank] = out_starts[rank + 1] - out_starts[rank];
    ranks->wire->swap_sizes(ranks, ranks->sizes, in_starts + 1);
    for (int rank = 0; rank < ranks->count; rank++)
        in_starts[rank + 1] += in_starts[rank];
}

static size_t size_of(nf_parcels parcels, int rank) {
    return parcels.starts[rank + 1] - parcels.starts[rank];
}

static char *parcel(nf_parcels parcels, int rank) {
    return (char *)parcels.data + parcels.starts[rank];
}

void nf_ranks_begin_trade(const nf_ranks *ranks, nf_parcels out, nf_parcels in) {
    const int own = nf_ranks_index(ranks);
    const int count = nf_ranks_count(ranks);
    for (int k = 1; k < count; k++) {
        const int from = (own + count - k) % count;
        const int to = (own + k) % count;
        if (size_of(in, from) > 0)
            ranks->wire->post_receive(ranks, from, parcel(in, from), size_of(in, from));
        if (size_of(out, to) > 0)
            ranks->wire->post_send(ranks, to, parcel(out, to), size_of(out, to));
    }
    if (size_of(out, own) > 0)
        memcpy(parcel(in, own), parcel(out, own), size_of(out, own));
}

void nf_ranks_end_trade(const nf_ranks *ranks) {
    if (ranks)
        ranks->wire->wait(ranks, true);
}

void nf_ranks_await_parcels(const nf_ranks *ranks) {
    if (ranks)
        ranks->wire->wait(ranks, false);
}

void nf_ranks_trade(const nf_ranks *ranks, nf_parcels out, nf_parcels in) {
    nf_ranks_begin_trade(ranks, out, in);
    nf_ranks_end_trade(ranks);
}

void nf_ranks_send(const nf_ranks *ranks, int to, const void *data, size_t bytes) {
    ranks->wire->send(ranks, to, NF_TAG_DIRECT, data, bytes);
}

void nf_ranks_receive(const nf_ranks *ranks, int from, void *data, size_t bytes) {
    ranks->wire->receive(ranks, from, NF_TAG_DIRECT, data, bytes);
}

int nf_ranks_owner(const nf_ranks *ranks, const size_t *starts, size_t item) {
    int low = 0;
    for (int high = nf_ranks_count(ranks); high - low > 1;) {
        const int middle = (low + high) / 2;
        if (starts[middle] <= item)
            low = middle;
        else
            high = middle;
    }
    return low;
}

static void absorb(double *restrict sum, double *restrict row, size_t width) {
#pragma omp simd
    for (size_t k = 0; k < width; k++) {
        sum[k] += row[k];
        row[k] = 0;
    }
}

/* At each level of the tree, a row whose number is a multiple of twice the gap takes in the row one
 * gap on. So a rank sends at most one row, and gets at most one, which waits in the total. */
void nf_ranks_add_rows(const nf_ranks *ranks, nf_row_sums sums, size_t count,
                       const size_t *starts) {
    const size_t first = ranks ? starts[ranks->index] : 0;
    const size_t end = ranks ? starts[ranks->index + 1] : count;
    const size_t bytes = sums.width * sizeof(double);
    if (bytes == 0)
        return;
    for (size_t gap = 1; gap < count; gap *= 2) {
        size_t row = (first + gap - 1) & ~(gap - 1);
        if (row < end && (row & gap)) {
            double *given = sums.rows + row * sums.width;
            nf_ranks_send(ranks, nf_ranks_owner(ranks, starts, row - gap), given, bytes);
            memset(given, 0, bytes);
            row += gap;
        }
        for (; row < end && row + gap < count; row += 2 * gap) {
            if (row + gap >= end)
                nf_ranks_receive(ranks, nf_ranks_owner(ranks, starts, row + gap), sums.total,
                                 bytes);
            absorb(sums.rows + row * sums.width,
                   row + gap < end ? sums.rows + (row + gap) * sums.width : sums.total, sums.width);
        }
    }
    memset(sums.total, 0, bytes);
    if (first == 0 && end > 0)
        absorb(sums.total, sums.rows, sums.width);
    nf_ranks_broadcast(ranks, nf_ranks_owner(ranks, starts, 0), sums.total, bytes);
}
