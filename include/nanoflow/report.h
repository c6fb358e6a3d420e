/* One HTML page with the results and figures of finished runs. */
#ifndef NANOFLOW_REPORT_H
#define NANOFLOW_REPORT_H

#include <stddef.h>

#include <nanoflow/status.h>
#include <nanoflow/version.h>

#define NF_REPORT_MAX_FOLDERS 24

/* Reports on folders of runs or scans, overlaid. `page` is the path of the page, and ends in
 * ".html". Beside NAME.html, the folder NAME-figures gets each figure's SVG file, data and
 * gnuplot script. gnuplot must be on the PATH: without it all else is still written, and the system
 * error says how to get it. */
NF_API nf_status nf_report(const char *const *folders, size_t count, const char *page,
                           nf_error *err);

#endif
