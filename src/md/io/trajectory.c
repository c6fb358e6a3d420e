#include "md/io/trajectory.h"

#include "core/decimal.h"

enum { MAX_PROPERTIES = 9, BUFFER_SIZE = 1 << 15 };

/* Text gathered into large writes. */
typedef struct output {
    FILE *stream;
    size_t used;
    char buffer[BUFFER_SIZE];
} output;

static void flush(output *out) {
    if (!ferror(out->stream))
        (void)fwrite(out->buffer, 1, out->used, out->stream);
    out->used = 0;
}

static char *make_room(output *out) {
    if (out->used + NF_DECIMAL_SIZE > BUFFER_SIZE)
        flush(out);
    return out->buffer + out->used;
}

static void put_text(output *out, const char *text) {
    for (; *text; text++) {
        *make_room(out) = *text;
        out->used++;
    }
}

static void put_number(output *out, const char *before, double value) {
    put_text(out, before);
    out->used = (size_t)(nf_decimal_write(make_room(out), value, NF_DECIMAL_EXACT) - out->buffer);
}

static void put_integer(output *out, const char *before, int64_t value) {
    put_text(out, before);
    out->used = (size_t)(nf_decimal_write_integer(make_room(out), value) - out->buffer);
}

/* Columns of the atom lines: `width` numbers per atom times `scale`, or a label plus `first`. */
typedef struct property {
    const char *xyz_name, *dump_names;
    const void *numbers;
    const uint8_t *labels;
    double scale;
    int width, first;
} property;

typedef struct property_list {
    int count;
    property items[MAX_PROPERTIES];
} property_list;

static void add_numbers(property_list *list, const char *xyz_name, const char *dump_names,
                        const void *numbers, int width, double scale) {
    if (numbers)
        list->items[list->count++] =
            (property){xyz_name, dump_names, numbers, NULL, scale, width, 0};
}

static void add_labels(property_list *list, const char *name, const uint8_t *labels, int first) {
    if (labels)
        list->items[list->count++] = (property){name, name, NULL, labels, 1, 1, first};
}

static property_list list_properties(const nf_atom_frame *frame, nf_trajectory_format format) {
    const nf_system *system = frame->system;
    const bool dump = format == NF_TRAJECTORY_LAMMPS;
    property_list list = {0};
    add_numbers(&list, "pos", "x y z", frame->state.position, 3, 1);
    if (frame->fields & NF_FIELD_VELOCITY)
        add_numbers(&list, "velo", "vx vy vz", frame->state.velocity, 3,
                    dump ? nf_units_factor(system->units, "angstrom/ps") : 1);
    add_numbers(&list, "forces", "fx fy fz", frame->state.force, 3, 1);
    if (!dump)
        add_labels(&list, "type", system->atom_species, 1);
    add_labels(&list, "body", system->atom_body, 0);
    add_numbers(&list, "stress_volume", "sxx syy szz sxy sxz syz", frame->stress, 6, 1);
    add_numbers(&list, "displacement", "dx dy dz", frame->displacement, 3, 1);
    add_numbers(&list, "centrosymmetry", "centrosymmetry", frame->centrosymmetry, 1, 1);
    add_labels(&list, "structure", frame->structure, 0);
    return list;
}

static void put_xyz_header(output *out, const nf_atom_frame *frame, const property_list *list) {
    const nf_system *system = frame->system;
    const nf_box *box = &system->box;
    put_integer(out, "", (int64_t)system->atom_count);
    for (int axis = 0; axis < 3; axis++)
        put_number(out, axis == 0 ? "\nLattice=\"" : " 0 0 0 ", box->length[axis]);
    for (int axis = 0; axis < 3; axis++)
        put_number(out, axis == 0 ? "\" Origin=\"" : " ", box->low[axis]);
    put_text(out, "\" Properties=species:S:1");
    for (int k = 0; k < list->count; k++) {
        put_text(out, ":");
        put_text(out, list->items[k].xyz_name);
        put_integer(out, list->items[k].numbers ? ":R:" : ":I:", list->items[k].width);
    }
    for (int axis = 0; axis < 3; axis++) {
        put_text(out, axis == 0 ? " pbc=\"" : " ");
        put_text(out, box->periodic[axis] ? "T" : "F");
    }
    put_integer(out, "\" step=", frame->step);
    put_number(out, " Time=", (double)frame->step * system->timestep);
    if (frame->state.force)
        put_number(out, " energy=", frame->state.potential_energy);
    put_text(out, "\n");
}

static void put_dump_header(output *out, const nf_atom_frame *frame, const property_list *list) {
    const nf_box *box = &frame->system->box;
    put_integer(out, "ITEM: TIMESTEP\n", frame->step);
    put_integer(out, "\nITEM: NUMBER OF ATOMS\n", (int64_t)frame->system->atom_count);
    put_text(out, "\nITEM: BOX BOUNDS");
    for (int axis = 0; axis < 3; axis++)
        put_text(out, box->periodic[axis] ? " pp" : " ff");
    for (int axis = 0; axis < 3; axis++) {
        put_number(out, "\n", box->low[axis]);
        put_number(out, " ", box->low[axis] + box->length[axis]);
    }
    put_text(out, "\nITEM: ATOMS id type element");
    for (int k = 0; k < list->count; k++) {
        put_text(out, " ");
        put_text(out, list->items[k].dump_names);
    }
    put_text(out, "\n");
}

static void put_property(output *out, const property *item, size_t atom) {
    if (item->labels) {
        put_integer(out, " ", item->labels[atom] + item->first);
        return;
    }
    const double *numbers = (const double *)item->numbers + atom * (size_t)item->width;
    for (int k = 0; k < item->width; k++)
        put_number(out, " ", numbers[k] * item->scale);
}

void nf_trajectory_write(FILE *stream, const nf_atom_frame *frame, nf_trajectory_format format) {
    const nf_system *system = frame->system;
    const property_list list = list_properties(frame, format);
    output out = {.stream = stream};
    if (format == NF_TRAJECTORY_LAMMPS)
        put_dump_header(&out, frame, &list);
    else
        put_xyz_header(&out, frame, &list);
    for (size_t i = 0; i < system->atom_count; i++) {
        if (format == NF_TRAJECTORY_LAMMPS) {
            put_integer(&out, "", (int64_t)i + 1);
            put_integer(&out, " ", system->atom_species[i] + 1);
            put_text(&out, " ");
        }
        put_text(&out, system->species[system->atom_species[i]].element);
        for (int k = 0; k < list.count; k++)
            put_property(&out, &list.items[k], i);
        put_text(&out, "\n");
    }
    flush(&out);
}

const char *nf_trajectory_file_name(nf_trajectory_format format) {
    return format == NF_TRAJECTORY_LAMMPS ? "trajectory.lammpstrj" : "trajectory.xyz";
}
