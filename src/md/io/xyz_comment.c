/* After the specification at https://github.com/libAtoms/extxyz. */
#include "md/io/xyz_comment.h"

#include <math.h>
#include <string.h>
#include <strings.h>

typedef struct known_values {
    char *lattice, *origin, *pbc, *properties;
} known_values;

/* The end of a quoted or bracketed value, or of a bare one, which a blank or `stop` ends. */
static char *token_end(char *start, char stop) {
    char quote = '\0';
    int depth = 0;
    char *c = start;
    for (; *c; c++) {
        if (*c == '\\' && c[1])
            c++;
        else if (quote)
            quote = (char)(*c == quote ? '\0' : quote);
        else if (*c == '"' || (*c == '\'' && c == start))
            quote = *c;
        else if (*c == '[' || *c == '{')
            depth++;
        else if (*c == ']' || *c == '}')
            depth--;
        else if (depth <= 0 && (*c == ' ' || *c == '\t' || *c == stop))
            break;
    }
    return c;
}

/* Blanks out quotes, brackets and commas, so that every style of list becomes plain words. */
static char *plain_words(char *token) {
    for (char *c = strpbrk(token, "\"'[]{},"); c; c = strpbrk(c, "\"'[]{},"))
        *c = ' ';
    return token;
}

static void keep_if_known(known_values *known, char *key, char *value) {
    plain_words(key);
    const char *name = nf_text_word(&key);
    if (!name || nf_text_word(&key))
        return;
    if (strcasecmp(name, "Lattice") == 0)
        known->lattice = plain_words(value);
    else if (strcasecmp(name, "Origin") == 0)
        known->origin = plain_words(value);
    else if (strcasecmp(name, "pbc") == 0)
        known->pbc = plain_words(value);
    else if (strcasecmp(name, "Properties") == 0)
        known->properties = plain_words(value);
}

static known_values split_pairs(char *line) {
    known_values known = {0};
    char *c = line + strspn(line, " \t");
    while (*c) {
        char *key = c;
        char *key_end = token_end(key, '=');
        c = key_end + strspn(key_end, " \t");
        if (*c != '=')
            continue;
        char *value = c + 1 + strspn(c + 1, " \t");
        char *value_end = token_end(value, ' ');
        c = value_end + strspn(value_end, " \t");
        *key_end = '\0';
        *value_end = '\0';
        keep_if_known(&known, key, value);
    }
    return known;
}

/* Reads at most nine numbers, and counts one more if there are more. */
static nf_status read_list(char *words, const nf_text *text, double values[9], int *count,
                           nf_error *err) {
    *count = 0;
    for (const char *word = nf_text_word(&words); word; word = nf_text_word(&words)) {
        if (++*count > 9)
            break;
        NF_TRY(nf_atom_file_number(text, word, &values[*count - 1], err));
    }
    return NF_OK;
}

static nf_status read_lattice(char *words, const nf_text *text, nf_box *box, nf_error *err) {
    double cell[9] = {0};
    int count = 0;
    NF_TRY(read_list(words, text, cell, &count, err));
    if (count != 9 && count != 3)
        return NF_TEXT_FAIL(text, err, "Lattice needs nine numbers in quotes, three for each side");
    for (size_t axis = 0; axis < 3; axis++) {
        box->periodic[axis] = true;
        box->length[axis] = cell[count == 9 ? 4 * axis : axis];
        for (size_t other = 0; count == 9 && other < 3; other++)
            if (other != axis && fabs(cell[3 * axis + other]) > 1e-9 * fabs(box->length[axis]))
                return NF_TEXT_FAIL(text, err,
                                    "the Lattice is tilted; its sides must lie along x, y and z");
    }
    return NF_OK;
}

static nf_status read_periodicity(char *words, const nf_text *text, nf_box *box, nf_error *err) {
    const char *word = NULL;
    for (int axis = 0; axis < 3; axis++) {
        const char *next = nf_text_word(&words);
        word = next ? next : word; /* one flag stands for all three */
        const bool yes = word && (!strcasecmp(word, "T") || !strcasecmp(word, "true"));
        const bool no = word && (!strcasecmp(word, "F") || !strcasecmp(word, "false"));
        if (!yes && !no && (!word || (strcmp(word, "1") != 0 && strcmp(word, "0") != 0)))
            return NF_TEXT_FAIL(text, err, "pbc needs three flags, such as pbc=\"T T F\"");
        box->periodic[axis] = yes || word[0] == '1';
    }
    return NF_OK;
}

