/* A case: the XML that describes one simulation, and the values of its parameters. */
#ifndef NANOFLOW_CASE_H
#define NANOFLOW_CASE_H

#include <nanoflow/result.h>

typedef struct nf_case nf_case;

/* These check the XML and its parameters. nf_case_check and nf_run_create check the rest. */
NF_API nf_status nf_case_load(const char *path, nf_case **loaded, nf_error *err);

/* `path` need not exist: messages name it, and files are looked up beside it. It may be NULL. */
NF_API nf_status nf_case_parse(const char *text, const char *path, nf_case **parsed, nf_error *err);

NF_API nf_status nf_case_copy(const nf_case *original, nf_case **copy, nf_error *err);
NF_API void nf_case_destroy(nf_case *handle); /* takes NULL too */

/* Replaces the value of a declared <param>, as in ("speed", "50 m/s"). */
NF_API nf_status nf_case_set(nf_case *handle, const char *name, const char *value, nf_error *err);

/* The seed of an <md> case, whether a parameter, a number or the default gives it. Other kinds have
 * none, which is an input error. */
NF_API nf_status nf_case_seed(const nf_case *handle, long long *seed, nf_error *err);
NF_API nf_status nf_case_set_seed(nf_case *handle, long long seed, nf_error *err);

/* These strings last until the case is changed or destroyed. */
NF_API const char *nf_case_name(const nf_case *handle);    /* "nozzle" for dir/nozzle.xml */
NF_API const char *nf_case_kind(const nf_case *handle);    /* the root element, such as "md" */
NF_API const char *nf_case_comment(const nf_case *handle); /* the first comment, or "" */
NF_API const char *nf_case_param_at(const nf_case *handle, size_t index); /* NULL past the last */
NF_API const char *nf_case_get(const nf_case *handle, const char *name);  /* NULL if undeclared */

/* Validates and builds the case without running it. The caller destroys `*figures`. */
NF_API nf_status nf_case_check(const nf_case *handle, nf_result **figures, nf_error *err);

/* Copies the path of the shipped folder "examples", "configs" or "potentials". */
NF_API nf_status nf_shipped_folder(const char *name, char *path, size_t size, nf_error *err);

#endif
