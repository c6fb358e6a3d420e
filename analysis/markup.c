#include "analysis/markup.h"

#include <stdbool.h>
#include <string.h>

#include "core/error.h"

enum { LONGEST_LABEL = 56 };

#define WORD_JOINER "\u2060"

/* The bytes of the character at `text`, or 0 if it is not UTF-8 (RFC 3629) or not allowed in XML.
 */
static size_t character_size(const char *text) {
    static const unsigned least[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;
    if (bytes[0] < 0x80)
        return 1;
    if (bytes[0] < 0xc2 || bytes[0] > 0xf4)
        return 0;
    const size_t size = 2U + (bytes[0] >= 0xe0) + (bytes[0] >= 0xf0);
    unsigned code = bytes[0] & (0x7fU >> size);
    for (size_t i = 1; i < size; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3fU);
    }
    const bool excluded = (code >= 0xd800 && code <= 0xdfff) || code == 0xfffe || code == 0xffff;
    return code < least[size] || code > 0x10ffff || excluded ? 0 : size;
}

static const char *next_character(const char *text) {
    const size_t size = character_size(text);
    return text + (size > 0 ? size : 1);
}

static void put_character(FILE *out, const char *text) {
    const size_t size = character_size(text);
    if (size == 0)
        fputs("\ufffd", out);
    else if ((unsigned char)*text < ' ' || *text == 0x7f)
        fputc(' ', out);
    else
        fwrite(text, 1, size, out);
}

void nf_markup_html(FILE *out, const char *text) {
    static const char special[] = "&<>\"'\n";
    static const char *const written[] = {"&amp;", "&lt;", "&gt;", "&quot;", "&#39;", "\n"};
    for (; *text; text = next_character(text)) {
        const char *found = strchr(special, *text);
        if (found)
            fputs(written[found - special], out);
        else
            put_character(out, text);
    }
}

static size_t count_characters(const char *text) {
    size_t count = 0;
    for (; *text; text = next_character(text))
        count++;
    return count;
}

size_t nf_markup_length(const char *text) {
    const size_t count = count_characters(text);
    return count < LONGEST_LABEL ? count : LONGEST_LABEL;
}

/* Between single quotes gnuplot expands neither backticks, macros nor backslashes. Its SVG writer
 * passes "&#" and "]]>" through as markup, so an invisible character splits them. A quote becomes
 * an apostrophe, since gnuplot's own escape for it fails at the start of a string. */
static void put_quoted(FILE *out, const char *text, bool format) {
    const size_t count = count_characters(text);
    const size_t cut = LONGEST_LABEL / 2;
    fputc('\'', out);
    for (size_t i = 0; *text; text = next_character(text), i++) {
        if (count > LONGEST_LABEL && i >= cut && i <= count - cut)
            fputs(i == cut ? "…" : "", out);
        else if (*text == '\'')
            fputs("’", out);
        else if (*text == '%' && format)
            fputs("%%", out);
        else if ((*text == '&' && text[1] == '#') || (*text == ']' && text[1] == '>'))
            fprintf(out, "%c" WORD_JOINER, *text);
        else
            put_character(out, text);
    }
    fputc('\'', out);
}

void nf_markup_gnuplot(FILE *out, const char *text) {
    put_quoted(out, text, false);
}

void nf_markup_gnuplot_format(FILE *out, const char *text) {
    put_quoted(out, text, true);
}

static bool starts(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

/* Copies one tag, and returns what follows it. */
static const char *copy_tag(FILE *out, const char *tag, const char *prefix) {
    static const char *const marks[] = {" id='", " id=\"", "href='#", "href=\"#", "url(#"};
    while (*tag && *tag != '>') {
        size_t mark = 0;
        while (mark < NF_COUNT(marks) && !(*tag == *marks[mark] && starts(tag, marks[mark])))
            mark++;
        if (mark < NF_COUNT(marks)) {
            fprintf(out, "%s%s", marks[mark], prefix);
            tag += strlen(marks[mark]);
        } else {
            fputc(*tag++, out);
        }
    }
    return tag;
}

void nf_markup_svg(FILE *out, const char *svg, const char *prefix) {
    const char *next = strstr(svg, "<svg");
    while (next && *next) {
        if (starts(next, "<title>")) {
            next = strstr(next, "</title>");
            next = next ? next + strlen("</title>") : NULL;
        } else if (*next == '<') {
            next = copy_tag(out, next, prefix);
        } else {
            fputc(*next++, out);
        }
    }
}
