/* The clock and sleep registers of each kind of AVR, of which simavr knows nothing. */
#pragma once

#include <stdint.h>

enum sleep_mode {
    SLEEP_RESERVED,
    SLEEP_IDLE,
    SLEEP_ADC,         /* leaves the ADC running, and a timer with its own crystal */
    SLEEP_SAVE_ASYNC,  /* leaves a timer with its own crystal */
    SLEEP_SAVE_TIMER2, /* leaves Timer2, on either clock */
    SLEEP_DOWN,
};

/* Addresses are in data space, and 0 for a register that is not there. */
struct family {
    uint8_t clkpr, xdiv;
    uint8_t sleep_control;
    uint8_t sleep_enable, sleep_select[3]; /* masks of SE and SM0 to SM2 */
    enum sleep_mode modes[8];
};

extern const struct family family_mega8, family_mega16, family_mega32, family_mega128, family_mega_smcr;
extern const struct family family_tiny, family_tiny_x4, family_tiny2313;
