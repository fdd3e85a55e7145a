# The driver on MCUs. A warning is an error here, since the compilers are Debian's.
CROSS := $(BUILD)/cross
CROSS_FLAGS := -std=c99 -Os -ffreestanding -ffunction-sections -fdata-sections \
    -Wall -Wextra -Wpedantic -Wshadow -Werror
DRIVER_NAMES := ht162x ht162x_fb ht162x_text
GCC_TARGETS := avr cortex-m0 rv32

TOOLS_avr ?= avr-
TOOLS_cortex-m0 ?= arm-none-eabi-
TOOLS_rv32 ?= riscv64-unknown-elf-
SDCC ?= sdcc
CPU_avr := -mmcu=atmega328p
CPU_cortex-m0 := -mcpu=cortex-m0 -mthumb
CPU_rv32 := -march=rv32imc -mabi=ilp32

define gcc_target
$(CROSS)/$(1)/%.o: driver/%.c $(wildcard driver/*.h)
	@mkdir -p $$(@D)
	@$(TOOLS_$(1))gcc $(CPU_$(1)) $(CROSS_FLAGS) -c -o $$@ $$<
endef
$(foreach target,$(GCC_TARGETS),$(eval $(call gcc_target,$(target))))

# sdcc calls through a pointer with several arguments only if they are on the stack.
$(CROSS)/8051/%.rel: driver/%.c $(wildcard driver/*.h)
	@mkdir -p $(@D)
	@$(SDCC) -mmcs51 --std-c99 --stack-auto --opt-code-size --Werror -c -o $@ $<

AVR_EXAMPLE := $(CROSS)/atmega328p.elf

$(AVR_EXAMPLE): driver/examples/atmega328p.c $(wildcard driver/*.[ch])
	@mkdir -p $(@D)
	@$(TOOLS_avr)gcc $(CPU_avr) $(filter-out -ffreestanding,$(CROSS_FLAGS)) -gdwarf-2 -DF_CPU=16000000UL -Idriver \
	    -Wl,--gc-sections -o $@ $(filter %.c,$^)

CROSS_OBJECTS := $(foreach target,$(GCC_TARGETS),$(DRIVER_NAMES:%=$(CROSS)/$(target)/%.o)) \
    $(DRIVER_NAMES:%=$(CROSS)/8051/%.rel)

# An sdcc object lists its areas as "A CSEG size 1F4", in hexadecimal.
gcc_size = $$($(TOOLS_$(1))size $(CROSS)/$(1)/$(2).o | awk 'NR == 2 { print $$1 + $$2 }')
sdcc_size = $$(($$(sed -En 's/^A (CSEG|CONST) size ([0-9A-F]+) .*/0x\2+/p' $(CROSS)/8051/$(2).rel) 0))
size_row = core=$(call $(2),$(1),ht162x); buffer=$(call $(2),$(1),ht162x_fb); \
    printf '%-10s %6s %13s %9s %6s\n' $(1) $$core $$buffer $$((core + buffer)) $(call $(2),$(1),ht162x_text);

.PHONY: cross
cross: $(CROSS_OBJECTS) $(AVR_EXAMPLE) ## build the driver for AVR, Cortex-M0, RV32 and 8051
	@printf '%-10s %6s %13s %9s %6s\n' "flash, B" core "frame buffer" together text
	@$(foreach target,$(GCC_TARGETS),$(call size_row,$(target),gcc_size)) $(call size_row,8051,sdcc_size)
