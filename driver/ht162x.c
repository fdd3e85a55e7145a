#include "ht162x.h"

#include <stddef.h>

enum { ID_COMMAND = 4, ID_WRITE = 5, ID_READ = 6 };

/* tRSTD is 1 ms; the steps fit a 16-bit int. */
enum { RESET_STEPS = 40, RESET_STEP_NS = 25000 };

/* A part's features: its datasheet in the low bits, then what it has. */
enum { SHEET_1621, SHEET_1622, SHEET_HK, SHEET_OLD, SHEET_TM, SHEET_MASK = 7 };
enum { SHEET_ANY = SHEET_1622 }; /* no other has a longer delay */
enum { HAS_RC = 0x08, SET_A = 0x10, MAX_3V3 = 0x20, SUPPLY_SHIFT = 4 };

static const struct supply_range {
    uint16_t min_mv, max_mv;
} supply_ranges[] = {
    [0] = {2700, 5200},
    [SET_A >> SUPPLY_SHIFT] = {2400, 5200},
    [(SET_A | MAX_3V3) >> SUPPLY_SHIFT] = {2400, 3300},
};

/* tsu1 and th1. The TM1621's sheet has neither, so it gets the old sheets'. */
static const struct ht162x_cs_delays {
    uint16_t setup_ns, hold_ns;
} cs_delays[] = {
    [SHEET_1621] = {500, 250}, [SHEET_1622] = {500, 700}, [SHEET_HK] = {500, 50},
    [SHEET_OLD] = {100, 100},  [SHEET_TM] = {100, 100},
};

/* The TM1621's tCS. The others need less, but a logic analyser that is fast enough for WR could miss that. */
enum { CS_HIGH_NS = 4000 };

/* Two phases of a clock cover fCLK, and one covers tsu and th. */
static const struct clock_delays {
    uint16_t wr_phase_ns, rd_phase_ns;
} clock_delays[2][2] = {
    {{3340, 6670}, {1670, 3340}}, /* Holtek, at 3 V and 5 V */
    {{1667, 1667}, {1000, 1000}}, /* TM1621 */
};

/* Segments come in sixteens, which leaves the low bits for the nibbles that each one has. */
#define GEOMETRY(segments, commons) ((segments) | (commons) / 4)

static const struct {
    uint8_t geometry, features;
} parts[] = {
    [HT162X_HT1620] = {GEOMETRY(32, 4), SHEET_1621 | SET_A | MAX_3V3},
    [HT162X_HT1621] = {GEOMETRY(32, 4), SHEET_1621 | SET_A | HAS_RC},
    [HT162X_HT1621_REV130] = {GEOMETRY(32, 4), SHEET_OLD | SET_A | HAS_RC},
    [HT162X_TM1621] = {GEOMETRY(32, 4), SHEET_TM | SET_A | HAS_RC},
    [HT162X_HT1622] = {GEOMETRY(32, 8), SHEET_1622 | HAS_RC},
    [HT162X_HT1622_2002] = {GEOMETRY(32, 8), SHEET_OLD | HAS_RC},
    [HT162X_HK1622] = {GEOMETRY(32, 8), SHEET_HK | HAS_RC},
    [HT162X_HT16220] = {GEOMETRY(32, 8), SHEET_OLD},
    [HT162X_HT1623] = {GEOMETRY(48, 8), SHEET_1622 | HAS_RC},
    [HT162X_HT1625] = {GEOMETRY(64, 8), SHEET_1622 | HAS_RC},
    [HT162X_HT1626] = {GEOMETRY(48, 16), SHEET_1622 | HAS_RC},
    [HT162X_HT1627] = {GEOMETRY(64, 16), SHEET_OLD | HAS_RC},
    [HT162X_HT16270] = {GEOMETRY(64, 16), SHEET_OLD},
    [HT162X_ANY_32X4] = {GEOMETRY(32, 4), SHEET_ANY | SET_A | HAS_RC},
    [HT162X_ANY_32X8] = {GEOMETRY(32, 8), SHEET_ANY},
    [HT162X_ANY_48X8] = {GEOMETRY(48, 8), SHEET_ANY | HAS_RC},
    [HT162X_ANY_64X8] = {GEOMETRY(64, 8), SHEET_ANY | HAS_RC},
    [HT162X_ANY_48X16] = {GEOMETRY(48, 16), SHEET_ANY | HAS_RC},
    [HT162X_ANY_64X16] = {GEOMETRY(64, 16), SHEET_ANY},
};

