#include "case/elastic.h"

double nf_elastic_poisson(nf_node *material) {
    const double poisson = nf_node_quantity(material, "poisson", NF_NUMBER, NF_ANY_SIGN);
    if (poisson <= -1 || poisson >= 0.5)
        nf_node_fail(material, "poisson",
                     "Poisson's ratio is %g, but an elastic solid's lies strictly between -1 and "
                     "0.5; for a nearly incompressible one use, say, 0.499",
                     poisson);
    return poisson;
}

double nf_elastic_size(nf_node *node, const char *attribute, nf_dimension dimension) {
    const double value = nf_node_quantity(node, attribute, dimension, NF_POSITIVE);
    if (value < 1e-50 || value > 1e30)
        nf_node_fail(node, attribute, "%g in SI units is outside the range from 1e-50 to 1e30",
                     value);
    return value;
}

void nf_elastic_exclude(nf_node *node, const char *attribute, const char *other) {
    if (nf_node_has(node, attribute) && nf_node_has(node, other))
        nf_node_fail(node, other, "give either \"%s\" or \"%s\", not both", attribute, other);
}

void nf_elastic_material(nf_node *root, double *young, double *poisson, double *density) {
    nf_node *material = nf_node_required_child(root, "material");
    nf_node_allow(material, "young poisson density", "");
    *young = nf_elastic_size(material, "young", NF_PRESSURE);
    *poisson = nf_elastic_poisson(material);
    *density = nf_elastic_size(material, "density", NF_DENSITY);
}
