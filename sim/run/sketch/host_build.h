/* Compiles a sketch for this machine, against the Arduino API in simulated time. */
#pragma once

#include "base/progress.h"
#include "run/sketch/files.h"
#include "run/workspace.h"

struct host_program {
    char path[PATH_MAX];
    bool has_nodemcu_pins; /* it uses D0 to D8 without declaring them */
};

/* The compiler's messages go to standard error as it writes them. */
bool host_build(const struct sketch_files *files, const struct workspace *workspace,
                const struct progress *progress, struct host_program *program, struct error *error);
