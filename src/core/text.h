/* The one place where users' text comes in: encodings, line ends and numbers. */
#ifndef NF_CORE_TEXT_H
#define NF_CORE_TEXT_H

#include <stdbool.h>
#include <stddef.h>

#include "core/arena.h"

/* A text file being read line by line. It holds UTF-8 with \n line ends, no byte-order mark, and
 * plain spaces and minus signs in place of typographic ones. */
typedef struct nf_text {
    const char *path; /* for messages */
    char *next;       /* the unread rest, NUL-terminated */
    size_t size;      /* of the whole text, in bytes */
    size_t line;      /* the number of the line last returned, from 1 */
} nf_text;

/* Reads and decodes a regular file. A missing, binary or oversized file is an input error. */
nf_status nf_text_load(const char *path, nf_arena *arena, nf_text *text, nf_error *err);

/* Turns `size` bytes into NUL-terminated UTF-8 with \n line ends. Bytes that are neither UTF-8 nor
 * UTF-16 or UTF-32 are read in the code page `legacy`, or in Windows-1252 if that is NULL. `bytes`
 * needs room for one more byte and may be reused. `path` is for messages. */
nf_status nf_text_decode(char *bytes, size_t size, const char *legacy, const char *path,
                         nf_arena *arena, char **text, nf_error *err);

/* Replaces typographic spaces and minus signs, in place. */
void nf_text_tidy(char *text);

/* Strips blanks from both ends, in place. */
char *nf_text_trim(char *text);

/* The next line, which the caller may modify, or NULL at the end. */
char *nf_text_line(nf_text *text);

/* The next blank-separated word of a line, terminated in place, or NULL. Advances `*cursor`. */
char *nf_text_word(char **cursor);

/* Whether the whole word is a finite decimal number (Fortran's 1D-3 too), or an integer. */
bool nf_text_number(const char *word, double *value);
bool nf_text_integer(const char *word, long long *value);

/* The shortest text that reads back as exactly `value`. */
typedef struct nf_digits {
    char text[32];
} nf_digits;
nf_digits nf_text_exact(double value);

/* The length of the decimal number that starts `text`, or 0. */
size_t nf_text_number_length(const char *text);

/* The index of `word` among the space-separated `words`, or -1. */
int nf_text_index(const char *words, const char *word);

/* `; did you mean "x"?` if one of the space-separated `words` is near `word`; else a list. */
typedef struct nf_hint {
    char text[400];
} nf_hint;
nf_hint nf_text_hint(const char *words, const char *word);

/* An input error "path:line: ..." at the line last returned. */
#define NF_TEXT_FAIL(text, err, ...) (nf_text_blame(text, err, __VA_ARGS__), NF_ERROR_INPUT)
void nf_text_blame(const nf_text *text, nf_error *err, const char *format, ...) NF_PRINTF(3);

#endif
