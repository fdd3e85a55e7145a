/* A recording in any format: its signals, and their changes in time order. */
#pragma once

#include "base/source.h"
#include "bus/bus.h"
#include "wave/dump.h"

enum { MAX_SIGNALS = 200000, MAX_NAME_BYTES = 24 << 20 };

struct signal {
    char *path;       /* with its scopes, printable */
    const char *name; /* the last part of that */
    unsigned width;   /* in bits; 0 for text, real and analog values */
    unsigned channel; /* signals that are one wire under several names share it */
};

/* Times never go back. A change may repeat the present value. */
struct sink {
    void *context;
    const bool *wanted; /* by channel */
    bool (*level)(void *context, int64_t time, unsigned channel, enum level level);
    /* Optional: any channel that is not one bit wide. */
    bool (*value)(void *context, int64_t time, unsigned channel, const char *value);
    bool wants_pins; /* the wanted channels are known to be the chip's, not merely candidates */
};

struct capture;

struct capture_format {
    const char *name;
    /* Declares the signals unless there is a sink, and otherwise feeds that. */
    bool (*read)(struct capture *capture, const struct sink *sink, struct error *error);
};

struct capture {
    char name[PRINTABLE_SIZE / 8]; /* for messages */
    struct source source;
    const struct capture_format *format;
    int64_t fallback_hz; /* for a file of samples that gives no rate */

    struct signal *signals;
    unsigned signal_count, signal_capacity, channel_count;
    size_t name_bytes;
    int64_t sample_hz; /* 0 if the file gives none */
    char version[DUMP_VERSION_SIZE];

    /* Known after a scan. */
    int64_t end;
    uint64_t line;            /* where reading stopped; 0 in a binary format */
    bool truncated;           /* inside that line */
    const char *assumed_unit; /* if the file names no unit of time */
    int64_t rounded_to;       /* if the times are written more coarsely than they were sampled */
    bool lacks_rate;          /* so its times are mere sample numbers */
};

/* Recognises the format and lists the signals. Close the capture even if this fails. */
bool capture_open(struct capture *capture, const char *path, int64_t fallback_hz,
                  const struct progress *progress, struct error *error);
void capture_close(struct capture *capture);

/* Reads from the start. A sink that returns false has filled in the error. */
bool capture_scan(struct capture *capture, const struct sink *sink, struct error *error);
