/* The shapes that regions are made of. */
#ifndef NF_MD_SETUP_SHAPE_H
#define NF_MD_SETUP_SHAPE_H

#include <stdbool.h>

typedef enum nf_shape_kind {
    NF_SHAPE_BOX,
    NF_SHAPE_SPHERE,
    NF_SHAPE_CYLINDER,
    NF_SHAPE_WEDGE
} nf_shape_kind;

typedef struct nf_shape {
    nf_shape_kind kind;
    bool subtract;
    double low[3], high[3];   /* every shape is clipped to these limits, which may be infinite */
    double center[3], radius; /* for a wedge, those of its rounded edge */
    int axis;                 /* of a cylinder, or of a wedge's edge */
    double faces[2][3];       /* a wedge's outward normals: of the rake and the clearance face */
} nf_shape;

/* The distance from the surface, negative inside. Near a corner it may be too small. */
double nf_shape_distance(const nf_shape *shape, const double point[3]);

#endif
