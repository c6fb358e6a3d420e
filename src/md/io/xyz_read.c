/* Frames and atoms of an extended XYZ file. */
#include <string.h>

#include "md/io/xyz_comment.h"
#include "md/potential/elements.h"

static char *next_filled_line(nf_text *text) {
    char *line = nf_text_line(text);
    while (line && line[strspn(line, " \t")] == '\0')
        line = nf_text_line(text);
    return line;
}

/* Whether more than blanks follow the comment line and `atoms` filled lines. Changes nothing. */
static bool another_frame_follows(const nf_text *text, long long atoms) {
    const char *c = text->next ? strchr(text->next, '\n') : NULL;
    for (long long k = 0; c && k < atoms; k++)
        c = strchr(c + strspn(c, " \t\n"), '\n');
    return c && c[strspn(c, " \t\n")] != '\0';
}

/* Leaves the text at the last frame's comment line. */
static nf_status find_last_frame(nf_text *text, long long *count, nf_error *err) {
    for (bool first = true;; first = false) {
        char *line = next_filled_line(text);
        const char *word = line ? nf_text_word(&line) : NULL;
        const long long before = *count;
        if (!word || !nf_text_integer(word, count) || *count < 0 || (!first && nf_text_word(&line)))
            return first ? NF_TEXT_FAIL(text, err, "an XYZ file starts with its number of atoms")
                         : NF_TEXT_FAIL(text, err,
                                        "the frame's %lld atoms are over, and this line does not "
                                        "start another; is that count right?",
                                        before);
        if (!another_frame_follows(text, *count))
            return NF_OK;
        nf_text_line(text);
        for (long long k = 0; k < *count; k++)
            next_filled_line(text);
    }
}

/* Like nf_text_word, but a word in double quotes may hold blanks. */
static char *next_column(char **cursor) {
    char *start = *cursor + strspn(*cursor, " \t");
    char *close = *start == '"' ? strchr(start + 1, '"') : NULL;
    if (!close)
        return nf_text_word(cursor);
    *close = '\0';
    *cursor = close + 1;
    return start + 1;
}

static nf_status read_integer(const nf_text *text, const char *word, long long *value,
                              nf_error *err) {
    if (!nf_text_integer(word, value))
        return NF_TEXT_FAIL(text, err, "\"%.40s\" is not a whole number", word);
    return NF_OK;
}

static nf_status read_atomic_number(const nf_text *text, const char *word, const char **label,
                                    nf_error *err) {
    long long number = 0;
    NF_TRY(read_integer(text, word, &number, err));
    if (!nf_element_symbol(number))
        return NF_TEXT_FAIL(text, err, "unknown atomic number %lld; add a species column", number);
    *label = nf_element_symbol(number);
    return NF_OK;
}

static nf_status read_column(const nf_text *text, const nf_xyz_columns *columns, int column,
                             const char *word, nf_atom_kind *kind, double vectors[2][3],
                             nf_error *err) {
    const int starts[2] = {columns->position, columns->velocity};
    for (int k = 0; k < 2; k++)
        if (starts[k] >= 0 && column >= starts[k] && column < starts[k] + 3)
            return nf_atom_file_number(text, word, &vectors[k][column - starts[k]], err);
    if (column == columns->type)
        return read_integer(text, word, &kind->type, err);
    if (column == columns->body)
        return read_integer(text, word, &kind->body, err);
    if (column == columns->atomic_number && columns->species < 0)
        return read_atomic_number(text, word, &kind->label, err);
    if (column == columns->species)
        kind->label = word;
    return NF_OK;
}

static nf_status read_atom(nf_text *text, const nf_xyz_columns *columns, nf_atom_file *file,
                           size_t atom, nf_error *err) {
    char *line = next_filled_line(text);
    if (!line)
        return NF_TEXT_FAIL(text, err, "the file ends after %zu of its %zu atoms", atom,
                            file->count);
    nf_atom_kind kind = {.label = "", .body = -1};
    double vectors[2][3] = {{0}};
    for (int column = 0; column < columns->count; column++) {
        const char *word = next_column(&line);
        if (!word)
            return NF_TEXT_FAIL(text, err, "the line has %d columns, and an atom needs %d", column,
                                columns->count);
        NF_TRY(read_column(text, columns, column, word, &kind, vectors, err));
    }
    if (columns->declared && next_column(&line))
        return NF_TEXT_FAIL(text, err,
                            "the line has more than the %d columns that Properties lists",
                            columns->count);
    memcpy(file->position[atom], vectors[0], sizeof vectors[0]);
    if (file->velocity)
        memcpy(file->velocity[atom], vectors[1], sizeof vectors[1]);
    return nf_atom_file_set_kind(file, atom, kind, text, err);
}

nf_status nf_xyz_read(nf_text *text, nf_arena *arena, nf_atom_file *file, nf_error *err) {
    *file = (nf_atom_file){0};
    long long count = 0;
    NF_TRY(find_last_frame(text, &count, err));
    NF_TRY(nf_atom_file_reserve(file, count, text, arena, err));
    char *comment = nf_text_line(text);
    if (!comment)
        return NF_TEXT_FAIL(text, err, "the file ends before its atoms");
    nf_xyz_columns columns;
    NF_TRY(nf_xyz_comment_read(comment, text, file, &columns, err));
    if (columns.velocity >= 0)
        NF_ALLOC(arena, file->velocity, file->count, err);
    for (size_t atom = 0; atom < file->count; atom++)
        NF_TRY(read_atom(text, &columns, file, atom, err));
    return NF_OK;
}
