/* The release that these headers belong to, and the mark of an exported function. */
#ifndef NANOFLOW_VERSION_H
#define NANOFLOW_VERSION_H

#define NF_VERSION "0.1.0"

#ifdef __cplusplus
#define NF_API extern "C" __attribute__((visibility("default")))
#else
#define NF_API __attribute__((visibility("default")))
#endif

/* The release of the library in use, which may be later than NF_VERSION. */
NF_API const char *nf_version(void);

#endif
