/* A seconds counter on the six-digit HT1621 module, for an ATmega328P at 5 V.
 *
 * CS is PB5, WR PB4, RD PB1 and DATA PB0: pins 13, 12, 9 and 8 of an Uno. A module that does not
 * bring RD out works too, but shows no battery bar, which is drawn only if the RAM reads back. */
#include <avr/io.h>
#include <util/delay.h>
#include <util/delay_basic.h>

#include "ht162x_text.h"

/* _delay_loop_2() takes 4 cycles a turn; a shift by this rounds the turn's length down. */
#if F_CPU > 31000000
#error "delay_ns() is too short above 31 MHz"
#endif
enum { LOG2_NS_PER_TURN = 7 };

enum { DIGITS = 6, BATTERY_ADDRESS = 6 };

static void set_pin(void *context, ht162x_pin pin, ht162x_level level)
{
    static const uint8_t masks[] = {[HT162X_PIN_CS] = _BV(PB5),
                                    [HT162X_PIN_WR] = _BV(PB4),
                                    [HT162X_PIN_RD] = _BV(PB1),
                                    [HT162X_PIN_DATA] = _BV(PB0)};
    const uint8_t mask = masks[pin];

    (void)context;
    if (level == HT162X_RELEASED) {
        DDRB &= (uint8_t)~mask;
        return;
    }
    /* The level before the direction, or CS would dip as it becomes an output. */
    PORTB = (uint8_t)(level == HT162X_HIGH ? PORTB | mask : PORTB & ~mask);
    DDRB |= mask;
}

static uint8_t get_data(void *context)
{
    (void)context;
    return PINB & _BV(PB0);
}

static void delay_ns(void *context, uint16_t ns)
{
    (void)context;
    _delay_loop_2((ns >> LOG2_NS_PER_TURN) + 1);
}

static uint8_t ram_reads_back(ht162x *lcd)
{
    static const uint8_t pattern[] = {0x5, 0xa};
    static const uint8_t blank[] = {0, 0};
    uint8_t answer[] = {0, 0};

    ht162x_write(lcd, 30, pattern, 2);
    ht162x_read(lcd, 30, answer, 2);
    ht162x_write(lcd, 30, blank, 2);
    return answer[0] == pattern[0] && answer[1] == pattern[1];
}

static void show_number(ht162x_fb *fb, uint32_t number)
{
    char text[DIGITS + 1] = "";
    uint8_t first = DIGITS;

    do {
        text[--first] = (char)('0' + number % 10);
        number /= 10;
    } while (number && first);
    ht162x_text(fb, ht162x_six_digit, DIGITS, &text[first]);
    ht162x_fb_flush(fb);
}

int main(void)
{
    const ht162x_port port = {.set_pin = set_pin, .delay_ns = delay_ns, .get_data = get_data};
    uint8_t storage[HT162X_FB_SIZE(32, 4)];
    ht162x lcd;
    ht162x_fb fb;

    if (ht162x_init(&lcd, &port, HT162X_ANY_32X4, 5000) != HT162X_OK ||
        ht162x_fb_init(&fb, &lcd, storage, sizeof storage) != HT162X_OK)
        return 1;
    ht162x_fb_set_pixel(&fb, 0, BATTERY_ADDRESS, ram_reads_back(&lcd));
    for (uint32_t seconds = 0;; seconds++) {
        show_number(&fb, seconds);
        _delay_ms(1000);
    }
}
