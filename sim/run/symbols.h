/* From addresses in a program to its functions, files and lines. */
#pragma once

#include <limits.h>
#include <stdint.h>

#include "report/report.h"

struct symbol {
    char function[LOCATION_SIZE / 4]; /* each is empty if unknown */
    char line[PATH_MAX];              /* as file:line */
};

/* tool is the addr2line that suits the program. Without it, everything is unknown. */
void symbol_look_up(const char *tool, const char *program, uint64_t address, struct symbol *symbol);

/* The path relative to the working directory, if it lies below that; for a file of the
 * Arduino core, its name alone. */
const char *shorten_path(const char *path);
