/* Every option: its name, its help, and what it does with its value. */
#pragma once

#include "cli/options.h"

struct option_spec {
    const char *name;
    const char *value; /* what to call it; null for a flag */
    unsigned commands; /* that take it, a bit each */
    bool (*take)(struct options *options, char *value, struct error *error);
    const char *help;
};

extern const struct option_spec option_specs[];
extern const size_t option_spec_count;
