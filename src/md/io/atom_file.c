#include "md/io/atom_file.h"

#include <math.h>
#include <string.h>
#include <strings.h>

/* "A 0 0 0" and its line end. */
enum { SHORTEST_ATOM_LINE = 8 };

/* A tenth of a metre. Doubles that are much larger no longer resolve an atom's motion. */
#define LARGEST_NUMBER 1e9

static bool ends_in(const char *path, const char *ending) {
    const char *dot = strrchr(path, '.');
    return dot && strcasecmp(dot + 1, ending) == 0;
}

static bool starts_with_count(const char *text) {
    text += strspn(text, " \t\n");
    const size_t digits = strspn(text, "0123456789");
    return digits > 0 && text[digits + strspn(text + digits, " \t")] == '\n';
}

nf_status nf_atom_file_read(const char *path, nf_arena *arena, nf_atom_file *file, nf_error *err) {
    nf_text text;
    NF_TRY(nf_text_load(path, arena, &text, err));
    const bool is_data = ends_in(path, "data") || ends_in(path, "lmp");
    const bool is_xyz = ends_in(path, "xyz") || ends_in(path, "extxyz");
    if (is_xyz || (!is_data && starts_with_count(text.next)))
        return nf_xyz_read(&text, arena, file, err);
    return nf_lammps_data_read(&text, arena, file, err);
}

nf_status nf_atom_file_reserve(nf_atom_file *file, long long count, const nf_text *text,
                               nf_arena *arena, nf_error *err) {
    if (count < 1)
        return NF_TEXT_FAIL(text, err, "the file holds no atoms");
    if (count > (long long)(text->size / SHORTEST_ATOM_LINE))
        return NF_TEXT_FAIL(text, err, "the file is too short for its %lld atoms; is it cut off?",
                            count);
    file->count = (size_t)count;
    NF_ALLOC(arena, file->position, file->count, err);
    NF_ALLOC(arena, file->kind, file->count, err);
    return NF_OK;
}

nf_status nf_atom_file_set_kind(nf_atom_file *file, size_t atom, nf_atom_kind kind,
                                const nf_text *text, nf_error *err) {
    int k = 0;
    while (k < file->kind_count &&
           (file->kinds[k].type != kind.type || file->kinds[k].body != kind.body ||
            strcmp(file->kinds[k].label, kind.label) != 0))
        k++;
    if (k == NF_MAX_ATOM_KINDS)
        return NF_TEXT_FAIL(text, err,
                            "more than %d kinds of atom; label atoms by species, not one by one",
                            NF_MAX_ATOM_KINDS);
    if (k == file->kind_count) {
        kind.line = text->line;
        file->kinds[file->kind_count++] = kind;
    }
    file->kind[atom] = (uint8_t)k;
    return NF_OK;
}

nf_status nf_atom_file_number(const nf_text *text, const char *word, double *value, nf_error *err) {
    if (!word)
        return NF_TEXT_FAIL(text, err, "the line has too few columns");
    if (!nf_text_number(word, value))
        return NF_TEXT_FAIL(text, err, "\"%.40s\" is not a finite number%s", word,
                            strchr(word, ',') ? "; write a decimal point, and no commas" : "");
    if (fabs(*value) > LARGEST_NUMBER)
        return NF_TEXT_FAIL(text, err, "%.40s is past the limit of %g", word, LARGEST_NUMBER);
    return NF_OK;
}
