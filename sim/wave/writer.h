/* A waveform file format. Times are picoseconds from the dump's origin. */
#pragma once

#include <stdint.h>

#include "base/error.h"

enum { TEXT_WIDTH = 0 };

struct wave_format {
    const char *extension;
    void *(*open)(const char *path, const char *version, int64_t origin, struct error *error);
    void (*enter_scope)(void *file, const char *name);
    void (*leave_scope)(void *file);
    /* Signals are numbered from 0 in the order of these calls. */
    void (*declare)(void *file, const char *name, unsigned width);
    void (*set_time)(void *file, uint64_t time);
    /* The value is width characters out of 01xz, or for TEXT_WIDTH a word without spaces. */
    void (*change)(void *file, unsigned signal, unsigned width, const char *value);
    bool (*close)(void *file, const char *path, struct error *error);
};

extern const struct wave_format vcd_format, fst_format;
