#include "check/showing.h"

#include "base/units.h"

bool showing_find_disabled(const struct display *display, unsigned *com, unsigned *seg)
{
    for (*com = display_commons(display); *com < display->part->commons; ++*com) {
        for (*seg = 0; *seg < display->part->segments; ++*seg) {
            if (display_pixel(display, *com, *seg) == PIXEL_HIDDEN)
                return true;
        }
    }
    return false;
}

void showing_conclude(struct result *result, bool was_ever_on, struct moment first_write, struct moment end)
{
    const struct display *display = &result->display;
    unsigned unwritten = 0;
    unsigned com;
    unsigned seg;

    if (first_write.time != NEVER && !was_ever_on)
        result_add_finding(result, FINDING_DISPLAY_OFF, first_write,
                           "RAM is written, but SYS EN and LCD ON never hold together%s",
                           result->settings.captured ? " (or the capture began after start-up)" : "");
    if (!result->findings[FINDING_COM_DISABLED].count && showing_find_disabled(display, &com, &seg))
        result_add_finding(result, FINDING_COM_DISABLED, end, COM_DISABLED_FORMAT, com, seg,
                           display_commons(display));
    for (unsigned address = 0; address < part_nibbles(display->part); address++)
        unwritten += !display->written[address];
    if (unwritten && display_is_on(display))
        result_add_finding(
            result, FINDING_UNWRITTEN_RAM, end,
            "the display is on with %u nibble%s never written, which a real chip fills at random", unwritten,
            plural(unwritten));
}
