/* Our driver at its fastest, as a slow logic analyser records it. */
#include <inttypes.h>
#include <stdlib.h>

#include "driver/harness.h"
#include "support/shell.h"

SUITE(sampled_driver);

struct analyser {
    FILE *file;
    int64_t period;
    int64_t sample; /* the first that sees the levels below */
    char levels[16];
};

static void write_row(const struct analyser *analyser)
{
    fprintf(analyser->file, "%" PRId64 ",%s\n", analyser->sample * analyser->period / NS, analyser->levels);
}

static void on_event(void *context, const struct event *event)
{
    struct analyser *analyser = context;
    const int64_t sample = bus_now(bus) / analyser->period + 1;

    if (event->kind != EVENT_PIN)
        return;
    if (sample != analyser->sample)
        write_row(analyser);
    analyser->sample = sample;
    snprintf(analyser->levels, sizeof analyser->levels, "%d,%d,%d,%d", bus->high[PIN_CS], bus->high[PIN_WR],
             bus->high[PIN_RD], bus_data(bus));
}

static void record(const struct sheet_facts *sheet, int vdd_mv, int64_t period)
{
    const struct settings settings = settings_for(sheet->name, vdd_mv);
    struct analyser analyser = {fopen(scratch_path("a.csv"), "w"), period, 0, "1,1,1,1"};
    struct observer observer = {on_event, &analyser};
    uint8_t nibbles[] = {1, 2, 3, 10, 11, 12};

    check(analyser.file);
    fputs("Time [ns],CS,WR,RD,DATA\n", analyser.file);
    rig_open_with(&settings);
    ledger_observe(&bus->ledger, &observer);

    const ht162x_port port = port_of(BIT_BANGED);

    ht162x_init(&lcd, &port, sheet->driver_part, (uint16_t)vdd_mv);
    ht162x_write(&lcd, 1, nibbles, 6);
    ht162x_modify(&lcd, 2, (uint8_t[]){15}, 1, (uint8_t[]){12});
    ht162x_read(&lcd, 1, nibbles, 6);
    ht162x_send(&lcd, HT162X_LCD_ON);
    ledger_forget(&bus->ledger, &observer);
    write_row(&analyser);
    fclose(analyser.file);
}

Test(sampled_driver, any_rate_that_shows_each_clock_shows_each_frame)
{
    FOR_EACH(sheet, sheets) {
        FOR_EACH_SUPPLY(vdd_mv, sheet) {
            for (int megahertz = 1; megahertz <= 2; megahertz++) {
                trying("%s at %d mV, sampled at %d MHz", sheet->name, vdd_mv, megahertz);
                record(sheet, vdd_mv, US / megahertz);

                const char *report =
                    sh_exits(0, "ht162x check a.csv --part %s --vdd %d --sample-rate %dMHz --json",
                             sheet->name, vdd_mv / 1000, megahertz)
                        .out;

                check_number(strtol(json_at(report, "frames"), NULL, 10), result()->frames);
                check_contains(json_at(report, "ram"), "01e3abc0");
                check_text(json_at(report, "findings.readback-mismatch"), "missing");
            }
        }
    }
}
