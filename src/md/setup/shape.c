#include "md/setup/shape.h"

#include <math.h>

static double dot(const double a[3], const double b[3]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/* From the sharp wedge whose edge runs through the origin. The real one lies a radius outside. */
static double sharp_wedge_distance(const nf_shape *wedge, const double offset[3]) {
    const double rake = dot(wedge->faces[0], offset);
    const double clearance = dot(wedge->faces[1], offset);
    const double cosine = dot(wedge->faces[0], wedge->faces[1]);
    const bool nearest_edge = rake >= cosine * clearance && clearance >= cosine * rake;
    return nearest_edge ? sqrt(dot(offset, offset)) : fmax(rake, clearance);
}

double nf_shape_distance(const nf_shape *shape, const double point[3]) {
    double distance = -INFINITY;
    double offset[3];
    for (int axis = 0; axis < 3; axis++) {
        distance = fmax(distance, shape->low[axis] - point[axis]);
        distance = fmax(distance, point[axis] - shape->high[axis]);
        offset[axis] = point[axis] - shape->center[axis];
    }
    if (shape->kind == NF_SHAPE_BOX)
        return distance;
    if (shape->kind != NF_SHAPE_SPHERE)
        offset[shape->axis] = 0;
    const double from_core = shape->kind == NF_SHAPE_WEDGE ? sharp_wedge_distance(shape, offset)
                                                           : sqrt(dot(offset, offset));
    return fmax(distance, from_core - shape->radius);
}

void nf_shape_tighten(nf_shape *shape) {
    for (int axis = 0; axis < 3; axis++)
        if (shape->kind == NF_SHAPE_SPHERE ||
            (shape->kind == NF_SHAPE_CYLINDER && axis != shape->axis)) {
            shape->low[axis] = fmax(shape->low[axis], shape->center[axis] - shape->radius);
            shape->high[axis] = fmin(shape->high[axis], shape->center[axis] + shape->radius);
        }
}

static double nearest_image_distance(const nf_shape *shape, const nf_box *box,
                                     const double point[3]) {
    /* Far above rounding and far below any spacing of atoms, in angstroms or reduced units. */
    const double nudge = 1e-7;
    double image[3];
    for (int axis = 0; axis < 3; axis++) {
        const double middle = (shape->low[axis] + shape->high[axis]) / 2;
        image[axis] = point[axis] + nudge;
        if (box->periodic[axis] && isfinite(middle))
            image[axis] -= box->length[axis] * round((image[axis] - middle) / box->length[axis]);
    }
    return nf_shape_distance(shape, image);
}

double nf_shapes_distance(const nf_shape *shapes, size_t count, const nf_box *box,
                          const double point[3]) {
    double distance = INFINITY;
    for (size_t k = 0; k < count; k++) {
        const double own = nearest_image_distance(&shapes[k], box, point);
        distance = shapes[k].subtract ? fmax(distance, -own) : fmin(distance, own);
    }
    return distance;
}
