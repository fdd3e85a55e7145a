#include "run/avr/mcu.h"

#include <avr_eeprom.h>
#include <avr_uart.h>
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/array.h"
#include "run/avr/board.h"

enum { PORT_B = 8, PORT_C = 16, PORT_D = 24 };
enum { DATA_SPACE = (1 << 16) + 8, PROGRAM_SPACE = (1 << 24) + 8 };

#define SPI_ON_B(sck, mosi) PORT_B + (sck), PORT_B + (mosi)

/* Those of simavr's cores whose SPI pins are known here, and small ones that have no SPI. */
static const struct mcu {
    const char *name;
    const struct family *family;
    int sck, mosi;
} mcus[] = {
    {"atmega8", &family_mega8, SPI_ON_B(5, 3)},        {"atmega48", &family_mega_smcr, SPI_ON_B(5, 3)},
    {"atmega48p", &family_mega_smcr, SPI_ON_B(5, 3)},  {"atmega88", &family_mega_smcr, SPI_ON_B(5, 3)},
    {"atmega88p", &family_mega_smcr, SPI_ON_B(5, 3)},  {"atmega168", &family_mega_smcr, SPI_ON_B(5, 3)},
    {"atmega168p", &family_mega_smcr, SPI_ON_B(5, 3)}, {"atmega328", &family_mega_smcr, SPI_ON_B(5, 3)},
    {"atmega328p", &family_mega_smcr, SPI_ON_B(5, 3)}, {"atmega16", &family_mega16, SPI_ON_B(7, 5)},
    {"atmega32", &family_mega32, SPI_ON_B(7, 5)},      {"atmega164p", &family_mega_smcr, SPI_ON_B(7, 5)},
    {"atmega324p", &family_mega_smcr, SPI_ON_B(7, 5)}, {"atmega644", &family_mega_smcr, SPI_ON_B(7, 5)},
    {"atmega644p", &family_mega_smcr, SPI_ON_B(7, 5)}, {"atmega1284p", &family_mega_smcr, SPI_ON_B(7, 5)},
    {"atmega128", &family_mega128, SPI_ON_B(1, 2)},    {"atmega1280", &family_mega_smcr, SPI_ON_B(1, 2)},
    {"atmega2560", &family_mega_smcr, SPI_ON_B(1, 2)}, {"atmega32u4", &family_mega_smcr, SPI_ON_B(1, 2)},
    {"attiny13", &family_tiny, NOT_WIRED, NOT_WIRED},  {"attiny44", &family_tiny_x4, NOT_WIRED, NOT_WIRED},
    {"attiny45", &family_tiny, NOT_WIRED, NOT_WIRED},  {"attiny84", &family_tiny_x4, NOT_WIRED, NOT_WIRED},
    {"attiny85", &family_tiny, NOT_WIRED, NOT_WIRED},  {"attiny2313", &family_tiny2313, NOT_WIRED, NOT_WIRED},
};

static int port_pin_number(const char *name)
{
    if (strlen(name) != 3 || toupper((unsigned char)name[0]) != 'P')
        return NOT_WIRED;

    const int port = toupper((unsigned char)name[1]);

    return port >= 'A' && port <= LAST_PORT && name[2] >= '0' && name[2] <= '7'
               ? 8 * (port - 'A') + name[2] - '0'
               : NOT_WIRED;
}

static int uno_pin_number(const char *name)
{
    const int number = arduino_pin_number(name);

    if (number == NOT_WIRED || number > 19)
        return port_pin_number(name);
    return number < 8 ? PORT_D + number : number < 14 ? PORT_B + number - 8 : PORT_C + number - 14;
}

static const struct mcu *find_mcu(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(mcus); i++) {
        if (strcasecmp(mcus[i].name, name) == 0)
            return &mcus[i];
    }
    return NULL;
}

struct pin_namer mcu_pin_namer(const char *mcu)
{
    /* Those with an Uno's SPI pins have all of its pins. */
    if (find_mcu(mcu)->sck == PORT_B + 5)
        return (struct pin_namer){uno_pin_number, "port pins such as PB5, or an Uno's 0 to 13 and A0 to A5"};
    return (struct pin_namer){port_pin_number, "port pins such as PB5"};
}

void mcu_append_pin_name(char *text, size_t size, int pin)
{
    text_append(text, size, "P%c%d", 'A' + pin / 8, pin % 8);
}

bool mcu_is_known(const char *name, struct error *error)
{
    if (find_mcu(name))
        return true;
    fail(error, "unknown MCU '%s'; choose from", EXCERPT(name));
    for (size_t i = 0; i < COUNT_OF(mcus); i++)
        error_append(error, "%s %s", i ? "," : "", mcus[i].name);
    return false;
}

static void log_nothing(avr_t *avr, const int level, const char *format, va_list arguments)
{
    (void)avr, (void)level, (void)format, (void)arguments;
}

static void on_uart_byte(avr_irq_t *irq, uint32_t value, void *parameter)
{
    (void)irq, (void)parameter;
    fputc((int)value, stderr);
}

