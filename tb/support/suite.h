/* What every test file starts from. */
#pragma once

#include <criterion/criterion.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include "base/array.h"

void suite_clean_up(void);

#define SUITE(name) TestSuite(name, .fini = suite_clean_up, .timeout = 300)

#define FOR_EACH(item, array) \
    for (const __typeof__(*(array)) *item = (array); item < (array) + COUNT_OF(array); item++)

/* Says which case of a table is being tried, in the message of any check that fails. */
void trying(const char *format, ...) __attribute__((format(printf, 1, 2)));

#define check(condition) check_numbers(__FILE__, __LINE__, #condition, (condition) != 0, 1)
#define check_number(actual, expected) \
    check_numbers(__FILE__, __LINE__, #actual, (int64_t)(actual), (int64_t)(expected))
#define check_text(actual, expected) check_texts(__FILE__, __LINE__, actual, expected, true)
#define check_contains(actual, part) check_texts(__FILE__, __LINE__, actual, part, false)

void check_numbers(const char *file, int line, const char *what, int64_t actual, int64_t expected);
void check_texts(const char *file, int line, const char *actual, const char *expected, bool whole);

/* Below the limit; the same numbers in every run of a test. */
unsigned random_below(unsigned limit);

/* Where a test keeps its files. They are removed if it passes. */
const char *scratch_path(const char *name);
