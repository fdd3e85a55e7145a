#include "run/sketch/adaptations.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "base/text.h"

#define D_PINS "#include <ht162x/nodemcu_pins.h>\n"
#define ESP_OBJECT "#include <ht162x/esp_object.h>\n"
#define SHORT_LOGS "#include <ht162x/esp_short_logs.h>\n"
/* An AVR's round() gives a long; the others' give a double. */
#define INTEGER_ROUND "#define round(x) lround(x)\n"

enum { LINE_SIZE = 1024, LONGEST_NAME = 64 };

static void add_once(struct adaptations *adaptations, const char *line)
{
    if (!strstr(adaptations->header, line) && strlen(adaptations->header) + strlen(line) < ADAPTATIONS_SIZE)
        text_append(adaptations->header, ADAPTATIONS_SIZE, "%s", line);
}

/* Whether the line says that a name is unknown which is the stem and one of the endings. */
static bool lacks(const char *line, const char *stem, const char *endings)
{
    const char *error = strstr(line, "error: '");
    const char *name = error ? error + strlen("error: '") : "";

    if (strncmp(name, stem, strlen(stem)) != 0)
        return false;

    const char *ending = name + strlen(stem);

    return *ending && strchr(endings, *ending) &&
           (strstr(ending, "' was not declared") == ending + 1 ||
            strstr(ending, "' undeclared") == ending + 1);
}

/* The host's C library takes more names than an MCU's, so the sketch's own is renamed. The note reads
 * "/usr/include/...: note: previous declaration 'double remainder(double, double)'". */
static void avoid_host_name(struct adaptations *adaptations, const char *line)
{
    const char *note = strstr(line, "note: previous declaration");
    const char *quote = note && strstr(line, "/usr/include/") == line ? strchr(note, '\'') : NULL;
    char definition[LINE_SIZE];

    if (!quote)
        return;

    const char *end = quote + 1 + strcspn(quote + 1, "('");
    const char *name = end;

    while (isalnum((unsigned char)name[-1]) || name[-1] == '_')
        name--;

    const int length = (int)(end - name);

    if (length == 0 || length > LONGEST_NAME)
        return;
    snprintf(definition, sizeof definition, "#define %.*s sketch_%.*s\n", length, name, length, name);
    add_once(adaptations, definition);
}

static bool needs_an_integer(const char *errors)
{
    return strstr(errors, "error: invalid operands ") ||
           strstr(errors, "error: switch quantity not an integer") ||
           strstr(errors, "' for array subscript") ||
           strstr(errors, "error: array subscript is not an integer");
}

static void add_names(struct adaptations *adaptations, const char *errors)
{
    while (*errors) {
        const size_t length = strcspn(errors, "\n");
        char line[LINE_SIZE];

        snprintf(line, sizeof line, "%.*s", (int)length, errors);
        errors += length + (errors[length] == '\n');
        if (strstr(line, "error: 'ESP' was not declared"))
            add_once(adaptations, ESP_OBJECT);
        if (lacks(line, "D", "012345678"))
            add_once(adaptations, D_PINS);
        if (lacks(line, "log_", "ewidv"))
            add_once(adaptations, SHORT_LOGS);
        avoid_host_name(adaptations, line);
    }
}

void adaptations_add(struct adaptations *adaptations, const char *errors)
{
    const size_t known = strlen(adaptations->header);

    add_names(adaptations, errors);
    /* Last, since it changes what round() means and a clash of names gives the same errors. */
    if (strlen(adaptations->header) == known && needs_an_integer(errors))
        add_once(adaptations, INTEGER_ROUND);
}

bool adaptations_name_d_pins(const struct adaptations *adaptations)
{
    return strstr(adaptations->header, D_PINS);
}
