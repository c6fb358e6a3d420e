# The kernels fuse multiplies with adds, which C17 otherwise forbids. They pass wide vectors only to
# inlined functions, so the notes on calling conventions do not apply.
$(BUILD)/obj/src/md/force/simd/%.o: FILE_CFLAGS := -ffp-contract=fast -Wno-psabi
