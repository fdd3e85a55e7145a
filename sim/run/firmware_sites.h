/* Names the places in AVR firmware that made an edge. */
#pragma once

#include "report/report.h"
#include "run/sketch/board_build.h"

/* Fills in the location's text. elf is null if there are no symbols; the build may be empty. */
void firmware_locate(const char *elf, const struct board_build *build, struct location *location);
