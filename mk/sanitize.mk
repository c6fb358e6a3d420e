# The tests, and the program that they start, under the address and undefined-behaviour sanitizers.
SANITIZERS := -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
SANITIZE_BUILD := $(BUILD)/sanitize
SANITIZE_LOG := $(abspath $(SANITIZE_BUILD))/report

# A leak shows only as a test's process ends, when Criterion has counted it as passed. The reports
# therefore go to files, and any file fails the target.
.PHONY: sanitize
sanitize:
	@$(MAKE) $(SUBMAKE_FLAGS) BUILD=$(SANITIZE_BUILD) LDFLAGS="$(SANITIZERS)" \
		CFLAGS="-O1 -g1 -fno-omit-frame-pointer $(SANITIZERS)" $(SANITIZE_BUILD)/unit-tests
	@rm -f $(SANITIZE_LOG).*
	@ASAN_OPTIONS=allocator_may_return_null=1:log_path=$(SANITIZE_LOG) \
		UBSAN_OPTIONS=print_stacktrace=1:log_path=$(SANITIZE_LOG) \
		$(SANITIZE_BUILD)/unit-tests $(TEST_FLAGS); status=$$?; \
		if cat $(SANITIZE_LOG).* 2>/dev/null; then exit 1; fi; exit $$status
