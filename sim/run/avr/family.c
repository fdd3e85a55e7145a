#include "run/avr/family.h"

enum { TINY_CLKPR = 0x46, SMCR = 0x53, MCUCR = 0x55, XDIV = 0x5c, MEGA_CLKPR = 0x61 };

/* Standby differs from power-down, and extended standby from power-save, only in the time to wake. */
#define MEGA_MODES(save, extended) \
    { \
        SLEEP_IDLE, SLEEP_ADC, SLEEP_DOWN, save, [6] = SLEEP_DOWN, extended \
    }

const struct family family_mega8 = {
    0, 0, MCUCR, 0x80, {0x10, 0x20, 0x40}, MEGA_MODES(SLEEP_SAVE_ASYNC, SLEEP_RESERVED)};
const struct family family_mega16 = {
    0, 0, MCUCR, 0x40, {0x10, 0x20, 0x80}, MEGA_MODES(SLEEP_SAVE_ASYNC, SLEEP_SAVE_ASYNC)};
const struct family family_mega32 = {
    0, 0, MCUCR, 0x80, {0x10, 0x20, 0x40}, MEGA_MODES(SLEEP_SAVE_ASYNC, SLEEP_SAVE_ASYNC)};
const struct family family_mega128 = {
    0, XDIV, MCUCR, 0x20, {0x08, 0x10, 0x04}, MEGA_MODES(SLEEP_SAVE_ASYNC, SLEEP_SAVE_ASYNC)};
const struct family family_mega_smcr = {
    MEGA_CLKPR, 0, SMCR, 0x01, {0x02, 0x04, 0x08}, MEGA_MODES(SLEEP_SAVE_TIMER2, SLEEP_SAVE_TIMER2)};
const struct family family_tiny = {
    TINY_CLKPR, 0, MCUCR, 0x20, {0x08, 0x10}, {SLEEP_IDLE, SLEEP_ADC, SLEEP_DOWN, SLEEP_RESERVED}};
const struct family family_tiny_x4 = {
    TINY_CLKPR, 0, MCUCR, 0x20, {0x08, 0x10}, {SLEEP_IDLE, SLEEP_ADC, SLEEP_DOWN, SLEEP_DOWN}};
const struct family family_tiny2313 = {
    TINY_CLKPR, 0, MCUCR, 0x20, {0x10, 0x40}, {SLEEP_IDLE, SLEEP_DOWN, SLEEP_DOWN, SLEEP_DOWN}};
