/* Named binary fields, saved and restored by one list of calls so that the two cannot drift apart.
 * Errors are sticky, and reported by nf_archive_status. */
#ifndef NF_CORE_ARCHIVE_H
#define NF_CORE_ARCHIVE_H

#include <stdbool.h>
#include <stddef.h>

#include "core/error.h"

typedef struct nf_archive nf_archive;

bool nf_archive_restoring(const nf_archive *archive);
nf_status nf_archive_status(const nf_archive *archive, nf_error *err);

/* Writes `size` bytes, or reads them back; a missing field or another size is an error. Store
 * arrays of fixed-width numbers, never structs, whose layout a later release may change. */
void nf_archive_field(nf_archive *archive, const char *name, void *data, size_t size);

#endif
