/* Our driver on the rig. */
#pragma once

#include "support/rig.h"

enum wiring_kind { BIT_BANGED, SPI_MODE_3, SPI_MODE_0 };

extern ht162x lcd;

ht162x_port port_of(enum wiring_kind kind);

/* Opens the chip at power-on and starts the driver with the given profile. */
void start_driver(const char *part, ht162x_part profile, int vdd_mv, enum wiring_kind kind);

/* WR clocks inside frames since the chip was opened. */
uint64_t wr_clocks(void);
