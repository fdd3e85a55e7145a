/* The MCU's port pins: its outputs to the bus, and DATA and IRQ back. */
#include <string.h>

#include "run/avr/board.h"

enum { OPCODE_CALL = 0x940e, OPCODE_RCALL = 0xd000, DEEPEST_PUSHES = 8 };

avr_io_t *board_find_unit(const struct board *board, const char *kind, avr_io_t *after)
{
    avr_io_t *unit = after ? after->next : board->avr->io_port;

    while (unit && strcmp(unit->kind, kind) != 0)
        unit = unit->next;
    return unit;
}

static unsigned flash_word(const avr_t *avr, uint32_t address)
{
    return avr->flash[address] | (unsigned)avr->flash[address + 1] << 8;
}

static bool follows_call_to(const avr_t *avr, uint32_t address, uint32_t target)
{
    if (address < 4 || address > avr->flashend)
        return false;

    const unsigned last = flash_word(avr, address - 2);
    const int32_t offset = (int32_t)(last & 0x7ff) - (int32_t)(last & 0x800);

    return (flash_word(avr, address - 4) == OPCODE_CALL && 2 * last == target) ||
           ((last & 0xf000) == OPCODE_RCALL && address + (uint32_t)(2 * offset) == target);
}

/* The return address lies under whatever the function has pushed. */
static uint32_t find_caller(const avr_t *avr, uint32_t function)
{
    const unsigned top = avr->data[R_SPL] | (unsigned)avr->data[R_SPH] << 8;

    for (unsigned at = top + 1; at <= top + DEEPEST_PUSHES && at < avr->ramend; at++) {
        const uint32_t address = 2 * ((uint32_t)avr->data[at] << 8 | avr->data[at + 1]);

        if (follows_call_to(avr, address, function))
            return address - 2;
    }
    return 0;
}

uint64_t ports_site(const struct board *board)
{
    const struct firmware *firmware = board->run->firmware;
    const uint32_t address = board->avr->pc;

    for (unsigned i = 0; i < firmware->pin_function_count; i++) {
        if (address >= firmware->pin_functions[i].start && address < firmware->pin_functions[i].end)
            return mcu_site(address, find_caller(board->avr, firmware->pin_functions[i].start));
    }
    return mcu_site(address, 0);
}

static void advance_to(struct board *board, avr_cycle_count_t cycle)
{
    const int64_t time = clock_time_of(board, cycle);

    if (time > bus_now(board->bus))
        bus_advance(board->bus, time);
}

/* Sets the pin, and has simavr keep it so whenever the port is written. */
static void feed_irq(struct board *board)
{
    const struct board_wire *wire = &board->wires[WIRE_IRQ];

    board->irq_high = bus_irq(board->bus);
    wire->port->external.pull_mask = wire->mask;
    wire->port->external.pull_value = board->irq_high ? wire->mask : 0;
    avr_raise_irq(wire->port->io.irq + __builtin_ctz(wire->mask), board->irq_high);
}

/* Returns the cycle at which to look again, or 0. */
static avr_cycle_count_t follow_irq(struct board *board)
{
    if (board->irq_high != bus_irq(board->bus))
        feed_irq(board);
    board->irq_check = chip_next_change(&board->bus->chip, false);
    if (board->irq_check == FOREVER)
        return 0;
    return clock_cycle_at(board, board->irq_check) + 1;
}

static avr_cycle_count_t on_irq_timer(avr_t *avr, avr_cycle_count_t when, void *parameter)
{
    (void)avr;
    advance_to(parameter, when);
    return follow_irq(parameter);
}

void ports_schedule_irq(struct board *board)
{
    if (!board->wires[WIRE_IRQ].port)
        return;

    const avr_cycle_count_t next = follow_irq(board);

    avr_cycle_timer_cancel(board->avr, on_irq_timer, board);
    if (next)
        avr_cycle_timer_register(board->avr, next > board->avr->cycle ? next - board->avr->cycle : 1,
                                 on_irq_timer, board);
}

static void watch_irq(struct board *board)
{
    if (board->wires[WIRE_IRQ].port &&
        (board->irq_high != bus_irq(board->bus) || board->irq_check != board->bus->chip.next_stop))
        ports_schedule_irq(board);
}

static enum level level_of(const struct board *board, const struct board_wire *wire)
{
    const uint8_t *registers = board->avr->data;

    if (!wire->port || !(registers[wire->port->r_ddr] & wire->mask))
        return LEVEL_RELEASED;
    return (wire->spi_owns ? wire->spi_high : registers[wire->port->r_port] & wire->mask) ? LEVEL_HIGH
                                                                                          : LEVEL_LOW;
}

