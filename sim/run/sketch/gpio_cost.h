/* Finds how slow a pin call must be for a sketch to pass. */
#pragma once

#include "run/sketch/host_run.h"

/* Runs the sketch again at other costs, given the result of one run. *cost is the smallest that
 * passes, to three figures, or NEVER. */
bool gpio_cost_search(const struct host_run *first_run, const struct result *first_result, int64_t *cost,
                      struct error *error);
