/* Chemical symbols, to check that a potential is meant for the species that is given it. */
#ifndef NF_MD_POTENTIAL_ELEMENTS_H
#define NF_MD_POTENTIAL_ELEMENTS_H

#include <stdbool.h>

/* NULL outside hydrogen to lawrencium. */
const char *nf_element_symbol(long long atomic_number);

/* Whether a species with this label may stand for `symbol`: it is that element, or no element at
 * all, as "wall" is. */
bool nf_element_fits(const char *label, const char *symbol);

#endif
