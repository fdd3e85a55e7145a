# Benchmarks beside their peers. They are not tests, and CI does not run them.
BENCH := $(BUILD)/bench

$(BENCH)/generate: $(call objects,tb/bench/generate.c) $(LIBRARY_OBJECTS)
	@mkdir -p $(@D)
	@$(LINK) -o $@ $^ $(call libraries,$(LIBRARY_PACKAGES))

$(BENCH)/simavr_alone: $(call objects,tb/bench/simavr_alone.c)
	@mkdir -p $(@D)
	@$(LINK) -o $@ $^ $(call libraries,simavr libelf)

$(BENCH)/busy.elf: tb/bench/busy_firmware.c
	@mkdir -p $(@D)
	@avr-gcc -mmcu=atmega328p -std=c99 -Os -Wall -Wextra -Werror -DF_CPU=16000000UL -o $@ $<

$(BENCH)/icarus: tb/bench/icarus_bench.v $(CORE_RTL)
	@mkdir -p $(@D)
	@iverilog -o $@ $^

.PHONY: bench
bench: all $(addprefix $(BENCH)/,generate simavr_alone busy.elf icarus) ## measure speed beside peers
	@python3 tb/bench/bench.py $(BUILD)
