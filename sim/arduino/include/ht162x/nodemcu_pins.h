/* The labels of a NodeMCU and a D1 mini, for a file that uses them without declaring them. */
#pragma once

#include <stdint.h>

static const uint8_t D0 = 16, D1 = 5, D2 = 4, D3 = 0, D4 = 2, D5 = 14, D6 = 12, D7 = 13, D8 = 15;
