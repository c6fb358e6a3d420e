# The kernels fuse multiplies with adds, which C17 otherwise forbids. They pass wide vectors only to
# inlined functions, so the notes on calling conventions do not apply.
KERNEL_SOURCES := $(wildcard src/md/kernels/*_*.c) tests/md/engine/sixteen_lanes.c

# GCC for x86 parks integers in vector registers. A loop's bound then waits in the queue of the
# arithmetic, and each mispredicted exit costs far more.
NO_PARKING := -mtune-ctrl=^inter_unit_moves_from_vec
KERNEL_TUNING = $(shell $(CC) -Werror $(NO_PARKING) -E -x c /dev/null >/dev/null 2>&1 && echo $(NO_PARKING))

$(call objects,$(KERNEL_SOURCES)): FILE_CFLAGS = -ffp-contract=fast -Wno-psabi $(KERNEL_TUNING) $(KERNEL_CFLAGS)
