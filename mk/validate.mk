# Redoes docs/validation.md. Runs that are finished already are kept, so it can be broken off.
.PHONY: validate
validate: $(BUILD)/nanoflow
	/usr/bin/python3 -B tests/validation/flow/validate.py --program $< --results $(BUILD)/validation
