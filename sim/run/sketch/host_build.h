/* Compiles a sketch for this machine, against the Arduino API in simulated time. */
#pragma once

#include "base/progress.h"
#include "run/sketch/files.h"
#include "run/workspace.h"

/* The compiler's messages go to standard error as it writes them. */
bool host_build(const struct sketch_files *files, const struct workspace *workspace,
                const struct progress *progress, char program[PATH_MAX], struct error *error);
