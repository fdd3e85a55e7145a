# The Criterion tests.
TEST_SOURCES := $(wildcard $(patsubst %,tb/%/*.c,support chip checks driver captures outputs run project))
TEST_PROGRAM := $(BUILD)/tests
TEST_FLAGS ?=

$(BUILD)/obj/tb/%.o: INCLUDES += -Itb

# Criterion finds tests and hooks by their sections, which link-time optimisation would drop.
$(call objects,$(TEST_SOURCES)): VISIBILITY := -fno-lto

PRODUCT_OBJECTS := $(LIBRARY_OBJECTS) $(filter-out $(BUILD)/obj/sim/cli/%,$(COMMAND_OBJECTS))
TEST_SUPPORT := $(call objects,$(wildcard tb/support/*.c)) $(PRODUCT_OBJECTS)

$(TEST_PROGRAM): $(call objects,$(TEST_SOURCES)) $(TEST_SUPPORT)
	@echo "LINK $@"
	@$(LINK) -o $@ $^ $(call libraries,criterion $(COMMAND_PACKAGES))

.PHONY: test test-sanitized

test: all $(TEST_PROGRAM) $(SYSTEMC_EXAMPLE) $(CROSS_OBJECTS) $(AVR_EXAMPLE) ## run the tests
	HT162X_BUILD=$(BUILD) $(TEST_PROGRAM) $(TEST_FLAGS)

SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer

# A sanitizer's exit status must differ from the command's own. The project suites are left out: they
# link the library into programs that are not sanitized.
test-sanitized: ## run them under ASan and UBSan
	ASAN_OPTIONS=exitcode=99 UBSAN_OPTIONS=exitcode=99:print_stacktrace=1 \
	LSAN_OPTIONS=exitcode=99:print_suppressions=0:suppressions=$(CURDIR)/tb/support/leaks.supp \
	$(MAKE) BUILD=$(BUILD)/sanitized OPTIMISE='-O1 -g' INSTRUMENT='$(SANITIZERS)' TEST_FLAGS="--filter '!(project_*)/*'" test
