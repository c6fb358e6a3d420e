/* Checks on UTF-8 text. */
#ifndef NF_CORE_UTF8_H
#define NF_CORE_UTF8_H

#include <stdbool.h>

bool nf_utf8_is_valid(const char *text);

/* Replaces each invalid byte, and each control character but \n and \t, with '?'. */
void nf_utf8_repair(char *text);

#endif
