/* Keeps outputs from overwriting inputs, or each other. */
#pragma once

#include "cli/options.h"

bool outputs_are_distinct(const struct options *options, struct error *error);
