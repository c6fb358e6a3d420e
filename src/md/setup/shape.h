/* The shapes that regions are made of. */
#ifndef NF_MD_SETUP_SHAPE_H
#define NF_MD_SETUP_SHAPE_H

#include "md/system.h"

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

/* Narrows the limits to what the round parts of a shape reach. */
void nf_shape_tighten(nf_shape *shape);

/* The same distance for shapes that are added or subtracted in order. A shape with both limits
 * along a periodic axis repeats with the box. A point on a lower limit is inside, and one on an
 * upper limit is not, whatever the rounding. */
double nf_shapes_distance(const nf_shape *shapes, size_t count, const nf_box *box,
                          const double point[3]);

#endif
