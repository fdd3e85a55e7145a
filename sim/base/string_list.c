#include "base/string_list.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

void strings_add(struct strings *list, const char *format, ...)
{
    char **items = realloc(list->items, (list->count + 2) * sizeof *items);
    va_list arguments;

    list->incomplete |= !items;
    if (!items)
        return;
    list->items = items;
    va_start(arguments, format);
    if (vasprintf(&items[list->count], format, arguments) < 0)
        list->incomplete = true;
    else
        list->count++;
    va_end(arguments);
    items[list->count] = NULL;
}

void strings_add_all(struct strings *list, const char *const *items)
{
    for (; items && *items; items++)
        strings_add(list, "%s", *items);
}

void strings_free(struct strings *list)
{
    for (size_t i = 0; i < list->count; i++)
        free(list->items[i]);
    free(list->items);
    *list = (struct strings){0};
}
