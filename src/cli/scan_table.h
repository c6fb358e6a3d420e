/* The short table that `scan` and `merge` print. */
#ifndef NF_CLI_SCAN_TABLE_H
#define NF_CLI_SCAN_TABLE_H

#include "cli/cli.h"

void cli_print_scan(const nf_result *scan, const char *folder);

#endif
