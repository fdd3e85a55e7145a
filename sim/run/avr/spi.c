/* The MCU's SPI as a master. simavr hands over whole bytes after a fixed time; this takes its place
 * and makes the edges at the rate and in the mode that the registers ask for. */
#include "run/avr/board.h"

enum {
    SPCR_ENABLE = 0x40,
    SPCR_LSB_FIRST = 0x20,
    SPCR_MASTER = 0x10,
    SPCR_IDLE_HIGH = 0x08,
    SPCR_LATE_PHASE = 0x04,
    SPCR_RATE = 0x03
};
enum { SPSR_DONE = 0x80, SPSR_COLLISION = 0x40, SPSR_DOUBLE_SPEED = 0x01 };
enum { STEPS_PER_BYTE = 16 };

static unsigned control(const struct board *board)
{
    return board->avr->data[board->spi.unit->r_spcr];
}

static bool is_master(const struct board *board)
{
    return (control(board) & (SPCR_ENABLE | SPCR_MASTER)) == (SPCR_ENABLE | SPCR_MASTER);
}

static unsigned half_period(const struct board *board)
{
    static const unsigned cycles[] = {2, 8, 32, 64};

    return cycles[control(board) & SPCR_RATE] >>
           (board->avr->data[board->spi.unit->r_spsr] & SPSR_DOUBLE_SPEED);
}

static void drive(struct board *board, struct board_wire *wire, bool high, avr_cycle_count_t cycle)
{
    if (!wire)
        return;
    wire->spi_high = high;
    ports_update(board, cycle, board->spi.site);
}

/* A bit goes out at each even step, just after the clock's edge. */
static avr_cycle_count_t on_step(avr_t *avr, avr_cycle_count_t when, void *parameter)
{
    struct board_spi *spi = parameter;
    struct board *board = spi->board;
    const unsigned step = spi->step++;
    const bool late = control(board) & SPCR_LATE_PHASE;
    const bool active = step < STEPS_PER_BYTE && step % 2 != late;

    drive(board, spi->sck, active != ((control(board) & SPCR_IDLE_HIGH) != 0), when);
    if (step == STEPS_PER_BYTE) {
        spi->busy = false;
        avr_raise_interrupt(avr, &spi->unit->spi);
        return 0;
    }
    if (step % 2 == 0)
        drive(board, spi->mosi, spi->byte >> (control(board) & SPCR_LSB_FIRST ? step / 2 : 7 - step / 2) & 1,
              when);
    return when + half_period(board);
}

static void on_data_written(avr_t *avr, avr_io_addr_t address, uint8_t value, void *parameter)
{
    struct board *board = parameter;
    uint8_t *status = &avr->data[board->spi.unit->r_spsr];

    (void)address;
    if (board->spi.busy) {
        *status |= SPSR_COLLISION;
        return;
    }
    *status &= (uint8_t) ~(SPSR_DONE | SPSR_COLLISION);
    if (!is_master(board))
        return;
    board->spi.byte = value;
    board->spi.step = 0;
    board->spi.busy = true;
    board->spi.site = ports_site(board);
    avr_cycle_timer_register(avr, 1, on_step, &board->spi);
}

static void on_control_written(struct board *board)
{
    struct board_spi *spi = &board->spi;

    if (spi->mosi)
        spi->mosi->spi_owns = is_master(board);
    if (spi->sck) {
        spi->sck->spi_owns = is_master(board);
        if (!spi->busy)
            spi->sck->spi_high = control(board) & SPCR_IDLE_HIGH;
    }
    ports_update(board, board->avr->cycle, 0);
}

void spi_reset(struct board *board)
{
    board->spi.busy = false;
    for (enum pin pin = 0; pin < PIN_COUNT; pin++)
        board->wires[pin].spi_owns = false;
}

void spi_connect(struct board *board, int sck, int mosi)
{
    struct board_spi *spi = &board->spi;

    spi->board = board;
    for (enum pin pin = 0; pin < PIN_COUNT; pin++) {
        if (sck != NOT_WIRED && board->run->pins[pin] == sck)
            spi->sck = &board->wires[pin];
        if (mosi != NOT_WIRED && board->run->pins[pin] == mosi)
            spi->mosi = &board->wires[pin];
    }
    spi->unit = spi->sck || spi->mosi ? (avr_spi_t *)board_find_unit(board, "spi", NULL) : NULL;
    if (!spi->unit)
        return;
    board->avr->io[AVR_DATA_TO_IO(spi->unit->r_spdr)].w.c = on_data_written;
    board->avr->io[AVR_DATA_TO_IO(spi->unit->r_spdr)].w.param = board;
    board_tap(board, spi->unit->r_spcr, on_control_written);
}
