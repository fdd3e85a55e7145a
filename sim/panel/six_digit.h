/* The built-in panel: the common HT1621 module with six digits and a battery icon. */
#pragma once

#include "panel/panel.h"

#define BUILT_IN_PANEL "six-digit"

void six_digit_build(struct panel *panel);
