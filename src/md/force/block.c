#include "md/force/block.h"

#include <stdlib.h>
#include <string.h>

bool nf_buffer_reserve(nf_buffer *buffer, size_t bytes, size_t used) {
    if (buffer->data && bytes <= buffer->capacity)
        return true;
    const size_t capacity = (bytes + bytes / 8 + 64) / 64 * 64;
    void *data = aligned_alloc(64, capacity);
    if (!data)
        return false;
    if (buffer->data)
        memcpy(data, buffer->data, used);
    free(buffer->data);
    buffer->data = data;
    buffer->capacity = capacity;
    return true;
}

void nf_block_free(nf_block *block, int list_count) {
    for (int k = 0; block->lists && k < list_count; k++) {
        free(block->lists[k].i.data);
        free(block->lists[k].j.data);
    }
    free(block->lists);
    free(block->spans.data);
    free(block->halo.data);
    free(block->force.data);
    free(block->density.data);
}
