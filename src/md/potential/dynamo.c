#include "md/potential/dynamo.h"

#include <math.h>

/* A hartree times a bohr in eV angstrom, rounded as it was when the funcfl tables were fitted. */
static const double charge_unit = 27.2 * 0.529;

static double axis_end(nf_dynamo_axis axis) {
    return (double)(axis.points - 1) * axis.step;
}

/* The cubic through the four values around x; the last value from the table's end on. */
static double interpolate(const double *values, nf_dynamo_axis axis, double x) {
    const double place = fmin(x / axis.step, (double)(axis.points - 1));
    const size_t first = (size_t)fmin(fmax(floor(place) - 1, 0), (double)(axis.points - 4));
    double sum = 0;
    for (int k = 0; k < 4; k++) {
        double weight = 1;
        for (int other = 0; other < 4; other++)
            if (other != k)
                weight *= (place - (double)first - other) / (k - other);
        sum += weight * values[first + (size_t)k];
    }
    return sum;
}

static double *resample(const double *values, nf_dynamo_axis from, nf_dynamo_axis to,
                        nf_arena *arena) {
    double *result = nf_arena_alloc(arena, to.points, sizeof *result);
    for (size_t k = 0; result && k < to.points; k++)
        result[k] = interpolate(values, from, (double)k * to.step);
    return result;
}

/* The coarsest step and the longest range, less the last point: the grid that DYNAMO and LAMMPS
 * put funcfl tables on, and so the one that gives their energies. */
static nf_dynamo_grid common_grid(const nf_dynamo *const *tables, int count) {
    nf_dynamo_grid grid = {0};
    double highest_density = 0;
    double longest_distance = 0;
    for (int k = 0; k < count; k++) {
        const nf_dynamo_grid *own = &tables[k]->grid;
        grid.density.step = fmax(grid.density.step, own->density.step);
        grid.distance.step = fmax(grid.distance.step, own->distance.step);
        grid.cutoff = fmax(grid.cutoff, own->cutoff);
        highest_density = fmax(highest_density, axis_end(own->density));
        longest_distance = fmax(longest_distance, axis_end(own->distance));
    }
    grid.density.points = (size_t)lround(highest_density / grid.density.step);
    grid.distance.points = (size_t)lround(longest_distance / grid.distance.step);
    return grid;
}

nf_status nf_dynamo_mix(const nf_dynamo *const *tables, int count, nf_arena *arena,
                        nf_dynamo *alloy, nf_error *err) {
    const nf_dynamo_grid grid = common_grid(tables, count);
    *alloy = (nf_dynamo){tables[0]->path, NF_DYNAMO_SETFL, grid, count, NULL};
    NF_ALLOC(arena, alloy->elements, (size_t)count, err);
    const double *charges[NF_MAX_TABLE_ELEMENTS];
    for (int a = 0; a < count; a++) {
        const nf_dynamo_grid *own = &tables[a]->grid;
        const nf_dynamo_element *from = tables[a]->elements;
        nf_dynamo_element *to = &alloy->elements[a];
        to->symbol = from->symbol;
        to->embedding = resample(from->embedding, own->density, grid.density, arena);
        charges[a] = resample(from->pair[0], own->distance, grid.distance, arena);
        double *density = resample(from->density_at[0], own->distance, grid.distance, arena);
        if (!to->embedding || !charges[a] || !density)
            return NF_OUT_OF_MEMORY(err);
        for (int host = 0; host < count; host++)
            to->density_at[host] = density;
        for (int b = 0; b <= a; b++) {
            NF_ALLOC(arena, to->pair[b], grid.distance.points, err);
            for (size_t k = 0; k < grid.distance.points; k++)
                to->pair[b][k] = charge_unit * charges[a][k] * charges[b][k];
            alloy->elements[b].pair[a] = to->pair[b];
        }
    }
    return NF_OK;
}

static nf_spline *spline_through(const double *values, nf_dynamo_axis axis, nf_spline_tail tail,
                                 nf_arena *arena) {
    const nf_spline_grid grid = {axis.points - 1, 0, axis.step};
    return nf_spline_add_tail(nf_spline_from_values(grid, values, arena), tail, arena);
}

nf_status nf_dynamo_pair(const nf_dynamo *alloy, int host, int source, nf_arena *arena,
                         nf_pair *pair, nf_error *err) {
    const nf_dynamo_element *element = &alloy->elements[source];
    const nf_dynamo_axis axis = alloy->grid.distance;
    *pair = (nf_pair){
        .model = NF_PAIR_EAM,
        .cutoff = alloy->grid.cutoff,
        .r_phi = spline_through(element->pair[host], axis, NF_TAIL_LEVEL, arena),
        .density = spline_through(element->density_at[host], axis, NF_TAIL_LEVEL, arena),
    };
    return pair->r_phi && pair->density ? NF_OK : NF_OUT_OF_MEMORY(err);
}

nf_status nf_dynamo_embedding(const nf_dynamo *alloy, int element, nf_arena *arena,
                              nf_embedding *embedding, nf_error *err) {
    embedding->form = NF_EMBED_TABLE;
    embedding->table = spline_through(alloy->elements[element].embedding, alloy->grid.density,
                                      NF_TAIL_STRAIGHT, arena);
    return embedding->table ? NF_OK : NF_OUT_OF_MEMORY(err);
}
