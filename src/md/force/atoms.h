/* The moving state of the atoms, in the order of the blocks. */
#ifndef NF_MD_FORCE_ATOMS_H
#define NF_MD_FORCE_ATOMS_H

#include <stddef.h>
#include <stdint.h>

/* x, y, z and a zero, so that one atom is one vector operation. */
typedef double nf_vec __attribute__((vector_size(32), aligned(32), may_alias));

typedef struct nf_atoms {
    size_t count;
    nf_vec *position, *velocity;
    nf_vec *reference;   /* the position when the pair lists were made */
    nf_vec *anchor;      /* NULL without tethers */
    uint32_t *id;        /* the index in atom order */
    int32_t (*image)[3]; /* the box lengths that wrapping has taken off the position */
    uint8_t *species, *body;
} nf_atoms;

/* A macro, because how a function takes a vector depends on the instruction set. */
#define NF_VEC_SUM(v) ((v)[0] + (v)[1] + (v)[2])
#define NF_VEC_OF(array) ((nf_vec){(array)[0], (array)[1], (array)[2], 0})

#endif
