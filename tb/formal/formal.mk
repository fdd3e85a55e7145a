.PHONY: formal
formal: ## prove the core's properties for every part
	@rm -rf $(BUILD)/formal
	@python3 tb/formal/prove.py $(BUILD)/formal
