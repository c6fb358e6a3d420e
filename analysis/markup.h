/* Writes users' text into HTML and gnuplot scripts so that it stays text. Control characters
 * become spaces, and bytes that are not UTF-8 become U+FFFD. */
#ifndef NF_ANALYSIS_MARKUP_H
#define NF_ANALYSIS_MARKUP_H

#include <stddef.h>
#include <stdio.h>

/* Safe between tags and in a quoted attribute. Line ends are kept. */
void nf_markup_html(FILE *out, const char *text);

/* A gnuplot string with its quotes, for a `noenhanced` label. Long text loses its middle. */
void nf_markup_gnuplot(FILE *out, const char *text);

/* The same for a tick label, which gnuplot takes as a format. */
void nf_markup_gnuplot_format(FILE *out, const char *text);

/* The number of characters that nf_markup_gnuplot shows. */
size_t nf_markup_length(const char *text);

/* Copies gnuplot's SVG into a page. Its identifiers get `prefix`, so that figures do not share
 * them, and its placeholder titles, which browsers show as tool tips, are left out. */
void nf_markup_svg(FILE *out, const char *svg, const char *prefix);

#endif
