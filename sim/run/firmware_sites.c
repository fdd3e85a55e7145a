#include "run/firmware_sites.h"

#include "run/avr/mcu.h"
#include "run/symbols.h"

/* "0x1a4 in set_pin at lcd.c:20", with as much as the file knows. */
static void append_avr_place(char *text, const char *elf, const struct board_build *build, uint32_t address)
{
    struct symbol symbol = {0};
    char line[PATH_MAX];

    if (elf)
        symbol_look_up("avr-addr2line", elf, address, &symbol);
    board_restore_paths(build, symbol.line, line, sizeof line);
    text_append(text, LOCATION_SIZE, "0x%x", address);
    if (*symbol.function)
        text_append(text, LOCATION_SIZE, " in %s", PRINTABLE(symbol.function));
    if (*line)
        text_append(text, LOCATION_SIZE, " at %s", PRINTABLE(shorten_path(line)));
}

void firmware_locate(const char *elf, const struct board_build *build, struct location *location)
{
    char text[LOCATION_SIZE] = "";

    if (mcu_site_caller(location->site)) {
        append_avr_place(text, elf, build, mcu_site_caller(location->site));
        text_append(text, sizeof text, ", through ");
    }
    append_avr_place(text, elf, build, mcu_site_address(location->site));
    text_printable(location->text, sizeof location->text, text);
}
