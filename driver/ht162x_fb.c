#include "ht162x_fb.h"

/* A cell's low nibble is what the chip should hold, and its high nibble what it does hold. */
enum { WANTED = 0x0f, HELD = 0xf0 };

/* A new frame costs 9 to 11 clocks, or 12 with SPI padding, and an unchanged nibble 4: a frame
 * is worth carrying on across two of them, to a change at most this far from its end. */
enum { REACH = 3 };

static uint8_t has_changed(const ht162x_fb *fb, unsigned address)
{
    const uint8_t cell = fb->cells[address];

    return fb->send_all || cell >> 4 != (cell & WANTED);
}

/* The last address of the cheapest frame that begins at first. With SPI a frame grows by whole
 * bytes, two nibbles at a time, so the answer may lie one past the RAM. */
static unsigned end_of_frame(const ht162x_fb *fb, unsigned first)
{
    const unsigned nibbles = fb->lcd->nibbles;
    const unsigned by_bytes = fb->lcd->port.spi_write != 0;
    unsigned last = first;
    unsigned before_gap = nibbles;

    for (unsigned next = first + 1; next < nibbles && next <= last + REACH; next++) {
        if (next <= last || !has_changed(fb, next))
            continue;
        if (next == last + REACH)
            before_gap = last;
        last = next + (by_bytes & (next - first));
    }
    /* The whole RAM is an even count, which SPI must split anyway: best at a gap. */
    return first == 0 && last == nibbles ? before_gap : last;
}

ht162x_status ht162x_fb_init(ht162x_fb *fb, ht162x *lcd, uint8_t *storage, uint16_t size)
{
    if (!storage || size < lcd->nibbles)
        return HT162X_ERR_ARGUMENT;
    fb->lcd = lcd;
    fb->cells = storage;
    fb->send_all = 0;
    for (unsigned address = 0; address < lcd->nibbles; address++)
        storage[address] = 0;
    return HT162X_OK;
}

ht162x_status ht162x_fb_set_pixel(ht162x_fb *fb, uint8_t com, uint8_t seg, uint8_t on)
{
    if (com >= fb->lcd->commons || seg >= fb->lcd->segments)
        return HT162X_ERR_RANGE;

    uint8_t *cell = &fb->cells[seg * (fb->lcd->commons >> 2) + (com >> 2)];
    const uint8_t bit = (uint8_t)(1 << (com & 3));

    *cell = (uint8_t)(on ? *cell | bit : *cell & ~bit);
    return HT162X_OK;
}

void ht162x_fb_clear(ht162x_fb *fb)
{
    for (unsigned address = 0; address < fb->lcd->nibbles; address++)
        fb->cells[address] &= HELD;
}

void ht162x_fb_invalidate(ht162x_fb *fb)
{
    fb->send_all = 1;
}

void ht162x_fb_flush(ht162x_fb *fb)
{
    const unsigned nibbles = fb->lcd->nibbles;

    for (unsigned first = 0; first < nibbles; first++) {
        if (!has_changed(fb, first))
            continue;

        unsigned last = end_of_frame(fb, first);

        if (last == nibbles) {
            last--;
            if (first)
                first--;
        }
        (void)ht162x_write(fb->lcd, (uint16_t)first, &fb->cells[first], (uint16_t)(last - first + 1));
        first = last;
    }
    for (unsigned address = 0; address < nibbles; address++)
        fb->cells[address] = (uint8_t)(fb->cells[address] << 4 | (fb->cells[address] & WANTED));
    fb->send_all = 0;
}
