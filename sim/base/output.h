/* Writing a file, with every failure reported. */
#pragma once

#include <stdio.h>

#include "base/error.h"

FILE *output_open(const char *path, struct error *error);
bool output_close(FILE *file, const char *path, struct error *error);

/* Writes text for use in XML content or a quoted attribute. */
void output_xml(FILE *file, const char *text);
