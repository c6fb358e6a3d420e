/* What a run does to its folder before it writes results there. */
#ifndef NF_API_OUTPUT_H
#define NF_API_OUTPUT_H

#include <nanoflow/run.h>

#include "api/model.h"
#include "core/folder.h"

/* Opens the folder and decides whether the problem may go there. It destroys nothing. `*occupied`
 * tells whether the folder holds results. */
nf_status nf_output_open(nf_folder *folder, const char *path, nf_folder_mode mode,
                         nf_problem *problem, bool *occupied, nf_error *err);

/* A folder that was copied without its hidden files is still known by its summary or checkpoint. */
nf_status nf_output_restore_ledger(const nf_folder *folder, nf_error *err);

/* Removes an earlier run's files, but for those that the problem reads. */
nf_status nf_output_clear(const nf_folder *folder, const nf_problem *problem, nf_error *err);

/* Marks the summary, if there is one, as that of a run with steps left. */
nf_status nf_output_mark_unfinished(const nf_folder *folder, nf_error *err);

/* Writes the case and its input files. */
nf_status nf_output_store_case(const nf_folder *folder, const nf_problem *problem, nf_error *err);

#endif
