#include "core/text.h"

#include <errno.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define BLANKS " \t\n\r\f\v"
#define DIGITS "0123456789"

char *nf_text_line(nf_text *text) {
    char *line = text->next;
    if (!line || !*line)
        return NULL;
    char *end = strchrnul(line, '\n');
    text->next = *end ? end + 1 : end;
    *end = '\0';
    text->line++;
    return line;
}

char *nf_text_word(char **cursor) {
    if (!*cursor)
        return NULL;
    char *word = *cursor + strspn(*cursor, BLANKS);
    char *end = word + strcspn(word, BLANKS);
    *cursor = *end ? end + 1 : end;
    *end = '\0';
    return *word ? word : NULL;
}

char *nf_text_trim(char *text) {
    text += strspn(text, BLANKS);
    size_t length = strlen(text);
    while (length && strchr(BLANKS, text[length - 1]))
        length--;
    text[length] = '\0';
    return text;
}

static size_t sign_length(const char *text) {
    return *text == '+' || *text == '-';
}

size_t nf_text_number_length(const char *text) {
    size_t length = sign_length(text);
    size_t digits = strspn(text + length, DIGITS);
    length += digits;
    if (text[length] == '.') {
        const size_t decimals = strspn(text + length + 1, DIGITS);
        digits += decimals;
        length += 1 + decimals;
    }
    if (!digits)
        return 0;
    if (!text[length] || !strchr("eEdD", text[length]))
        return length;
    const size_t exponent = length + 1 + sign_length(text + length + 1);
    digits = strspn(text + exponent, DIGITS);
    return digits ? exponent + digits : length;
}

bool nf_text_number(const char *word, double *value) {
    char copy[400];
    const size_t length = word ? nf_text_number_length(word) : 0;
    if (!length || word[length] || length >= sizeof copy)
        return false;
    memcpy(copy, word, length + 1);
    char *fortran = strpbrk(copy, "dD");
    if (fortran)
        *fortran = 'e';
    *value = strtod(copy, NULL);
    return isfinite(*value);
}

bool nf_text_integer(const char *word, long long *value) {
    if (!word)
        return false;
    const char *digits = word + sign_length(word);
    if (!*digits || digits[strspn(digits, DIGITS)])
        return false;
    errno = 0;
    *value = strtoll(word, NULL, 10);
    return errno == 0;
}

nf_digits nf_text_exact(double value) {
    nf_digits digits;
    for (int precision = 15; precision <= 17; precision++) {
        (void)snprintf(digits.text, sizeof digits.text, "%.*g", precision, value);
        if (strtod(digits.text, NULL) == value)
            break;
    }
    return digits;
}

/* Moves `*words` to the start of the next word, and returns that word's length. */
static size_t next_listed(const char **words) {
    *words += strspn(*words, " ");
    return strcspn(*words, " ");
}

int nf_text_index(const char *words, const char *word) {
    int index = 0;
    for (size_t length; (length = next_listed(&words)); words += length, index++)
        if (strncmp(words, word, length) == 0 && !word[length])
            return index;
    return -1;
}

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

static bool same_letter(char a, char b) {
    return (a | 0x20) == (b | 0x20);
}

enum { LONGEST_COMPARED = 40 };

/* Edit distance without regard to case, where swapping two neighbours counts once. */
static size_t distance(const char *a, size_t rows, const char *b, size_t columns) {
    if (rows > LONGEST_COMPARED || columns > LONGEST_COMPARED)
        return LONGEST_COMPARED;
    size_t cost[LONGEST_COMPARED + 1][LONGEST_COMPARED + 1] = {{0}};
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            size_t best = i + j;
            if (i && j)
                best = least(least(cost[i - 1][j], cost[i][j - 1]) + 1,
                             cost[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                best = least(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = best;
        }
    }
    return cost[rows][columns];
}

nf_hint nf_text_hint(const char *words, const char *word) {
    nf_hint list = {""};
    nf_hint nearest = {""};
    size_t best = least(strlen(word) / 3, 3) + 1;
    for (size_t length; (length = next_listed(&words)); words += length) {
        const size_t used = strlen(list.text);
        (void)snprintf(list.text + used, sizeof list.text - used, "%s%.*s",
                       used ? ", " : "; expected one of ", (int)length, words);
        const size_t edits = distance(word, strlen(word), words, length);
        if (edits < best) {
            best = edits;
            (void)snprintf(nearest.text, sizeof nearest.text, "; did you mean \"%.*s\"?",
                           (int)length, words);
        }
    }
    return nearest.text[0] ? nearest : list;
}

void nf_text_blame(const nf_text *text, nf_error *err, const char *format, ...) {
    char cause[NF_MESSAGE_SIZE] = "";
    va_list args;
    va_start(args, format);
    (void)vsnprintf(cause, sizeof cause, format, args);
    va_end(args);
    nf_error_set(err, NF_ERROR_INPUT, "%s:%zu: %s", text->path, text->line ? text->line : 1, cause);
}
