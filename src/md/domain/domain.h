/* Who owns which atom: the blocks, their halos, and the threads that work on them. */
#ifndef NF_MD_DOMAIN_DOMAIN_H
#define NF_MD_DOMAIN_DOMAIN_H

#include "core/ranks.h"
#include "core/team.h"
#include "md/domain/block.h"
#include "md/domain/cells.h"
#include "md/domain/deform.h"
#include "md/domain/skin.h"

/* One thread's working memory. */
typedef struct nf_scratch {
    _Alignas(64) nf_buffer local; /* the coordinates of the local clusters of the block in hand */
    nf_buffer partner_sums;       /* three registers for each of them; zeros between uses */
    nf_buffer bundles;            /* their bounding boxes, while lists are made */
    size_t bundle_count;
    double moved[NF_MAX_KINDS];        /* see nf_domain_moved */
    double longest_step[NF_MAX_KINDS]; /* its square, among the atoms that it has just packed */
    nf_buffer work;                    /* for whoever has the block in hand */
    nf_buffer labelled;                /* room for nf_labels_of_local, if the system needs labels */
    nf_buffer observed;                /* room for each local cluster, while forces are observed */
    size_t run_count;                  /* the sort's runs in `work` */
    double low[3], high[3];            /* the bounds of the atoms that the sort has seen */
    bool strayed, out_of_memory;
} nf_scratch;

/* Atoms of one kind that go from one stretch of the old order into one block. */
typedef struct nf_sort_run {
    uint32_t key[4];       /* the slabs and the kind */
    uint32_t first, count; /* in the domain's `order` */
} nf_sort_run;

/* Bounds on the way of each kind's atoms and their images. They may differ between runs that give
 * the same bytes, so they can only serve to pass over work that would add nothing. */
typedef struct nf_travel {
    double pace[NF_MAX_KINDS];  /* between the last two packings */
    double total[NF_MAX_KINDS]; /* the sum of the paces since the lists were made */
    double slid; /* the way of the images since the last packing, as the box deforms */
} nf_travel;

typedef struct nf_domain {
    const nf_system *system;
    nf_box box;                         /* as it is now */
    nf_deformation deformation, listed; /* now, and when the blocks were made */
    const struct nf_domain_kernels *kernels;
    const nf_ranks *ranks;
    nf_team *team;
    nf_scratch *scratch;
    int scratch_count;
    nf_kinds kinds;
    nf_skin skin;
    nf_travel travel;

    size_t particle_count; /* of all ranks, for which the arrays below have room */
    nf_atoms atoms;
    nf_atoms unsorted; /* `id`, `position` and `orientation` are as the last sort found them */

    /* With flexible molecules, where each atom number is in `atoms`. It holds for the own atoms,
     * and for all that share a bonded term or an exclusion with one. Those of other ranks come
     * after the own, and only their positions are kept up. */
    uint32_t *index_of;
    struct nf_layout *layout; /* see layout.h; NULL for a process alone */

    nf_arena grid_arena;
    nf_cells grid;
    uint32_t *order;
    nf_sort_run *runs;

    nf_block *blocks; /* this rank's own, and then ghosts of other ranks' */
    size_t block_count, ghost_count, block_capacity;
    size_t first_particle, first_block, total_blocks; /* among those of all ranks */
    int wanted_blocks;
    int task_limit; /* blocks are handed to threads in at most this many tasks */
} nf_domain;

typedef struct nf_domain_kernels {
    size_t real_size, register_size;
    size_t observed_size; /* of a cluster in `scratch->observed` */

    /* Packs the block's own atoms into clusters, and notes their moves in `scratch`. */
    void (*pack)(const nf_domain *domain, nf_block *block, nf_scratch *scratch);

    /* The same for a new block, with the reference and the bounding boxes. */
    void (*pack_anew)(const nf_domain *domain, nf_block *block);

    /* Fills the halo of a block whose sides have their sources, and `scratch->bundles`. False if
     * memory ran out. */
    bool (*find_halo)(const nf_domain *domain, nf_block *block, nf_scratch *scratch);

    /* Fills `scratch->local` and `scratch->moved`. */
    void (*load_positions)(const nf_domain *domain, const nf_block *block, nf_scratch *scratch);

    /* Adds to the block's own atoms the forces that other blocks found on their copies. */
    void (*collect)(nf_block *block);
} nf_domain_kernels;

/* Takes the system's atoms. There are no blocks until nf_skin_fit and nf_domain_rebuild. */
nf_status nf_domain_init(nf_domain *domain, const nf_system *system,
                         const nf_domain_kernels *kernels, int threads, nf_arena *arena,
                         nf_error *err);
void nf_domain_free(nf_domain *domain);

/* Gives back the memory that only the next sort needs, before a caller copies all atoms. */
void nf_domain_release_spare(const nf_domain *domain);

