/* Runs a sketch that was compiled for this machine against a bus. */
#pragma once

#include "base/progress.h"
#include "run/pin_edges.h"
#include "run/wiring.h"

struct host_run {
    const char *program;
    int pins[WIRE_COUNT];
    int64_t gpio_cost, duration;
    const struct progress *progress;

    /* A trial is silent and ends at the first failure. It runs past the duration if it must to
     * finish that many frames, since slower pins would otherwise never reach a late fault. */
    bool is_trial;
    uint64_t trial_frames;

    int stray_spi[2];       /* afterwards: SCK and MOSI, if SPI was begun on other pins; else NOT_WIRED */
    struct pin_edges edges; /* afterwards */
};

/* Fails if the sketch crashes, stalls or does what cannot be simulated; the bus holds all that happened until
 * then. */
bool host_run(struct host_run *run, struct bus *bus, struct error *error);

/* "file:line" for a site of that program; empty if unknown. */
void host_locate(const char *program, uint64_t site, char *text, size_t size);
