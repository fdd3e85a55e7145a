#pragma once

/* What a set of strokes reads as on a digit of 7, 14 or 16 segments; ? if nothing. */
char font_character(unsigned kind, unsigned strokes);