/* Every command that has a name: those that differ from code only in the bits of variants. */
static const struct command_group {
    uint8_t code, variants, needs;
} commands[] = {
    {HT162X_SYS_DIS, 0x07, 0},
    {HT162X_TONE_OFF, 0x00, 0},
    {HT162X_TONE_ON, 0x00, SET_A},
    {HT162X_CLR_TIMER, 0x02, 0},
    {HT162X_CLOCK_XTAL, 0x00, SET_A},
    {HT162X_CLOCK_RC, 0x04, HAS_RC},
    {HT162X_BIAS2_COM2, 0x05, SET_A},
    {HT162X_BIAS2_COM4, 0x01, SET_A},
    {HT162X_TONE_4K, 0x20, 0},
    {HT162X_IRQ_DIS, 0x08, 0},
    {HT162X_F1, 0x07, 0},
    {HT162X_TEST, 0x00, 0},
    {HT162X_NORMAL, 0x00, 0},
};

/* Those that a part lacks are skipped. TONE OFF follows TONE 4K, which may start the tone. */
static const uint8_t start_up[] = {
    HT162X_NORMAL,  HT162X_LCD_OFF,   HT162X_IRQ_DIS,  HT162X_TIMER_DIS,  HT162X_WDT_DIS,
    HT162X_TONE_4K, HT162X_TONE_OFF,  HT162X_CLOCK_RC, HT162X_BIAS3_COM4, HT162X_F128,
    HT162X_SYS_EN,  HT162X_CLR_TIMER, HT162X_CLR_WDT,
};

static void set_pin(ht162x *lcd, ht162x_pin pin, ht162x_level level)
{
    lcd->port.set_pin(lcd->port.context, pin, level);
}

static void delay(ht162x *lcd, uint16_t ns)
{
    lcd->port.delay_ns(lcd->port.context, ns);
}

static void put_bit(ht162x *lcd, unsigned bit)
{
    if (lcd->port.spi_write) {
        /* A leading 1 marks how many bits are waiting. */
        const unsigned shift = (unsigned)lcd->spi_shift << 1 | bit;

        lcd->spi_shift = shift >> 8 ? 1 : (uint8_t)shift;
        if (shift >> 8)
            lcd->port.spi_write(lcd->port.context, (uint8_t)shift);
        return;
    }
    /* The high phase is waited out here, so that a frame's last one can be as short as th1. */
    if (lcd->before_wr_ns)
        delay(lcd, lcd->before_wr_ns);
    lcd->before_wr_ns = lcd->wr_phase_ns;
    set_pin(lcd, HT162X_PIN_WR, HT162X_LOW);
    set_pin(lcd, HT162X_PIN_DATA, (ht162x_level)bit);
    delay(lcd, lcd->wr_phase_ns);
    set_pin(lcd, HT162X_PIN_WR, HT162X_HIGH);
}

/* Samples at the end of RD's high phase, which is right whichever edge the part outputs on. */
static unsigned get_nibble(ht162x *lcd)
{
    unsigned nibble = 0;

    if (lcd->before_wr_ns) {
        delay(lcd, lcd->before_wr_ns);
        set_pin(lcd, HT162X_PIN_DATA, HT162X_RELEASED);
        lcd->before_wr_ns = 0;
    }
    for (unsigned bit = 1; bit < 0x10; bit <<= 1) {
        set_pin(lcd, HT162X_PIN_RD, HT162X_LOW);
        delay(lcd, lcd->rd_phase_ns);
        set_pin(lcd, HT162X_PIN_RD, HT162X_HIGH);
        delay(lcd, lcd->rd_phase_ns);
        if (lcd->port.get_data(lcd->port.context))
            nibble |= bit;
    }
    return nibble;
}

/* The header is the ID followed by a command or an address. */
static void begin_frame(ht162x *lcd, unsigned header, unsigned bits)
{
    set_pin(lcd, HT162X_PIN_CS, HT162X_LOW);
    delay(lcd, lcd->cs->setup_ns);
    lcd->before_wr_ns = 0;
    while (bits--)
        put_bit(lcd, header >> bits & 1);
}

static void end_frame(ht162x *lcd)
{
    /* Padding alternates, so that a checker does not take it for a padded nibble. */
    while (lcd->spi_shift != 1)
        put_bit(lcd, ~lcd->spi_shift & 1U);
    delay(lcd, lcd->cs->hold_ns);
    set_pin(lcd, HT162X_PIN_CS, HT162X_HIGH);
    delay(lcd, CS_HIGH_NS);
}

