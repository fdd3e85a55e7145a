/* A failure and its cause, in words for the user. */
#pragma once

#include <stdbool.h>

#include "base/text.h"

struct error {
    char message[4096];
};

/* Both return false, so that a caller can `return fail(...)`. */
bool fail(struct error *error, const char *format, ...) __attribute__((format(printf, 2, 3)));
bool fail_no_memory(struct error *error);

/* Puts context, such as a file and line, in front of the message. Returns false. */
bool error_prefix(struct error *error, const char *format, ...) __attribute__((format(printf, 2, 3)));

#define error_append(error, ...) text_append((error)->message, sizeof(error)->message, __VA_ARGS__)
