/* An arena owns allocations and frees them together, so error paths need no clean-up of their own.
 * A zeroed struct is an empty arena. One thread at a time may use it. */
#ifndef NF_CORE_ARENA_H
#define NF_CORE_ARENA_H

#include <stddef.h>

#include "core/error.h"

typedef struct nf_arena {
    struct nf_allocation *last;
} nf_arena;

/* Zeroed memory on a 64-byte boundary, or NULL if there is none. A count of 0 is allowed. */
void *nf_arena_alloc(nf_arena *arena, size_t count, size_t size);

/* Formatted text owned by the arena, or NULL. */
char *nf_arena_format(nf_arena *arena, const char *format, ...) NF_PRINTF(2);

/* Frees everything and leaves the arena empty. */
void nf_arena_free(nf_arena *arena);

#define NF_OUT_OF_MEMORY(err) NF_FAIL(err, NF_ERROR_SYSTEM, "out of memory")

/* Points `pointer` at `count` new elements, or returns an error from the calling function. */
#define NF_ALLOC(arena, pointer, count, err)                                                       \
    do {                                                                                           \
        (pointer) = nf_arena_alloc(arena, count, sizeof *(pointer));                               \
        if (!(pointer))                                                                            \
            return NF_OUT_OF_MEMORY(err);                                                          \
    } while (0)

#endif
