#include "panel/six_digit.h"

#include <stdio.h>

/* Digit k from the right is on SEG 2k and 2k+1; COM0 of SEG 2k is the point on its left. */
void six_digit_build(struct panel *panel)
{
    *panel =
        (struct panel){.name = BUILT_IN_PANEL, .bias = 3, .commons = 4, .digit_count = 6, .icon_count = 3};
    for (unsigned k = 0; k < 6; k++) {
        const unsigned seg = 2 * k;

        panel->digits[5 - k] = (struct digit){
            .kind = 7,
            .segment_count = k >= 1 && k <= 3 ? 8 : 7,
            .segments = {{A, {3, seg}},
                         {B, {2, seg}},
                         {C, {1, seg}},
                         {D, {0, seg + 1}},
                         {E, {1, seg + 1}},
                         {F, {3, seg + 1}},
                         {G, {2, seg + 1}},
                         {POINT, {0, seg - 2}}},
        };
    }
    for (unsigned bar = 0; bar < 3; bar++) {
        snprintf(panel->icons[bar].name, sizeof panel->icons[bar].name, "battery%u", bar + 1);
        panel->icons[bar].wiring = (struct wiring){0, 6 + 2 * bar};
    }
}
