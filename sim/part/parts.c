#include "part/parts.h"

#include <strings.h>

#include "base/array.h"

#define HT1621_FAMILY \
    .strap = 1, .commons = 4, .segments = 32, .address_bits = 6, .commands = SET_A, .min_vdd_mv = 2400, \
    .max_vdd_mv = 5200, .clocks = "RC 256 kHz, crystal, external 256 kHz"
#define LARGER_PART(command_set) .commands = (command_set), .min_vdd_mv = 2700, .max_vdd_mv = 5200
#define HT1622_FAMILY \
    LARGER_PART(SET_B), .strap = 2, .commons = 8, .segments = 32, .address_bits = 6, \
                        .clocks = "RC 32 kHz, external 32 kHz"
#define LIKE_HT1622 \
    LARGER_PART(SET_B), .sheet = &sheet_1622, .clocks = "RC 32 kHz, crystal, external 32 kHz", \
                        .source = "Holtek selection table", \
                        .assumed = "limits, commands and RD edge are assumed from the HT1622"
#define FROM_2000(command_set) LARGER_PART(command_set), .read_on_rise = true, .sheet = &sheet_old

const struct part parts[] = {
    {"ht1620", .strap = 0, .driver_part = HT162X_HT1620, .commons = 4, .segments = 32, .address_bits = 6,
     .commands = SET_A, .min_vdd_mv = 2400, .max_vdd_mv = 3300, .sheet = &sheet_1621, .clocks = "crystal",
     .source = "Holtek selection table; HT1620 datasheet (2009), page 8 only",
     .assumed = "limits, commands and RD edge are assumed from the HT1621"},
    {"ht1621", "ht1621b", HT1621_FAMILY, .driver_part = HT162X_HT1621, .sheet = &sheet_1621,
     .source = "Holtek HT1621 rev 3.21"},
    {"ht1621@1.30", HT1621_FAMILY, .driver_part = HT162X_HT1621_REV130, .sheet = &sheet_old,
     .source = "Holtek HT1621 rev 1.30"},
    {"ht1621@zlg", HT1621_FAMILY, .driver_part = HT162X_TM1621, .sheet = &sheet_tm,
     .source = "ZLG's Chinese HT1621 sheet"},
    {"tm1621", HT1621_FAMILY, .driver_part = HT162X_TM1621, .sheet = &sheet_tm,
     .source = "Titan Micro TM1621"},
    {"ht1622", HT1622_FAMILY, .driver_part = HT162X_HT1622, .sheet = &sheet_1622,
     .source = "Holtek HT1622 rev 2.70"},
    {"ht1622@2002", HT1622_FAMILY, .driver_part = HT162X_HT1622_2002, .sheet = &sheet_old,
     .source = "Holtek HT1622 (2002)"},
    {"hk1622", HT1622_FAMILY, .driver_part = HT162X_HK1622, .sheet = &sheet_hk, .source = "HK1622 datasheet"},
    {"ht16220", FROM_2000(SET_B_CRYSTAL), .strap = 8, .driver_part = HT162X_HT16220, .commons = 8,
     .segments = 32, .address_bits = 6, .clocks = "crystal", .source = "Holtek HT16220 (2000)"},
    {"ht1623", LIKE_HT1622, .strap = 3, .driver_part = HT162X_HT1623, .commons = 8, .segments = 48,
     .address_bits = 7},
    {"ht1625", LIKE_HT1622, .strap = 5, .driver_part = HT162X_HT1625, .commons = 8, .segments = 64,
     .address_bits = 7},
    {"ht1626", LIKE_HT1622, .strap = 6, .driver_part = HT162X_HT1626, .commons = 16, .segments = 48,
     .address_bits = 8},
    {"ht1627", FROM_2000(SET_B), .strap = 7, .driver_part = HT162X_HT1627, .commons = 16, .segments = 64,
     .address_bits = 8, .clocks = "RC 32 kHz, external 32 kHz", .source = "Holtek HT1627 (2000)"},
    {"ht16270", FROM_2000(SET_B_CRYSTAL), .strap = 9, .driver_part = HT162X_HT16270, .commons = 16,
     .segments = 64, .address_bits = 8, .clocks = "crystal", .source = "Holtek selection table",
     .assumed = "limits, commands and RD edge are assumed from the HT1627 and HT16220"},
};

const size_t part_count = COUNT_OF(parts);

const struct part *part_find(const char *name, struct error *error)
{
    for (const struct part *part = parts; part < parts + part_count; part++) {
        if (strcasecmp(part->name, name) == 0 || (part->alias && strcasecmp(part->alias, name) == 0))
            return part;
    }
    fail(error, "unknown part '%s'; choose from", EXCERPT(name));
    for (size_t i = 0; i < part_count; i++)
        error_append(error, "%s %s", i ? "," : "", parts[i].name);
    return NULL;
}

bool part_takes_supply(const struct part *part, int vdd_mv, struct error *error)
{
    if (vdd_mv < part->min_vdd_mv || vdd_mv > part->max_vdd_mv)
        return fail(error, "the %s takes %g to %g V, not %g V", part->name, part->min_vdd_mv / 1e3,
                    part->max_vdd_mv / 1e3, vdd_mv / 1e3);
    return true;
}
