/* The CPU's clock. simavr knows only cycles at one rate; this gives them their times as the
 * firmware changes the prescaler. */
#include <avr_timer.h>

#include "run/avr/board.h"

enum { CLKPR_UNLOCK = 0x80, CLKPR_SHIFT = 0x0f, LARGEST_SHIFT = 8, UNLOCK_CYCLES = 4, XDIV_ENABLE = 0x80 };
enum { SLOWEST_HZ = 3200 }; /* below it, simavr's ADC divides by zero */

static uint64_t tick_of(const struct board_clock *clock, avr_cycle_count_t cycle)
{
    return clock->base_tick + ((cycle - clock->base_cycle) << clock->shift);
}

int64_t clock_time_of(const struct board *board, avr_cycle_count_t cycle)
{
    const uint64_t tick = tick_of(&board->clock, cycle);

    return board->clock.tick_time ? (int64_t)tick * board->clock.tick_time
                                  : (int64_t)time_of_tick(tick, board->run->hz);
}

avr_cycle_count_t clock_cycle_at(const struct board *board, int64_t time)
{
    const struct board_clock *clock = &board->clock;
    const uint64_t tick = (uint64_t)((wide_int)time * board->run->hz / SECOND);

    return clock->base_cycle + (tick > clock->base_tick ? (tick - clock->base_tick) >> clock->shift : 0);
}

/* The cycles that last as long after a change of prescaler as these did before it. */
static uint64_t rescaled(uint64_t cycles, unsigned from, unsigned to)
{
    return cycles << from >> to;
}

static void rescale_events(struct board *board, const avr_io_t *unit, unsigned from, unsigned to)
{
    struct unit_events events;

    events.count = 0;
    events_take(board->avr, unit, &events);
    for (unsigned i = 0; i < events.count; i++)
        events.list[i].wait = rescaled(events.list[i].wait, from, to);
    events_put_back(board->avr, &events);
}

static void rescale_crystal_timer(struct board *board, avr_timer_t *timer, unsigned from, unsigned to)
{
    const avr_cycle_count_t now = board->avr->cycle;
    const double exact =
        ((double)timer->tov_cycles + (double)timer->tov_cycles_fract) * (1 << from) / (1 << to);
    const uint64_t period = exact < 1 ? 1 : (uint64_t)exact;

    for (avr_timer_comp_t *match = timer->comp; match < timer->comp + AVR_TIMER_COMP_COUNT; match++) {
        const uint64_t cycles = rescaled(match->comp_cycles, from, to);

        /* simavr knows a match at the top by equality, and no match by zero. */
        if (match->comp_cycles == timer->tov_cycles || cycles > period)
            match->comp_cycles = period;
        else if (match->comp_cycles)
            match->comp_cycles = cycles ? cycles : 1;
    }
    timer->tov_cycles = period;
    timer->tov_cycles_fract = (float)(exact - (double)period);
    timer->tov_base = now - rescaled(now - timer->tov_base, from, to);
    rescale_events(board, &timer->io, from, to);
}

/* What has an oscillator of its own must keep its times, which simavr holds in CPU cycles. */
static void rescale_units(struct board *board, unsigned from, unsigned to)
{
    avr_watchdog_t *watchdog = board->watchdog.unit;
    const avr_io_t *eeprom = board_find_unit(board, "eeprom", NULL);

    if (watchdog) {
        watchdog->cycle_count = rescaled(watchdog->cycle_count, from, to);
        rescale_events(board, &watchdog->io, from, to);
    }
    if (eeprom)
        rescale_events(board, eeprom, from, to);
    for (avr_io_t *unit = NULL; (unit = board_find_unit(board, "timer", unit));) {
        avr_timer_t *timer = (avr_timer_t *)unit;

        if (timer->tov_cycles && avr_regbit_get(board->avr, timer->as2))
            rescale_crystal_timer(board, timer, from, to);
    }
}

static void set_shift(struct board *board, unsigned shift)
{
    struct board_clock *clock = &board->clock;

    clock->base_tick = tick_of(clock, board->avr->cycle);
    clock->base_cycle = board->avr->cycle;
    clock->shift = shift;
    clock->end = clock_cycle_at(board, board->run->duration);
    board->avr->frequency = (uint32_t)(board->run->hz >> shift);
    ports_schedule_irq(board);
}

static void change_prescaler(struct board *board, unsigned shift)
{
    const int64_t hz = board->run->hz;

    /* These are the rates of a new chip, whose CKDIV8 fuse divides by 8. Taking one for the source
     * would run the firmware 8 times too slowly, and pass it. */
    if (hz == 1000000 || hz == 1200000) {
        board_refuse(board,
                     "the firmware sets the clock prescaler, so --freq must be the undivided clock; %s looks "
                     "divided by the CKDIV8 fuse, so give --freq %s",
                     format_frequency(hz).text, format_frequency(8 * hz).text);
    } else if (shift > LARGEST_SHIFT) {
        board_refuse(board, "the firmware sets CLKPR to %u, which is reserved", shift);
    } else if (shift && hz >> shift < SLOWEST_HZ) {
        board_refuse(board, "the firmware divides its clock to under %d Hz, which cannot be simulated",
                     SLOWEST_HZ);
    } else if (shift != board->clock.shift) {
        rescale_units(board, board->clock.shift, shift);
        set_shift(board, shift);
    }
}

static bool is_unlocked(const struct board *board)
{
    return board->avr->cycle < board->clock.locks_at;
}

static void on_prescaler_written(avr_t *avr, avr_io_addr_t address, uint8_t value, void *parameter)
{
    struct board *board = parameter;

    (void)address;
    if (value == CLKPR_UNLOCK && !is_unlocked(board)) {
        board->clock.locks_at = avr->cycle + 1 + UNLOCK_CYCLES;
    } else if (!(value & CLKPR_UNLOCK) && is_unlocked(board)) {
        board->clock.locks_at = 0;
        change_prescaler(board, value & CLKPR_SHIFT);
    }
}

static uint8_t on_prescaler_read(avr_t *avr, avr_io_addr_t address, void *parameter)
{
    const struct board *board = parameter;

    (void)avr, (void)address;
    return (uint8_t)(board->clock.shift | (is_unlocked(board) ? CLKPR_UNLOCK : 0));
}

static void on_divider_written(avr_t *avr, avr_io_addr_t address, uint8_t value, void *parameter)
{
    avr->data[address] = value;
    if (value & XDIV_ENABLE)
        board_refuse(parameter, "the firmware divides its clock with XDIV, which cannot be simulated");
}

void clock_reset(struct board *board)
{
    board->clock.locks_at = 0;
    set_shift(board, 0);
}

void clock_connect(struct board *board)
{
    const struct family *family = board->family;
    const int64_t hz = board->run->hz;

    board->clock.tick_time = SECOND % hz ? 0 : SECOND / hz;
    clock_reset(board);
    if (family->clkpr) {
        avr_register_io_write(board->avr, family->clkpr, on_prescaler_written, board);
        avr_register_io_read(board->avr, family->clkpr, on_prescaler_read, board);
    }
    if (family->xdiv)
        avr_register_io_write(board->avr, family->xdiv, on_divider_written, board);
}
