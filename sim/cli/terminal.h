/* The terminal: Ctrl-C, a line of progress, and colour. */
#pragma once

#include <stdio.h>

#include "base/progress.h"

/* From here on a signal to stop makes the progress say so, which lets dumps be closed whole. */
const struct progress *terminal_start(bool show_progress);
void terminal_clear_progress(void);

bool terminal_wants_colour(FILE *file);
