/* Optional: text on seven-segment digits. */
#ifndef HT162X_TEXT_H
#define HT162X_TEXT_H

#include "ht162x_fb.h"

#ifdef __cplusplus
extern "C" {
#endif

#define HT162X_PIXEL(com, seg) ((com) << 8 | (seg))
#define HT162X_NO_PIXEL 0xffffU

/* Where a digit's segments a to g, and the decimal point on its right, are wired. */
typedef struct {
    uint16_t pixels[8];
} ht162x_digit;

/* The common six-digit HT1621 module, left to right. */
extern const ht162x_digit ht162x_six_digit[6];

/* Draws text right-aligned on digits, which run left to right, and blanks the rest. It takes
 * digits, letters other than K M V W X, space and - _ =; a point joins the digit before it.
 * Text that the display cannot show is an error, and the buffer stays as it was. */
ht162x_status ht162x_text(ht162x_fb *fb, const ht162x_digit *digits, uint8_t digit_count, const char *text);

#ifdef __cplusplus
}
#endif

#endif
