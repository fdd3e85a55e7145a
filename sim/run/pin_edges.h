/* How often the code changed each of the MCU's pins: the clue to a wrong --pin. */
#pragma once

#include <stddef.h>
#include <stdint.h>

enum { MOST_MCU_PINS = 256 };

struct pin_edges {
    uint32_t counts[MOST_MCU_PINS];
};

typedef void pin_name_writer(char *text, size_t size, int pin); /* appends */

/* Appends a sentence that names the busiest pins. */
void pin_edges_describe(const struct pin_edges *edges, pin_name_writer *append_name, char *text, size_t size);
