/* The one way to report an error: fill an nf_error and return its status. */
#ifndef NF_CORE_ERROR_H
#define NF_CORE_ERROR_H

#include <nanoflow/status.h>

#define NF_PRINTF(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))
#define NF_COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* `err` may be NULL. The arguments may refer to the message that is being replaced. */
void nf_error_set(nf_error *err, nf_status status, const char *format, ...) NF_PRINTF(3);

/* Sets the error and has its status as value. A macro, so that static analysis sees the value. */
#define NF_FAIL(err, status, ...) (nf_error_set(err, status, __VA_ARGS__), (status))

/* Returns from the calling function unless `call` gives NF_OK. */
#define NF_TRY(call)                                                                               \
    do {                                                                                           \
        const nf_status nf_tried = (call);                                                         \
        if (nf_tried != NF_OK)                                                                     \
            return nf_tried;                                                                       \
    } while (0)

#endif