/* Reads into sink; or else writes source, or zeros if that is null, under masks if given. */
static ht162x_status transfer(ht162x *lcd, unsigned address, const uint8_t *source, unsigned count,
                              const uint8_t *masks, uint8_t *sink)
{
    if (address >= lcd->nibbles || count > lcd->nibbles - address)
        return HT162X_ERR_RANGE;
    if ((masks || sink) && (!lcd->port.get_data || lcd->port.spi_write))
        return HT162X_ERR_UNSUPPORTED;

    for (unsigned i = 0; i < count; i++) {
        /* An odd count leaves under 4 bits of SPI padding, which the chip drops. An even count
         * would leave a whole nibble, so its last one goes in a frame of its own. */
        if (i == 0 || (lcd->port.spi_write && i + 1 == count && i & 1)) {
            if (i)
                end_frame(lcd);
            begin_frame(lcd, (unsigned)(sink ? ID_READ : ID_WRITE) << lcd->address_bits | (address + i),
                        3U + lcd->address_bits);
        }
        if (sink) {
            sink[i] = (uint8_t)get_nibble(lcd);
            continue;
        }

        unsigned nibble = source ? source[i] : 0;

        if (masks)
            nibble ^= (nibble ^ get_nibble(lcd)) & ~(unsigned)masks[i];
        for (unsigned bit = 0; bit < 4; bit++)
            put_bit(lcd, nibble >> bit & 1);
    }
    if (count)
        end_frame(lcd);
    return HT162X_OK;
}

ht162x_status ht162x_init(ht162x *lcd, const ht162x_port *port, ht162x_part part, uint16_t vdd_mv)
{
    if (!port->set_pin || !port->delay_ns)
        return HT162X_ERR_ARGUMENT;
    if ((unsigned)part >= sizeof parts / sizeof *parts)
        return HT162X_ERR_PART;

    const unsigned geometry = parts[part].geometry;
    const unsigned features = parts[part].features;
    const unsigned sheet = features & SHEET_MASK;
    const struct supply_range *supply = &supply_ranges[features >> SUPPLY_SHIFT];
    const struct clock_delays *clock = &clock_delays[sheet == SHEET_TM][vdd_mv >= 4500];

    if (vdd_mv < supply->min_mv || vdd_mv > supply->max_mv)
        return HT162X_ERR_PART;
    lcd->wr_phase_ns = clock->wr_phase_ns;
    lcd->rd_phase_ns = clock->rd_phase_ns;
    lcd->cs = &cs_delays[sheet];
    lcd->segments = geometry & 0xf0;
    lcd->commons = (uint8_t)(4 * (geometry & 0x0f));
    lcd->nibbles = (uint16_t)((geometry & 0xf0) * (geometry & 0x0f));
    lcd->address_bits = (uint8_t)(6 + (lcd->nibbles > 64) + (lcd->nibbles > 128));
    lcd->features = (uint8_t)features;
    lcd->spi_shift = 1;
    /* Member by member: a struct assignment may become a call to memcpy. */
    lcd->port.context = port->context;
    lcd->port.set_pin = port->set_pin;
    lcd->port.delay_ns = port->delay_ns;
    lcd->port.get_data = port->get_data;
    lcd->port.spi_write = port->spi_write;

    set_pin(lcd, HT162X_PIN_CS, HT162X_HIGH);
    if (!port->spi_write)
        set_pin(lcd, HT162X_PIN_WR, HT162X_HIGH);
    if (port->get_data)
        set_pin(lcd, HT162X_PIN_RD, HT162X_HIGH);
    for (unsigned step = 0; step < RESET_STEPS; step++)
        delay(lcd, RESET_STEP_NS);

    for (unsigned i = 0; i < sizeof start_up; i++)
        (void)ht162x_send(lcd, (ht162x_command)start_up[i]);
    (void)transfer(lcd, 0, NULL, lcd->nibbles, NULL, NULL);
    return ht162x_send(lcd, HT162X_LCD_ON);
}

ht162x_status ht162x_send(ht162x *lcd, ht162x_command command)
{
    const struct command_group *const end = commands + sizeof commands / sizeof *commands;

    for (const struct command_group *group = commands; group != end; group++) {
        if ((((unsigned)command ^ group->code) & ~(unsigned)group->variants) ||
            (group->needs & ~lcd->features))
            continue;
        begin_frame(lcd, ID_COMMAND << 9 | (unsigned)command << 1, 12);
        end_frame(lcd);
        return HT162X_OK;
    }
    return HT162X_ERR_UNSUPPORTED;
}

ht162x_status ht162x_write(ht162x *lcd, uint16_t address, const uint8_t *nibbles, uint16_t count)
{
    return nibbles ? transfer(lcd, address, nibbles, count, NULL, NULL) : HT162X_ERR_ARGUMENT;
}

ht162x_status ht162x_read(ht162x *lcd, uint16_t address, uint8_t *nibbles, uint16_t count)
{
    return nibbles ? transfer(lcd, address, NULL, count, NULL, nibbles) : HT162X_ERR_ARGUMENT;
}

ht162x_status ht162x_modify(ht162x *lcd, uint16_t address, const uint8_t *nibbles, uint16_t count,
                            const uint8_t *masks)
{
    return nibbles && masks ? transfer(lcd, address, nibbles, count, masks, NULL) : HT162X_ERR_ARGUMENT;
}
