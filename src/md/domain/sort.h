/* Sorts the atoms by block and kind, and then into clusters. The result depends on the atoms and
 * their old order alone, not on the threads. */
#ifndef NF_MD_DOMAIN_SORT_H
#define NF_MD_DOMAIN_SORT_H

#include "md/domain/domain.h"

/* Each atom's cell along each axis, between the first two steps. It borrows an array that the last
 * step fills anew. */
static inline int32_t (*nf_sort_cells(const nf_domain *domain))[3] {
    return domain->unsorted.image;
}

/* Wraps the atoms, lays the domain's grid over them, and finds their cells. */
nf_status nf_sort_lay_grid(nf_domain *domain, nf_error *err);

/* Makes a block wherever there are atoms, with its spans and their runs. No atom moves yet. */
nf_status nf_sort_make_blocks(nf_domain *domain, nf_error *err);

/* Makes room for so many blocks, and keeps those that there are. False if memory ran out. */
bool nf_sort_reserve_blocks(nf_domain *domain, size_t count);

/* The order of blocks, for anything that begins with three slabs. */
int nf_compare_slabs(const void *one, const void *other);

/* The own block or the ghost on these slabs, or NULL. */
const nf_block *nf_sort_find_block(const nf_domain *domain, const int slab[3]);

/* The slabs on a block's side, or for a `sign` of -1 on the opposite one; false past an open end.
 * `turns` is as in nf_side. */
bool nf_sort_slabs_beside(const nf_domain *domain, const nf_block *block, int side, int sign,
                          int slab[3], int turns[3]);

/* Brings a block's atoms from `unsorted`, so that each four are near neighbours, and finds its
 * bounds and centre. False if memory ran out. */
bool nf_sort_into_clusters(const nf_domain *domain, nf_block *block, nf_buffer *work);

/* Finds the bounds of a span whose indices into `position` are at the start of `memory`, and
 * returns them in the order of their clusters. */
const uint32_t *nf_sort_span(const nf_vec *position, nf_span *span, uint32_t *memory);

/* In bytes. */
static inline size_t nf_sort_span_memory(size_t count) {
    return (5 * count + 4 * nf_clusters_of(count)) * sizeof(uint32_t);
}

/* Before there are blocks, threads share the atoms in stretches of at most this many. */
enum { NF_MAX_STRETCH = 2048 };

static inline size_t nf_sort_stretch(const nf_domain *domain) {
    const size_t share = domain->atoms.count / (size_t)domain->wanted_blocks + 1;
    return share < NF_MAX_STRETCH ? share : NF_MAX_STRETCH;
}

static inline int nf_sort_stretch_count(const nf_domain *domain) {
    return (int)((domain->atoms.count + nf_sort_stretch(domain) - 1) / nf_sort_stretch(domain));
}

static inline size_t nf_sort_stretch_end(const nf_domain *domain, int stretch) {
    const size_t end = (size_t)(stretch + 1) * nf_sort_stretch(domain);
    return end < domain->atoms.count ? end : domain->atoms.count;
}

#endif
