/* Which of the MCU's pins go to the chip. */
#pragma once

#include "bus/bus.h"

enum { WIRE_IRQ = PIN_COUNT, WIRE_COUNT, NOT_WIRED = -1 };

extern const char *const wire_keys[WIRE_COUNT];

/* Turns the name of a pin into the MCU's number for it, or NOT_WIRED. */
struct pin_namer {
    int (*number_of)(const char *name);
    const char *choices;
};

/* CS, WR and DATA must be given, and no pin twice. */
bool wiring_resolve(const char *const names[WIRE_COUNT], struct pin_namer namer, int pins[WIRE_COUNT],
                    struct error *error);

/* 13, D13, A0, SCK and the like, as on an Uno. */
int arduino_pin_number(const char *name);

/* Likewise, but D0 to D8 are a NodeMCU's. */
int nodemcu_pin_number(const char *name);
