/* LAMMPS data files of atom style atomic, after https://docs.lammps.org/read_data.html. */
#include <stdlib.h>
#include <string.h>

#include "md/io/atom_file.h"

enum { MAX_WORDS = 12 };

typedef struct numbered_atom {
    long long id;
    size_t index; /* in the Atoms section */
} numbered_atom;

typedef struct data_reader {
    nf_text *text;
    nf_arena *arena;
    nf_atom_file *file;
    long long atoms, types;
    nf_atom_kind kinds[NF_MAX_ATOM_KINDS]; /* by type, from 0 */
    numbered_atom *by_id;                  /* set once the atoms are read */
    /* The present line. It has no words at the end of the file. */
    int count;
    const char *words[MAX_WORDS], *comment;
} data_reader;

static void advance(data_reader *reader) {
    reader->count = 0;
    while (reader->count == 0) {
        char *line = nf_text_line(reader->text);
        if (!line)
            return;
        char *comment = strchr(line, '#');
        if (comment)
            *comment++ = '\0';
        reader->comment = comment ? nf_text_word(&comment) : NULL;
        for (const char *word = nf_text_word(&line); word && reader->count < MAX_WORDS;
             word = nf_text_word(&line))
            reader->words[reader->count++] = word;
    }
}

/* Whether the line's words from `first` on are exactly those of the phrase. */
static bool says(const data_reader *reader, int first, const char *phrase) {
    for (int k = first; k < reader->count; k++) {
        const size_t length = strlen(reader->words[k]);
        if (strncmp(phrase, reader->words[k], length) != 0 ||
            (phrase[length] != ' ' && phrase[length] != '\0'))
            return false;
        phrase += length + (phrase[length] == ' ');
    }
    return *phrase == '\0';
}

static bool at_numbers(const data_reader *reader) {
    return reader->count > 0 && strchr("+-.0123456789", reader->words[0][0]);
}

static nf_status read_whole(const data_reader *reader, int word, long long *value, nf_error *err) {
    if (!nf_text_integer(reader->words[word], value) || *value < 0)
        return NF_TEXT_FAIL(reader->text, err, "\"%.40s\" is not a whole number of 0 or more",
                            reader->words[word]);
    return NF_OK;
}

static nf_status read_numbers(const data_reader *reader, int first, int count, double *values,
                              nf_error *err) {
    for (int k = 0; k < count; k++)
        NF_TRY(nf_atom_file_number(reader->text,
                                   first + k < reader->count ? reader->words[first + k] : NULL,
                                   &values[k], err));
    return NF_OK;
}

static nf_status read_bounds(data_reader *reader, int axis, nf_error *err) {
    double bounds[2] = {0};
    NF_TRY(read_numbers(reader, 0, 2, bounds, err));
    if (bounds[1] <= bounds[0])
        return NF_TEXT_FAIL(reader->text, err, "the box's upper bound must exceed its lower one");
    reader->file->box.low[axis] = bounds[0];
    reader->file->box.length[axis] = bounds[1] - bounds[0];
    return NF_OK;
}

/* Tilts and counts of bonds, angles and the like are harmless if they are zero. */
static nf_status read_other_header(const data_reader *reader, nf_error *err) {
    const bool tilt = says(reader, 3, "xy xz yz");
    const char *last = reader->words[reader->count - 1];
    if (says(reader, 3, "avec") || says(reader, 3, "bvec") || says(reader, 3, "cvec"))
        return NF_TEXT_FAIL(reader->text, err, "give the box as xlo xhi, ylo yhi and zlo zhi");
    if (reader->count > 1 && (!strcmp(last, "types") || !strcmp(reader->words[1], "extra")))
        return NF_OK;
    double values[3] = {0};
    NF_TRY(read_numbers(reader, 0, tilt ? 3 : 1, values, err));
    if (values[0] == 0 && values[1] == 0 && values[2] == 0 && (tilt || reader->count == 2))
        return NF_OK;
    if (tilt)
        return NF_TEXT_FAIL(reader->text, err,
                            "the box is tilted; its sides must lie along x, y and z");
    return NF_TEXT_FAIL(reader->text, err,
                        "\"%.40s\" has no place in the header of a LAMMPS data file of atom style "
                        "atomic",
                        last);
}

static nf_status read_header_line(data_reader *reader, nf_error *err) {
    static const char *const bounds[3] = {"xlo xhi", "ylo yhi", "zlo zhi"};
    if (says(reader, 1, "atoms"))
        return read_whole(reader, 0, &reader->atoms, err);
    if (says(reader, 1, "atom types"))
        return read_whole(reader, 0, &reader->types, err);
    for (int axis = 0; axis < 3; axis++)
        if (says(reader, 2, bounds[axis]))
            return read_bounds(reader, axis, err);
    return read_other_header(reader, err);
}

