#include "md/potential/elements.h"

#include <string.h>

#include "core/error.h"

static const char symbols[][3] = {
    "H",  "He", "Li", "Be", "B",  "C",  "N",  "O",  "F",  "Ne", "Na", "Mg", "Al", "Si", "P",
    "S",  "Cl", "Ar", "K",  "Ca", "Sc", "Ti", "V",  "Cr", "Mn", "Fe", "Co", "Ni", "Cu", "Zn",
    "Ga", "Ge", "As", "Se", "Br", "Kr", "Rb", "Sr", "Y",  "Zr", "Nb", "Mo", "Tc", "Ru", "Rh",
    "Pd", "Ag", "Cd", "In", "Sn", "Sb", "Te", "I",  "Xe", "Cs", "Ba", "La", "Ce", "Pr", "Nd",
    "Pm", "Sm", "Eu", "Gd", "Tb", "Dy", "Ho", "Er", "Tm", "Yb", "Lu", "Hf", "Ta", "W",  "Re",
    "Os", "Ir", "Pt", "Au", "Hg", "Tl", "Pb", "Bi", "Po", "At", "Rn", "Fr", "Ra", "Ac", "Th",
    "Pa", "U",  "Np", "Pu", "Am", "Cm", "Bk", "Cf", "Es", "Fm", "Md", "No", "Lr"};

const char *nf_element_symbol(long long atomic_number) {
    const bool known = atomic_number >= 1 && atomic_number <= (long long)NF_COUNT(symbols);
    return known ? symbols[atomic_number - 1] : NULL;
}

bool nf_element_fits(const char *label, const char *symbol) {
    for (size_t k = 0; k < NF_COUNT(symbols); k++)
        if (strcmp(label, symbols[k]) == 0)
            return strcmp(label, symbol) == 0;
    return true;
}