static void connect_uarts(const struct board *board)
{
    for (avr_io_t *unit = NULL; (unit = board_find_unit(board, "uart", unit));) {
        ((avr_uart_t *)unit)->flags = 0; /* no echo to standard output, no real-time pauses */
        avr_irq_register_notify(unit->irq + UART_IRQ_OUTPUT, on_uart_byte, NULL);
    }
}

/* simavr makes a stray access before it stops for it, so every address must have memory behind it. */
static bool widen(uint8_t **memory, size_t used, size_t size)
{
    uint8_t *wider = calloc(size, 1);

    if (!wider)
        return false;
    memcpy(wider, *memory, used);
    free(*memory);
    *memory = wider;
    return true;
}

static bool load(const struct board *board, struct error *error)
{
    const struct firmware *firmware = board->run->firmware;
    avr_t *avr = board->avr;
    avr_eeprom_desc_t eeprom = {.ee = (uint8_t *)firmware->eeprom, .size = firmware->eeprom_size};

    if (firmware->flash_size > avr->flashend + 1)
        return fail(error, "the firmware takes %u bytes, but the %s has %u; is --mcu right?",
                    firmware->flash_size, board->run->mcu, avr->flashend + 1);
    if (!widen(&avr->data, avr->ramend + 1U, DATA_SPACE) ||
        !widen(&avr->flash, avr->flashend + 1, PROGRAM_SPACE))
        return fail_no_memory(error);
    memcpy(avr->flash, firmware->flash, firmware->flash_size);
    avr->codeend = firmware->flash_size;
    if (eeprom.size)
        avr_ioctl(avr, AVR_IOCTL_EEPROM_SET, &eeprom);
    return true;
}

static void stop(struct board *board)
{
    board->failed = true;
    board->avr->state = cpu_Crashed;
}

void board_refuse(struct board *board, const char *format, ...)
{
    char cause[256];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    fail(board->error, "after %s, %s", format_time_short(clock_time_of(board, board->avr->cycle)).text,
         cause);
    stop(board);
}

void board_show_progress(struct board *board)
{
    const double done = (double)clock_time_of(board, board->avr->cycle) / (double)board->run->duration;

    if (!board->failed && !progress_step(board->run->progress, done, board->error))
        stop(board);
}

static bool is_going(const struct board *board, const avr_t *avr)
{
    return avr->cycle < board->clock.end && avr->state != cpu_Done && avr->state != cpu_Crashed;
}

static bool execute(struct board *board)
{
    avr_t *avr = board->avr;
    avr_flashaddr_t address = 0;

    /* It is done if it sleeps for good; the chip runs on regardless. */
    while (is_going(board, avr)) {
        for (int step = 0; step < STEPS_BETWEEN_CHECKS && is_going(board, avr); step++) {
            address = avr->pc;
            avr->run(avr);
        }
        if (avr->state == cpu_Done)
            sleep_without_interrupts(board);
        if (avr->state == cpu_Crashed && !board->failed) {
            fail(board->error,
                 "the firmware crashed at address 0x%x after %s, on a stray jump or memory access; is "
                 "--mcu right?",
                 address, format_time_short(clock_time_of(board, avr->cycle)).text);
            stop(board);
        }
        board_show_progress(board);
    }

    const int64_t reached = board->failed ? clock_time_of(board, avr->cycle) : board->run->duration;

    if (reached > bus_now(board->bus))
        bus_advance(board->bus, reached);
    return !board->failed;
}

/* simavr has cleared the registers by now, so the pins let go. */
static void on_reset(avr_io_t *unit)
{
    struct board *board = (struct board *)unit;

    clock_reset(board);
    spi_reset(board);
    ports_update(board, board->avr->cycle, 0);
}

static bool simulate(const struct mcu_run *run, struct bus *bus, struct pin_edges *edges, struct error *error)
{
    const struct mcu *mcu = find_mcu(run->mcu);
    struct board board = {.unit = {.kind = "board", .reset = on_reset},
                          .run = run,
                          .bus = bus,
                          .edges = edges,
                          .family = mcu->family,
                          .error = error};

    avr_global_logger_set(log_nothing);
    board.avr = avr_make_mcu_by_name(mcu->name);
    if (!board.avr || avr_init(board.avr) != 0)
        return fail(error, "this simavr cannot simulate the %s", mcu->name);

    bool ok = load(&board, error) && ports_connect(&board, error);

    if (ok) {
        /* The newest unit is reset first, so the others find the clock undivided again. */
        avr_register_io(board.avr, &board.unit);
        clock_connect(&board);
        watchdog_connect(&board);
        sleep_connect(&board);
        spi_connect(&board, mcu->sck, mcu->mosi);
        connect_uarts(&board);
        ok = execute(&board);
    }
    avr_terminate(board.avr);
    free(board.avr);
    return ok;
}

/* simavr prints some things past its logger. The variable is swapped, not the descriptor, because the
 * frame list is still writing to the real stream. */
bool mcu_run(const struct mcu_run *run, struct bus *bus, struct pin_edges *edges, struct error *error)
{
    FILE *real_output = stdout;
    FILE *sink = fopencookie(NULL, "w", (cookie_io_functions_t){0});

    if (!sink)
        return fail_no_memory(error);
    stdout = sink;

    const bool ok = simulate(run, bus, edges, error);

    stdout = real_output;
    fclose(sink);
    return ok;
}
