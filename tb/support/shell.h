/* Runs the command as a user would, in the test's own directory. */
#pragma once

#include "support/suite.h"

struct outcome {
    int status;
    const char *out, *err; /* until the next command */
};

/* ht162x is on the PATH; $ROOT is the source tree and $BUILD the build tree. */
struct outcome sh(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Runs it and checks its exit status, showing what it printed if that is wrong. */
#define sh_exits(expected, ...) check_status(__FILE__, __LINE__, sh(__VA_ARGS__), expected)
struct outcome check_status(const char *file, int line, struct outcome outcome, int expected);

/* Exit status 2, nothing on standard output, and a message that holds the cause. */
void check_refusal(struct outcome outcome, const char *cause);

void write_file(const char *name, const char *text);
const char *read_file(const char *name); /* until the next call */

/* The value at a path such as "timing.tsu.violations", as JSON; "missing" if there is none. The
 * text must be one JSON object and nothing else. */
const char *json_at(const char *json, const char *path);
