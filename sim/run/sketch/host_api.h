/* The files that give a sketch on the host its Arduino API. */
#pragma once

#include "run/workspace.h"

#define ARDUINO_CORE ARDUINO_HARDWARE "/arduino/avr/cores/arduino"
#define API_UNIT "runtime.cpp"
#define API_ALIASES "aliases"

/* The directory of our part of the API. Fails if that or the Arduino core is missing. */
bool host_api_find(char path[PATH_MAX], struct error *error);

/* Writes API_UNIT, which includes every source of the API, and a directory API_ALIASES of the
 * headers that sketches include for what Arduino.h has here. */
bool host_api_stage(const char *directory, struct error *error);