static nf_status read_box(known_values known, const nf_text *text, nf_atom_file *file,
                          nf_error *err) {
    file->has_box = known.lattice || known.pbc;
    if (known.lattice)
        NF_TRY(read_lattice(known.lattice, text, &file->box, err));
    if (known.pbc)
        NF_TRY(read_periodicity(known.pbc, text, &file->box, err));
    double origin[9] = {0};
    int count = 3;
    if (known.origin)
        NF_TRY(read_list(known.origin, text, origin, &count, err));
    if (count != 3)
        return NF_TEXT_FAIL(text, err, "Origin needs three numbers in quotes");
    memcpy(file->box.low, origin, sizeof file->box.low);
    for (int axis = 0; axis < 3; axis++)
        if (file->box.periodic[axis] && !(file->box.length[axis] > 0))
            file->has_box = false;
    return NF_OK;
}

static void note_property(const char *name, char type, long long width, nf_xyz_columns *columns,
                          nf_atom_file *file) {
    const bool vector = width == 3 && (type == 'R' || type == 'I');
    const bool integer = width == 1 && type == 'I';
    if (width == 1 && (!strcasecmp(name, "species") || !strcasecmp(name, "element")))
        columns->species = columns->count;
    else if (integer && !strcmp(name, "Z"))
        columns->atomic_number = columns->count;
    else if (integer && !strcasecmp(name, "type"))
        columns->type = columns->count;
    else if (integer && !strcasecmp(name, "body"))
        columns->body = columns->count;
    else if (vector && (!strcasecmp(name, "pos") || !strcasecmp(name, "positions")))
        columns->position = columns->count;
    else if (vector && (!strcasecmp(name, "velo") || !strcasecmp(name, "vel") ||
                        !strcasecmp(name, "velocities"))) {
        columns->velocity = columns->count;
        file->velocity_unit = NF_VELOCITY_PER_FS;
    } else if (vector && !strcasecmp(name, "momenta") && columns->velocity < 0) {
        columns->velocity = columns->count;
        file->velocity_unit = NF_VELOCITY_MOMENTUM;
    }
}

static nf_status read_properties(char *list, const nf_text *text, nf_atom_file *file,
                                 nf_xyz_columns *columns, nf_error *err) {
    for (char *colon = strchr(list, ':'); colon; colon = strchr(colon, ':'))
        *colon = ' ';
    for (const char *name = nf_text_word(&list); name; name = nf_text_word(&list)) {
        const char *type = nf_text_word(&list);
        const char *width_text = nf_text_word(&list);
        long long width = 0;
        if (!type || !width_text || type[1] || !strchr("SRIL", type[0]) ||
            !nf_text_integer(width_text, &width) || width < 1)
            return NF_TEXT_FAIL(
                text, err, "the property \"%.40s\" needs a type and a width, as in pos:R:3", name);
        if (width > NF_XYZ_MAX_COLUMNS - columns->count)
            return NF_TEXT_FAIL(text, err, "more than %d columns", NF_XYZ_MAX_COLUMNS);
        note_property(name, type[0], width, columns, file);
        columns->count += (int)width;
    }
    if (columns->position < 0)
        return NF_TEXT_FAIL(text, err, "Properties lacks the positions, pos:R:3");
    return NF_OK;
}

nf_status nf_xyz_comment_read(char *line, const nf_text *text, nf_atom_file *file,
                              nf_xyz_columns *columns, nf_error *err) {
    const known_values known = split_pairs(line);
    NF_TRY(read_box(known, text, file, err));
    *columns = (nf_xyz_columns){-1, -1, -1, -1, -1, -1, 0, known.properties != NULL};
    char plain[] = "species:S:1:pos:R:3";
    return read_properties(known.properties ? known.properties : plain, text, file, columns, err);
}
