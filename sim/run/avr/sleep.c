/* The SLEEP instruction. simavr takes every mode for idle, so the deeper ones are slept here, with the
 * events of the units that lose their clock held back. */
#include <avr_adc.h>
#include <avr_timer.h>
#include <string.h>

#include "base/array.h"
#include "run/avr/board.h"

static bool sleep_is_enabled(const struct board *board)
{
    return board->avr->data[board->family->sleep_control] & board->family->sleep_enable;
}

static enum sleep_mode selected_mode(const struct board *board)
{
    const struct family *family = board->family;
    unsigned number = 0;

    for (unsigned bit = 0; bit < COUNT_OF(family->sleep_select); bit++) {
        if (board->avr->data[family->sleep_control] & family->sleep_select[bit])
            number |= 1U << bit;
    }
    return family->modes[number];
}

static bool is_a(const avr_io_t *unit, const char *kind)
{
    return strcmp(unit->kind, kind) == 0;
}

static bool stops(const avr_io_t *unit, enum sleep_mode mode)
{
    if (mode == SLEEP_IDLE)
        return false;
    if (is_a(unit, "timer")) {
        const avr_regbit_t own_crystal = ((const avr_timer_t *)unit)->as2;

        return mode == SLEEP_DOWN ||
               !(mode == SLEEP_SAVE_TIMER2 ? own_crystal.reg : avr_regbit_get(unit->avr, own_crystal));
    }
    if (is_a(unit, "adc"))
        return mode != SLEEP_ADC;
    return is_a(unit, "uart") || is_a(unit, "spi") || is_a(unit, "twi");
}

/* Noise reduction mode starts a conversion, whose end may be all that there is to wake the MCU. */
static void start_conversion(const struct board *board)
{
    const avr_adc_t *adc = (avr_adc_t *)board_find_unit(board, "adc", NULL);
    avr_t *avr = board->avr;

    if (!adc || !avr_regbit_get(avr, adc->aden) || avr_regbit_get(avr, adc->adsc))
        return;

    const avr_io_addr_t address = adc->adsc.reg;
    const int slot = AVR_DATA_TO_IO(address);

    avr->io[slot].w.c(avr, address, (uint8_t)(avr->data[address] | 1 << adc->adsc.bit),
                      avr->io[slot].w.param);
}

/* simavr's watchdog resets the MCU by standing in for its next step. */
static bool reset_is_due(const avr_t *avr)
{
    return avr->run != avr_callback_run_raw;
}

static void wait_for_waking(struct board *board)
{
    avr_t *avr = board->avr;
    const avr_cycle_count_t end = board->clock.end;

    for (unsigned step = 1; avr->state == cpu_Sleeping && avr->cycle < end && !reset_is_due(avr); step++) {
        const avr_cycle_timer_slot_t *next = avr->cycle_timers.timer;

        if (!next || next->when > avr->cycle)
            avr->cycle = next && next->when < end ? next->when : end;
        avr_cycle_timer_process(avr);
        if (step % STEPS_BETWEEN_CHECKS == 0)
            board_show_progress(board);
    }
}

static void sleep_until_woken(struct board *board, enum sleep_mode mode)
{
    avr_t *avr = board->avr;
    const avr_cycle_count_t start = avr->cycle;
    struct unit_events held;

    if (mode == SLEEP_RESERVED) {
        board_refuse(board, "the firmware sleeps in a mode that is reserved on the %s", board->run->mcu);
        return;
    }
    if (mode == SLEEP_ADC)
        start_conversion(board);
    held.count = 0;
    if (mode != SLEEP_IDLE)
        events_take(avr, &board->spi, &held);
    for (const avr_io_t *unit = avr->io_port; unit; unit = unit->next) {
        if (stops(unit, mode))
            events_take(avr, unit, &held);
    }
    wait_for_waking(board);
    events_put_back(avr, &held);

    /* simavr works a count out from the time since the last overflow. */
    for (avr_io_t *unit = NULL; (unit = board_find_unit(board, "timer", unit));) {
        if (stops(unit, mode) && ((avr_timer_t *)unit)->tov_cycles)
            ((avr_timer_t *)unit)->tov_base += avr->cycle - start;
    }
}

static void on_sleep(avr_t *avr, avr_cycle_count_t cycles)
{
    struct board *board = avr->custom.data;
    const enum sleep_mode mode = selected_mode(board);

    if (!sleep_is_enabled(board))
        avr->state = cpu_Running;
    else if (mode != SLEEP_IDLE)
        sleep_until_woken(board, mode);
    else if (!reset_is_due(avr))
        return;
    avr->cycle -= 1 + cycles; /* which simavr is about to add */
}

void sleep_without_interrupts(struct board *board)
{
    const avr_watchdog_t *watchdog = board->watchdog.unit;

    if (!sleep_is_enabled(board)) {
        board->avr->state = cpu_Running;
    } else if (watchdog && avr_regbit_get(board->avr, watchdog->wde)) {
        board->avr->state = cpu_Sleeping;
        sleep_until_woken(board, selected_mode(board));
    }
}

void sleep_connect(struct board *board)
{
    board->avr->custom.data = board;
    board->avr->sleep = on_sleep;
}