/* These two depend on the number of atoms alone. */
int nf_domain_wanted_blocks(size_t atoms);
int nf_domain_task_limit(size_t atoms);

/* What estimates of memory assume of a system, before it has blocks. */
typedef struct nf_domain_guess {
    double atoms;           /* at least 1 */
    double spacing, radius; /* of the atoms, if they filled the box evenly; of the lists */
    double local_ratio;     /* a block's local atoms for each of its own */
} nf_domain_guess;

nf_domain_guess nf_domain_guess_of(const nf_system *system);

/* The most bytes that a domain takes. */
double nf_domain_memory(const nf_system *system);

/* What is made anew with the blocks. Each returns false if memory ran out. */
typedef struct nf_lister {
    bool (*reserve)(void *context); /* once, when the number of blocks is known */
    bool (*list)(void *context, nf_block *block, nf_scratch *scratch); /* it may trim the halo */
    double (*work)(void *context, const nf_block *block); /* of a step, once it is listed */
    void *context;
} nf_lister;

/* Wraps and sorts the atoms, and gives each block a halo of all clusters within its lists' reach.
 */
nf_status nf_domain_rebuild(nf_domain *domain, nf_lister lister, nf_error *err);

/* Packs a block whose atoms have moved. Once all blocks have had that, nf_domain_expired says
 * whether the lists must be made again. */
void nf_domain_pack(const nf_domain *domain, nf_block *block, nf_scratch *scratch);
bool nf_domain_expired(nf_domain *domain);

/* For each kind, the square of a distance that none of a block's local atoms has exceeded since it
 * was listed. */
void nf_domain_moved(const nf_domain *domain, const nf_block *block, double moved[NF_MAX_KINDS]);

/* See nf_skin_adapt. */
void nf_domain_adapt_skin(nf_domain *domain, int64_t steps, double cost);

/* Calls `work` for every block. The blocks of one task come in order, on one thread. */
typedef void (*nf_block_work)(void *context, nf_block *block, int task, nf_scratch *scratch);
void nf_domain_each_block(nf_domain *domain, nf_block_work work, void *context);

/* What a round adds up for each local cluster of a block. */
typedef struct nf_halo_sums {
    void *(*of)(void *context, const nf_block *block);
    size_t cluster_bytes; /* at most those of its forces */
} nf_halo_sums;

/* The same for work that reads the halos, in any order and without tasks. Before it, ghosts get
 * their packed clusters. After it, a ghost that is a taker holds its sums in `force`. */
void nf_domain_each_halo(nf_domain *domain, nf_block_work work, void *context, nf_halo_sums sums);

static inline bool nf_domain_is_ghost(const nf_domain *domain, const nf_block *block) {
    return block >= domain->blocks + domain->block_count;
}

/* Other ranks' particles that own ones interact with are *guests*, and follow the own in `atoms`.
 * This brings them up to date, and returns the number of both. */
size_t nf_domain_fetch_guests(const nf_domain *domain);

/* The same for just the positions of those in `index_of`. */
void nf_domain_move_partners(const nf_domain *domain);

/* Adds the guests' tallies, of at most 16 numbers each, to those of their owners. */
void nf_domain_return_tallies(const nf_domain *domain, int64_t *tallies, size_t width);

typedef struct nf_balance {
    size_t blocks;
    int idle_ranks;
    double imbalance; /* the work of the busiest rank over the mean, since the start */
} nf_balance;

nf_balance nf_domain_balance(const nf_domain *domain);

/* Tasks are numbered across all ranks, and each rank has whole ones. */
static inline int nf_domain_task_count(const nf_domain *domain) {
    return domain->total_blocks < (size_t)domain->task_limit ? (int)domain->total_blocks
                                                             : domain->task_limit;
}

/* Adds up a row for each task, over all ranks. */
void nf_domain_add_tasks(const nf_domain *domain, nf_row_sums sums);

/* New blocks change the tasks and their owners. This keeps sums that are under way, in the first.
 */
void nf_domain_carry_tasks(const nf_domain *domain, nf_row_sums sums);

/* Calls `work` for every block, with one of so many parts in place of its task, and then adds up a
 * row for each part. */
void nf_domain_sum_parts(nf_domain *domain, int parts, nf_block_work work, void *context,
                         nf_row_sums sums);

/* Those of a span's particles or sites. */
static inline const nf_vec *nf_span_positions(const nf_domain *domain, const nf_block *block,
                                              const nf_span *span) {
    const bool sites = span->kind >= domain->kinds.particle_count;
    return (sites ? (const nf_vec *)block->site_position.data : domain->atoms.position) +
           span->first;
}

/* The force in a slot of the block, once collected. */
void nf_domain_slot_force(const nf_domain *domain, const nf_block *block, size_t slot,
                          double force[3]);

/* The force on a span's atom number `k`, once collected. */
void nf_domain_force(const nf_domain *domain, const nf_block *block, const nf_span *span, size_t k,
                     double force[3]);

#endif