void ports_update(struct board *board, avr_cycle_count_t cycle, uint64_t site)
{
    enum level levels[PIN_COUNT];
    unsigned changed = 0;

    for (enum pin pin = 0; pin < PIN_COUNT; pin++) {
        levels[pin] = level_of(board, &board->wires[pin]);
        changed |= (unsigned)(levels[pin] != board->bus->levels[pin]) << pin;
    }
    if (!changed)
        return;
    advance_to(board, cycle);
    bus_set_site(board->bus, site ? site : ports_site(board));
    bus_set_together(board->bus, levels, changed);
    watch_irq(board);
}

static void count_edges(struct board *board)
{
    const uint8_t *registers = board->avr->data;

    for (const avr_ioport_t *const *each = board->ports; *each; each++) {
        const int index = (*each)->name - 'A';
        const uint8_t low = registers[(*each)->r_ddr] & (uint8_t)~registers[(*each)->r_port];

        for (unsigned changed = low ^ board->held_low[index]; changed; changed &= changed - 1)
            board->edges->counts[8 * index + __builtin_ctz(changed)]++;
        board->held_low[index] = low;
    }
}

static void on_port_written(struct board *board)
{
    if (!board->bus->ledger.result.clocked_frames)
        count_edges(board);
    ports_update(board, board->avr->cycle, 0);
}

/* An instruction that reads the port may be after another of its pins; that cannot be told. */
static uint8_t on_port_read(avr_t *avr, avr_io_addr_t address, void *parameter)
{
    struct board *board = parameter;
    const uint8_t mask = board->wires[PIN_DATA].mask;
    const uint8_t others = board->read_port(avr, address, board->read_port_parameter) & (uint8_t)~mask;

    if (!board->bus->in_frame)
        return bus_data(board->bus) ? others | mask : others;
    advance_to(board, avr->cycle);
    bus_set_site(board->bus, ports_site(board));
    return bus_sample(board->bus) ? others | mask : others;
}

static void on_tapped_write(avr_t *avr, avr_io_addr_t address, uint8_t value, void *parameter)
{
    const struct board_tap *tap = parameter;

    if (tap->original)
        tap->original(avr, address, value, tap->original_parameter);
    else
        avr->data[address] = value;
    tap->written(tap->board);
}

/* simavr's own way of watching a register raises nine signals for each write. */
void board_tap(struct board *board, avr_io_addr_t address, void (*written)(struct board *board))
{
    const int slot = AVR_DATA_TO_IO(address);
    struct board_tap *tap = &board->taps[board->tap_count];

    if (board->avr->io[slot].w.c == on_tapped_write)
        return;
    *tap = (struct board_tap){board, written, board->avr->io[slot].w.c, board->avr->io[slot].w.param};
    board->tap_count++;
    board->avr->io[slot].w.c = on_tapped_write;
    board->avr->io[slot].w.param = tap;
}

static void connect_port(struct board *board, avr_ioport_t *port)
{
    board_tap(board, port->r_port, on_port_written);
    board_tap(board, port->r_ddr, on_port_written);
    board_tap(board, port->r_pin, on_port_written); /* writing it toggles the outputs */
    for (unsigned wire = 0; wire < WIRE_COUNT; wire++) {
        const int pin = board->run->pins[wire];

        if (pin != NOT_WIRED && port->name == 'A' + pin / 8)
            board->wires[wire] = (struct board_wire){.port = port, .mask = (uint8_t)(1 << pin % 8)};
    }
}

bool ports_connect(struct board *board, struct error *error)
{
    unsigned count = 0;

    for (avr_io_t *unit = NULL; (unit = board_find_unit(board, "port", unit));) {
        board->ports[count++] = (avr_ioport_t *)unit;
        connect_port(board, (avr_ioport_t *)unit);
    }
    for (unsigned wire = 0; wire < WIRE_COUNT; wire++) {
        const int pin = board->run->pins[wire];

        if (pin != NOT_WIRED && !board->wires[wire].port)
            return fail(error, "--pin: the %s has no port %c", board->run->mcu, 'A' + pin / 8);
    }

    const int slot = AVR_DATA_TO_IO(board->wires[PIN_DATA].port->r_pin);

    board->read_port = board->avr->io[slot].r.c;
    board->read_port_parameter = board->avr->io[slot].r.param;
    board->avr->io[slot].r.c = on_port_read;
    board->avr->io[slot].r.param = board;
    board->irq_check = FOREVER;
    if (board->wires[WIRE_IRQ].port)
        feed_irq(board);
    return true;
}
