# These build in a second make, which asks pkg-config after the packages have been installed.
# It uses every core, unless the first was given -j.
SUBMAKE_FLAGS = --no-print-directory -s $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc))
DEMO_FOLDER := results/demo

.PHONY: test demo
# TEST_FLAGS goes to Criterion, as in `make test TEST_FLAGS="--filter 'units/*'"`.
test: deps-test
	@echo "Building nanoflow and its tests"
	@$(MAKE) $(SUBMAKE_FLAGS) all $(BUILD)/unit-tests
	$(BUILD)/unit-tests $(TEST_FLAGS)

demo: deps-demo
	@echo "Building nanoflow"
	@$(MAKE) $(SUBMAKE_FLAGS) all
	$(BUILD)/nanoflow run configs/nozzle.xml --set "timestep=6.25 fs" --set "settle=400 ps" \
		--set "sample=600 ps" -o $(DEMO_FOLDER) --force
	$(BUILD)/nanoflow report $(DEMO_FOLDER)
