/* A simulated AVR wired to the chip: what its ports and its SPI share. */
#pragma once

#include <avr_ioport.h>
#include <avr_spi.h>
#include <sim_avr.h>

#include "run/avr/mcu.h"

struct board_wire {
    avr_ioport_t *port; /* null if not wired */
    uint8_t mask;
    bool spi_owns; /* and then it is at spi_high, whatever the port says */
    bool spi_high;
};

struct board_spi {
    avr_spi_t *unit;               /* null unless it drives one of our pins */
    struct board_wire *sck, *mosi; /* each null unless it is one of our pins */
    uint8_t byte;
    unsigned step; /* half clocks into the byte */
    bool busy;
    uint64_t site;
};

/* A register of the MCU whose writes we hear of, after simavr has dealt with them. */
struct board_tap {
    struct board *board;
    void (*written)(struct board *board);
    avr_io_write_t original;
    void *original_parameter;
};

struct board {
    const struct mcu_run *run;
    struct bus *bus;
    avr_t *avr;
    struct board_wire wires[WIRE_COUNT];
    struct board_spi spi;
    struct board_tap taps[3 * WIRE_COUNT + 1];
    unsigned tap_count;
    int64_t cycle_time; /* 0 if it is not whole picoseconds */
    bool irq_high;
    int64_t irq_check;       /* the time that the IRQ timer is set for */
    avr_io_read_t read_port; /* simavr's handler for DATA's PIN register */
    void *read_port_parameter;
};

/* ports.c */
bool ports_connect(struct board *board, struct error *error);
void ports_update(struct board *board, avr_cycle_count_t cycle, uint64_t site);
uint64_t ports_site(const struct board *board);
void board_tap(struct board *board, avr_io_addr_t address, void (*written)(struct board *board));

/* spi.c */
void spi_connect(struct board *board, int sck, int mosi);

/* The peripheral of that kind after the given one, or the first if that is null. */
avr_io_t *board_find_unit(const struct board *board, const char *kind, avr_io_t *after);
