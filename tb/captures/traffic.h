/* Seeded bus traffic whose outcome is known, written as the analysers and simulators write it. */
#pragma once

#include "support/shell.h"

#define CHECK "ht162x check --vdd 5 --json "

enum { CS = 1, WR = 2, RD = 4, DATA = 8, MAX_ROWS = 4000 };

struct traffic {
    int64_t hz;
    unsigned count;
    struct {
        int64_t sample;
        unsigned levels;
    } rows[MAX_ROWS];

    /* What an HT1621 makes of it. */
    unsigned frames;
    char ram[33];
    int64_t shortest_wr_phase; /* in samples */
};

/* Start-up, a few writes and a read, all legal at 5 V. */
const struct traffic *make_traffic(int64_t hz);

/* The report must be that of the traffic, with times right to within the tolerance. */
void check_report(const struct traffic *traffic, struct outcome outcome, double tolerance_ns);

struct csv_style {
    const char *heading; /* everything above the first row */
    const char *delimiter, *line_end;
    void (*put_time)(FILE *file, double seconds, int64_t sample); /* null for no such column */
    const char *columns; /* c, w, r, d; 0 for a dead channel, n for noise */
    bool every_sample;
};

void write_csv(const char *name, const struct traffic *traffic, const struct csv_style *style);

/* The identifiers are ! " # $ for CS, WR, RD and DATA, unless given. */
struct vcd_style {
    const char *header;
    double steps_per_second;
    const char *separator;
    const char *identifiers[4];
    const char *high;  /* how a 1 is written, ahead of the identifier */
    const char *extra; /* written at every time */
};

void write_vcd(const char *name, const struct traffic *traffic, const struct vcd_style *style);

/* A chunk size of 0 gives version 1's single file. */
void write_session(const char *name, const struct traffic *traffic, unsigned unit_size, unsigned chunk_size);

#define VCD_PINS(cs, wr, rd, data) \
    "$var wire 1 ! " cs " $end\n$var wire 1 \" " wr " $end\n$var wire 1 # " rd " $end\n$var wire 1 $ " data \
    " $end\n"
#define VCD_HEADER(variables) \
    "$timescale 1ns $end\n$scope module top $end\n" variables "$upscope $end\n$enddefinitions $end\n"
#define PLAIN_HEADER VCD_HEADER(VCD_PINS("CS", "WR", "RD", "DATA"))

extern const struct vcd_style plain_vcd;
extern const struct csv_style plain_csv;

void put_seconds(FILE *file, double seconds, int64_t sample);
