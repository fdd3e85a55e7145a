/* Reads panel files. docs/display.md has the format. */
#pragma once

#include "panel/panel.h"

/* The built-in panel, or else a file. It must fit the part. */
bool panel_load(struct panel *panel, const char *name, const struct part *part, struct error *error);