static nf_status read_header(data_reader *reader, nf_error *err) {
    nf_atom_file *file = reader->file;
    const char *title = nf_text_line(reader->text);
    file->velocity_unit = NF_VELOCITY_UNSTATED;
    if (title && strstr(title, "units = metal"))
        file->velocity_unit = NF_VELOCITY_PER_PS;
    if (title && strstr(title, "units = real"))
        file->velocity_unit = NF_VELOCITY_PER_FS;
    file->box = (nf_box){.periodic = {true, true, true}};
    for (advance(reader); at_numbers(reader); advance(reader))
        NF_TRY(read_header_line(reader, err));
    const double *length = file->box.length;
    file->has_box = length[0] > 0 && length[1] > 0 && length[2] > 0;
    if (reader->atoms == 0 || reader->types == 0)
        return NF_TEXT_FAIL(reader->text, err,
                            "neither XYZ nor LAMMPS data, which has a title line and then "
                            "\"N atoms\" and \"N atom types\"");
    if (reader->types > NF_MAX_ATOM_KINDS)
        return NF_TEXT_FAIL(reader->text, err, "more than %d atom types", NF_MAX_ATOM_KINDS);
    for (int type = 0; type < reader->types; type++)
        reader->kinds[type] = (nf_atom_kind){.label = "", .type = type + 1, .body = -1};
    return nf_atom_file_reserve(file, reader->atoms, reader->text, reader->arena, err);
}

/* A type is a number or one of the file's labels. */
static nf_status read_type(data_reader *reader, int word, nf_atom_kind **kind, nf_error *err) {
    long long type = 0;
    if (!nf_text_integer(reader->words[word], &type))
        for (int k = 0; k < reader->types; k++)
            type = strcmp(reader->kinds[k].label, reader->words[word]) == 0 ? k + 1 : type;
    if (type < 1 || type > reader->types)
        return NF_TEXT_FAIL(reader->text, err, "\"%.40s\" is not one of the %lld atom types",
                            reader->words[word], reader->types);
    *kind = &reader->kinds[type - 1];
    return NF_OK;
}

static nf_status next_entry(data_reader *reader, const char *section, long long done,
                            long long total, nf_error *err) {
    advance(reader);
    if (reader->count < 2)
        return NF_TEXT_FAIL(reader->text, err, "the %s section ends after %lld of its %lld lines",
                            section, done, total);
    return NF_OK;
}

static nf_status read_per_type(data_reader *reader, bool masses, nf_error *err) {
    for (long long k = 0; k < reader->types; k++) {
        nf_atom_kind *kind = NULL;
        NF_TRY(next_entry(reader, masses ? "Masses" : "Atom Type Labels", k, reader->types, err));
        NF_TRY(read_type(reader, 0, &kind, err));
        if (masses)
            NF_TRY(read_numbers(reader, 1, 1, &kind->mass, err));
        else
            kind->label = reader->words[1];
    }
    advance(reader);
    return NF_OK;
}

static int compare_ids(const void *a, const void *b) {
    const long long first = ((const numbered_atom *)a)->id;
    const long long second = ((const numbered_atom *)b)->id;
    return (first > second) - (first < second);
}

static nf_status sort_atoms(data_reader *reader, nf_error *err) {
    nf_atom_file *file = reader->file;
    numbered_atom *by_id = reader->by_id;
    bool numbered = false; /* LAMMPS allows all IDs to be 0 */
    for (size_t i = 0; i < file->count; i++)
        numbered = numbered || by_id[i].id != 0;
    if (!numbered)
        return NF_OK;
    qsort(by_id, file->count, sizeof *by_id, compare_ids);
    double(*position)[3] = file->position;
    const uint8_t *kind = file->kind;
    NF_TRY(nf_atom_file_reserve(file, reader->atoms, reader->text, reader->arena, err));
    for (size_t i = 0; i < file->count; i++) {
        if (i > 0 && by_id[i].id == by_id[i - 1].id)
            return NF_FAIL(err, NF_ERROR_INPUT, "%s: two atoms have the ID %lld",
                           reader->text->path, by_id[i].id);
        memcpy(file->position[i], position[by_id[i].index], sizeof position[0]);
        file->kind[i] = kind[by_id[i].index];
    }
    return NF_OK;
}

