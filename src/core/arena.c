#include "core/arena.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum { ALIGNMENT = 64 }; /* a cache line, and the widest vector */

struct nf_allocation {
    struct nf_allocation *previous;
};

void *nf_arena_alloc(nf_arena *arena, size_t count, size_t size) {
    if (size && count > (PTRDIFF_MAX / 2) / size)
        return NULL;
    /* calloc leaves large blocks untouched, so pages that are never used cost nothing. */
    struct nf_allocation *block = calloc(1, sizeof *block + ALIGNMENT + count * size);
    if (!block)
        return NULL;
    block->previous = arena->last;
    arena->last = block;
    char *start = (char *)(block + 1);
    return start + (ALIGNMENT - (uintptr_t)start % ALIGNMENT) % ALIGNMENT;
}

char *nf_arena_format(nf_arena *arena, const char *format, ...) {
    va_list args;
    va_start(args, format);
    const int length = vsnprintf(NULL, 0, format, args);
    va_end(args);
    char *text = length < 0 ? NULL : nf_arena_alloc(arena, (size_t)length + 1, 1);
    if (text) {
        va_start(args, format);
        (void)vsnprintf(text, (size_t)length + 1, format, args);
        va_end(args);
    }
    return text;
}

void nf_arena_free(nf_arena *arena) {
    while (arena->last) {
        struct nf_allocation *block = arena->last;
        arena->last = block->previous;
        free(block);
    }
}
