/* A frame buffer that sends only what changed. */
#ifndef HT162X_FB_H
#define HT162X_FB_H

#include "ht162x.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Bytes of storage that a frame buffer needs. */
#define HT162X_FB_SIZE(segments, commons) ((segments) * (commons) / 4)

/* The caller owns it; its members are private. */
typedef struct {
    ht162x *lcd;
    uint8_t *cells;
    uint8_t send_all;
} ht162x_fb;

/* Starts blank and assumes that the chip is too, as ht162x_init() leaves it. */
ht162x_status ht162x_fb_init(ht162x_fb *fb, ht162x *lcd, uint8_t *storage, uint16_t size);

ht162x_status ht162x_fb_set_pixel(ht162x_fb *fb, uint8_t com, uint8_t seg, uint8_t on);
void ht162x_fb_clear(ht162x_fb *fb);

/* Makes the next flush send everything, for when the chip's RAM was changed some other way. */
void ht162x_fb_invalidate(ht162x_fb *fb);

/* Brings the chip up to date in the fewest WR clocks. */
void ht162x_fb_flush(ht162x_fb *fb);

#ifdef __cplusplus
}
#endif

#endif
