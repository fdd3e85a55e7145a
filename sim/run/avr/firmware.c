#include "run/avr/firmware.h"

#include <inttypes.h>
#include <string.h>

enum { RAM_SPACE = 0x800000, EEPROM_SPACE = 0x810000, FUSE_SPACE = 0x820000 };

bool firmware_store(struct firmware *firmware, uint64_t address, const uint8_t *bytes, size_t count,
                    struct error *error)
{
    const bool is_eeprom = address >= EEPROM_SPACE;
    uint32_t *size = is_eeprom ? &firmware->eeprom_size : &firmware->flash_size;
    const uint64_t offset = is_eeprom ? address - EEPROM_SPACE : address;

    if (count == 0 || address >= FUSE_SPACE || (address >= RAM_SPACE && !is_eeprom))
        return true;
    if (offset + count > (is_eeprom ? MAX_EEPROM : MAX_FLASH))
        return fail(error, "address 0x%" PRIx64 " is beyond any AVR's memory", address);
    memcpy((is_eeprom ? firmware->eeprom : firmware->flash) + offset, bytes, count);
    if (offset + count > *size)
        *size = (uint32_t)(offset + count);
    return true;
}

bool firmware_load(struct firmware *firmware, const char *path, struct error *error)
{
    struct source source;
    char magic[4];
    size_t length = 0;
    uint64_t line = 0;

    memset(firmware, 0, sizeof *firmware);
    memset(firmware->flash, 0xff, sizeof firmware->flash);
    memset(firmware->eeprom, 0xff, sizeof firmware->eeprom);

    bool ok = source_open(&source, path, NULL, error) &&
              source_read_fully(&source, magic, sizeof magic, &length, error);

    firmware->is_elf = length == sizeof magic && memcmp(magic, "\177ELF", sizeof magic) == 0;
    ok = ok && (firmware->is_elf ? firmware_read_elf(firmware, &source, error)
                                 : firmware_read_hex(firmware, &source, &line, error));
    ok = ok && (firmware->flash_size || fail(error, "the file holds no program"));
    source_close(&source);
    if (ok)
        return true;
    return line ? error_prefix(error, "%s:%" PRIu64, PRINTABLE(path), line)
                : error_prefix(error, "%s", PRINTABLE(path));
}
