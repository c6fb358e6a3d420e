/* Safe file writing: a file appears whole under its name, or not at all. */
#ifndef NF_CORE_FILE_H
#define NF_CORE_FILE_H

#include <limits.h>
#include <stdio.h>

#include "core/error.h"

/* A path, returned by value. One that would not fit is "", which no file operation accepts. */
typedef struct nf_path {
    char text[PATH_MAX];
} nf_path;

nf_path nf_path_join(const char *folder, const char *name);

typedef struct nf_file {
    FILE *stream; /* write here; nf_file_commit checks for errors */
    nf_path path, draft;
} nf_file;

/* Opens a draft beside `path`. Follow with nf_file_commit or nf_file_discard. */
nf_status nf_file_begin(nf_file *file, const char *path, nf_error *err);

/* Flushes the draft to disk and renames it. On failure the draft is removed. */
nf_status nf_file_commit(nf_file *file, nf_error *err);
void nf_file_discard(nf_file *file);

#endif
