/* A simulated AVR wired to the chip: what its ports, SPI, clock and sleep share. */
#pragma once

#include <avr_ioport.h>
#include <avr_spi.h>
#include <avr_watchdog.h>
#include <sim_avr.h>

#include "run/avr/events.h"
#include "run/avr/family.h"
#include "run/avr/mcu.h"

enum { STEPS_BETWEEN_CHECKS = 1 << 18, LAST_PORT = 'L', PORT_COUNT = LAST_PORT - 'A' + 1 };

struct board_wire {
    avr_ioport_t *port; /* null if not wired */
    uint8_t mask;
    bool spi_owns; /* and then it is at spi_high, whatever the port says */
    bool spi_high;
};

struct board_spi {
    struct board *board;
    avr_spi_t *unit;               /* null unless it drives one of our pins */
    struct board_wire *sck, *mosi; /* each null unless it is one of our pins */
    uint8_t byte;
    unsigned step; /* half clocks into the byte */
    bool busy;
    uint64_t site;
};

struct board_watchdog {
    avr_watchdog_t *unit; /* null if simavr has none for this MCU */
    avr_io_write_t write; /* simavr's handler for its register */
    void *write_parameter;
};

/* A tick is a period of the clock source; a cycle, since base_cycle, is 1 << shift of them. */
struct board_clock {
    int64_t tick_time; /* 0 if it is not whole picoseconds */
    uint64_t base_tick;
    avr_cycle_count_t base_cycle;
    unsigned shift;
    avr_cycle_count_t locks_at; /* CLKPR can be changed before this cycle */
    avr_cycle_count_t end;      /* of the run, at the present rate */
};

/* A register of the MCU whose writes we hear of, after simavr has dealt with them. */
struct board_tap {
    struct board *board;
    void (*written)(struct board *board);
    avr_io_write_t original;
    void *original_parameter;
};

struct board {
    avr_io_t unit; /* first, to hear of resets */
    const struct mcu_run *run;
    struct bus *bus;
    struct pin_edges *edges;
    avr_t *avr;
    const struct family *family;
    struct error *error;
    bool failed;
    struct board_clock clock;
    struct board_watchdog watchdog;
    struct board_wire wires[WIRE_COUNT];
    struct board_spi spi;
    struct board_tap taps[3 * PORT_COUNT + 1];
    unsigned tap_count;
    const avr_ioport_t *ports[PORT_COUNT + 1]; /* up to a null */
    uint8_t held_low[PORT_COUNT];
    bool irq_high;
    int64_t irq_check;       /* the time that the IRQ timer is set for */
    avr_io_read_t read_port; /* simavr's handler for DATA's PIN register */
    void *read_port_parameter;
};

/* mcu.c. Either may end the run, after the present instruction. */
void board_refuse(struct board *board, const char *format, ...) __attribute__((format(printf, 2, 3)));
void board_show_progress(struct board *board);

/* clock.c. Neither conversion reaches back before the last change of prescaler. */
void clock_connect(struct board *board);
void clock_reset(struct board *board);
int64_t clock_time_of(const struct board *board, avr_cycle_count_t cycle);
avr_cycle_count_t clock_cycle_at(const struct board *board, int64_t time);

/* sleep.c */
void sleep_connect(struct board *board);
/* simavr takes such a sleep for the end. This resumes, unless it is. */
void sleep_without_interrupts(struct board *board);

/* watchdog.c */
void watchdog_connect(struct board *board);

/* ports.c */
bool ports_connect(struct board *board, struct error *error);
void ports_update(struct board *board, avr_cycle_count_t cycle, uint64_t site);
void ports_schedule_irq(struct board *board);
uint64_t ports_site(const struct board *board);
void board_tap(struct board *board, avr_io_addr_t address, void (*written)(struct board *board));

/* spi.c */
void spi_connect(struct board *board, int sck, int mosi);
void spi_reset(struct board *board);

/* The peripheral of that kind after the given one, or the first if that is null. */
avr_io_t *board_find_unit(const struct board *board, const char *kind, avr_io_t *after);
