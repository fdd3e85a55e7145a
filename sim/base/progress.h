/* Lets a long job say how far it is, and be told to stop. */
#pragma once

#include "base/error.h"

struct progress {
    bool (*keep_going)(void *context, double fraction); /* fraction is negative if unknown */
    void *context;
};

static inline bool progress_step(const struct progress *progress, double fraction, struct error *error)
{
    return !progress || progress->keep_going(progress->context, fraction) || fail(error, "interrupted");
}
