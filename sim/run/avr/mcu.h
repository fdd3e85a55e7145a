/* Runs AVR firmware on simavr, cycle by cycle, against a bus. */
#pragma once

#include "run/avr/firmware.h"
#include "run/pin_edges.h"
#include "run/wiring.h"

#define DEFAULT_MCU "atmega328p"
enum { DEFAULT_MCU_HZ = 16000000, MIN_MCU_HZ = 10000, MAX_MCU_HZ = 100000000 };

struct mcu_run {
    const struct firmware *firmware;
    const char *mcu;
    int64_t hz; /* before the prescaler */
    int64_t duration;
    int pins[WIRE_COUNT]; /* 8 * port + bit, with port A as 0 */
    const struct progress *progress;
};

bool mcu_is_known(const char *name, struct error *error);

/* For a known MCU: PB5, or the Uno's name for it where the pins are an Uno's. */
struct pin_namer mcu_pin_namer(const char *mcu);
pin_name_writer mcu_append_pin_name;

/* Fails if the firmware crashes or its time cannot be simulated; the bus holds all until then.
 * Edges are counted up to the first frame. */
bool mcu_run(const struct mcu_run *run, struct bus *bus, struct pin_edges *edges, struct error *error);

/* A site is the instruction that made an edge, and the call that led there if it is known. */
static inline uint64_t mcu_site(uint32_t address, uint32_t caller)
{
    return UINT64_C(1) << 63 | (uint64_t)caller << 32 | address;
}

static inline uint32_t mcu_site_address(uint64_t site)
{
    return (uint32_t)site;
}

static inline uint32_t mcu_site_caller(uint64_t site)
{
    return (uint32_t)(site >> 32) & INT32_MAX;
}
