/* An AVR program, from an ELF or Intel HEX file. simavr's own loaders trust their input. */
#pragma once

#include "base/source.h"

enum { MAX_FLASH = 256 << 10, MAX_EEPROM = 4 << 10, MAX_PIN_FUNCTIONS = 8 };

struct address_range {
    uint32_t start, end;
};

struct firmware {
    uint8_t flash[MAX_FLASH], eeprom[MAX_EEPROM];
    uint32_t flash_size, eeprom_size;
    bool is_elf;
    char mcu[32]; /* that it was built for; empty if it does not say */

    /* Arduino's digitalWrite and the like: an edge from there is its caller's doing. */
    struct address_range pin_functions[MAX_PIN_FUNCTIONS];
    unsigned pin_function_count;
};

bool firmware_load(struct firmware *firmware, const char *path, struct error *error);

/* For the loaders. The address is the toolchain's, in which EEPROM lies above flash and RAM. */
bool firmware_store(struct firmware *firmware, uint64_t address, const uint8_t *bytes, size_t count,
                    struct error *error);
bool firmware_read_hex(struct firmware *firmware, struct source *source, uint64_t *line, struct error *error);
bool firmware_read_elf(struct firmware *firmware, struct source *source, struct error *error);
