/* The second line of an extended XYZ frame: key=value pairs that give the box and the columns. */
#ifndef NF_MD_IO_XYZ_COMMENT_H
#define NF_MD_IO_XYZ_COMMENT_H

#include "md/io/atom_file.h"

enum { NF_XYZ_MAX_COLUMNS = 1024 };

/* Where each property starts on an atom's line, from 0; or -1. */
typedef struct nf_xyz_columns {
    int species, atomic_number, type, body, position, velocity;
    int count;
    bool declared; /* otherwise this is plain XYZ, and further columns are ignored */
} nf_xyz_columns;

/* Sets the file's box and velocity unit. Modifies the line. */
nf_status nf_xyz_comment_read(char *line, const nf_text *text, nf_atom_file *file,
                              nf_xyz_columns *columns, nf_error *err);

#endif