/* Image flags are checked and not used: the box is periodic, and the run starts afresh. */
static nf_status read_atom(data_reader *reader, size_t index, nf_error *err) {
    if (reader->count != 5 && reader->count != 8)
        return NF_TEXT_FAIL(reader->text, err,
                            "an atom of style atomic is \"ID type x y z\" and perhaps three image "
                            "flags; this line has %d columns",
                            reader->count);
    long long image = 0;
    for (int word = 5; word < reader->count; word++)
        if (!nf_text_integer(reader->words[word], &image))
            return NF_TEXT_FAIL(reader->text, err,
                                "the image flag \"%.40s\" is not a whole number; is the atom style "
                                "atomic?",
                                reader->words[word]);
    nf_atom_kind *kind = NULL;
    reader->by_id[index].index = index;
    NF_TRY(read_whole(reader, 0, &reader->by_id[index].id, err));
    NF_TRY(read_type(reader, 1, &kind, err));
    NF_TRY(read_numbers(reader, 2, 3, reader->file->position[index], err));
    return nf_atom_file_set_kind(reader->file, index, *kind, reader->text, err);
}

static nf_status read_atoms(data_reader *reader, nf_error *err) {
    static const char *const other_styles[] = {"full",   "charge", "molecular", "bond",     "angle",
                                               "sphere", "dipole", "hybrid",    "ellipsoid"};
    for (size_t k = 0; reader->comment && k < NF_COUNT(other_styles); k++)
        if (strcmp(reader->comment, other_styles[k]) == 0)
            return NF_TEXT_FAIL(reader->text, err, "the atom style is %s; only atomic can be read",
                                other_styles[k]);
    if (reader->by_id)
        return NF_TEXT_FAIL(reader->text, err, "a second Atoms section");
    NF_ALLOC(reader->arena, reader->by_id, reader->file->count, err);
    for (long long k = 0; k < reader->atoms; k++) {
        NF_TRY(next_entry(reader, "Atoms", k, reader->atoms, err));
        NF_TRY(read_atom(reader, (size_t)k, err));
    }
    advance(reader);
    return sort_atoms(reader, err);
}

static nf_status read_velocity(data_reader *reader, bool *seen, nf_error *err) {
    numbered_atom key = {0};
    if (reader->count != 4)
        return NF_TEXT_FAIL(reader->text, err, "a velocity is \"ID vx vy vz\"");
    NF_TRY(read_whole(reader, 0, &key.id, err));
    const numbered_atom *atom =
        bsearch(&key, reader->by_id, reader->file->count, sizeof key, compare_ids);
    if (!atom || seen[atom - reader->by_id])
        return NF_TEXT_FAIL(reader->text, err, "atom %lld %s", key.id,
                            atom ? "has a velocity already" : "is not in the Atoms section");
    seen[atom - reader->by_id] = true;
    return read_numbers(reader, 1, 3, reader->file->velocity[atom - reader->by_id], err);
}

static nf_status read_velocities(data_reader *reader, nf_error *err) {
    if (!reader->by_id || reader->file->velocity)
        return NF_TEXT_FAIL(reader->text, err, "Velocities must come once, after Atoms");
    bool *seen = NULL;
    NF_ALLOC(reader->arena, seen, reader->file->count, err);
    NF_ALLOC(reader->arena, reader->file->velocity, reader->file->count, err);
    for (long long k = 0; k < reader->atoms; k++) {
        NF_TRY(next_entry(reader, "Velocities", k, reader->atoms, err));
        NF_TRY(read_velocity(reader, seen, err));
    }
    advance(reader);
    return NF_OK;
}

static nf_status read_section(data_reader *reader, nf_error *err) {
    if (says(reader, 0, "Atoms"))
        return read_atoms(reader, err);
    if (says(reader, 0, "Velocities"))
        return read_velocities(reader, err);
    if (says(reader, 0, "Masses") || says(reader, 0, "Atom Type Labels"))
        return read_per_type(reader, reader->count == 1, err);
    if (at_numbers(reader))
        return NF_TEXT_FAIL(reader->text, err,
                            "the section has more lines than the header's count allows");
    if (!says(reader, 1, "Coeffs"))
        return NF_TEXT_FAIL(reader->text, err,
                            "unknown section \"%.40s\"; expected Masses, Atoms or Velocities",
                            reader->words[0]);
    do /* the case gives the potential */
        advance(reader);
    while (at_numbers(reader));
    return NF_OK;
}

nf_status nf_lammps_data_read(nf_text *text, nf_arena *arena, nf_atom_file *file, nf_error *err) {
    *file = (nf_atom_file){.numbered_types = true};
    data_reader reader = {.text = text, .arena = arena, .file = file};
    NF_TRY(read_header(&reader, err));
    while (reader.count > 0)
        NF_TRY(read_section(&reader, err));
    if (!reader.by_id)
        return NF_TEXT_FAIL(text, err, "the file has no Atoms section");
    for (int k = 0; k < file->kind_count; k++) /* Masses may follow Atoms */
        file->kinds[k].mass = reader.kinds[file->kinds[k].type - 1].mass;
    return NF_OK;
}
