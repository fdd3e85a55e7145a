#include <stdlib.h>
#include <strings.h>

#include "cli/session.h"
#include "run/avr/mcu.h"
#include "run/firmware_sites.h"
#include "run/sketch/board_build.h"
#include "run/sketch/gpio_cost.h"
#include "run/sketch/host_build.h"

static void describe_run(struct session *session, const char *where)
{
    const struct options *options = session->options;
    struct report *report = &session->report;

    text_printable(report->source, sizeof report->source / 2, options->operands[0]);
    text_append(report->source, sizeof report->source, " on %s for %s", where,
                format_time(options->duration).text);
    text_append(session->no_frames_hint, sizeof session->no_frames_hint,
                "Are --pin cs=%s,wr=%s the pins that the code uses, and is --for long enough?",
                options->pins[PIN_CS], options->pins[PIN_WR]);
    report->pins_chosen_by = "given";
    for (enum pin pin = 0; pin < PIN_COUNT; pin++)
        text_printable(report->pins[pin], LOCATION_SIZE, options->pins[pin] ? options->pins[pin] : "");
}

static bool run_loaded_firmware(struct session *session, const struct firmware *firmware, const char *path,
                                const struct board_build *build, struct error *error)
{
    const struct options *options = session->options;
    struct mcu_run run = {
        .firmware = firmware,
        .mcu = options->mcu     ? options->mcu
               : *firmware->mcu ? firmware->mcu
                                : DEFAULT_MCU,
        .hz = options->mcu_hz ? options->mcu_hz : DEFAULT_MCU_HZ,
        .duration = options->duration,
        .progress = session->progress,
    };
    struct pin_edges edges = {0};
    char where[80];

    if (!mcu_is_known(run.mcu, error))
        return error_prefix(error, "%s", PRINTABLE(path));
    if (!wiring_resolve(options->pins, mcu_pin_namer(run.mcu), run.pins, error))
        return false;
    snprintf(where, sizeof where, "an %.20s at %s", run.mcu, format_frequency(run.hz).text);
    describe_run(session, where);
    if (*firmware->mcu && strcasecmp(firmware->mcu, run.mcu) != 0)
        text_append(session->no_frames_hint, sizeof session->no_frames_hint, " It was built for the %s.",
                    PRINTABLE(firmware->mcu));
    if (!session_start(session, 0, NULL, error) || !mcu_run(&run, session->bus, &edges, error))
        return false;
    pin_edges_describe(&edges, mcu_append_pin_name, session->no_frames_hint, sizeof session->no_frames_hint);
    if (!session_conclude(session, error))
        return false;
    for (unsigned i = 0; i < session->report.location_count; i++)
        firmware_locate(firmware->is_elf ? path : NULL, build, &session->report.locations[i]);
    return true;
}

static bool run_firmware(struct session *session, const char *path, const struct board_build *build,
                         struct error *error)
{
    struct firmware *firmware = malloc(sizeof *firmware);
    const bool ok = firmware ? firmware_load(firmware, path, error) &&
                                   run_loaded_firmware(session, firmware, path, build, error)
                             : fail_no_memory(error);

    free(firmware);
    return ok;
}

static bool run_on_board(struct session *session, const struct sketch_files *files,
                         const struct workspace *workspace, struct error *error)
{
    struct board_build build = {0};
    int pins[WIRE_COUNT];
    /* The pins first, since building takes a while. */
    const bool ok = wiring_resolve(session->options->pins, mcu_pin_namer(DEFAULT_MCU), pins, error) &&
                    board_build(&build, files, workspace, session->progress, error) &&
                    run_firmware(session, build.firmware, &build, error);

    board_build_free(&build);
    return ok;
}

static void append_pin_number(char *text, size_t size, int pin)
{
    text_append(text, size, "%d", pin);
}

static bool resolve_host_pins(const struct options *options, const struct host_program *program,
                              int pins[WIRE_COUNT], struct error *error)
{
    const struct pin_namer namer = {program->has_nodemcu_pins ? nodemcu_pin_number : arduino_pin_number,
                                    "Arduino pin numbers, or A0 to A7, SS, MOSI, SCK"};

    if (program->has_nodemcu_pins)
        fputs("ht162x: D0 to D8 are taken as a NodeMCU's pins, in the sketch and in --pin\n", stderr);
    return wiring_resolve(options->pins, namer, pins, error);
}

static bool run_on_host(struct session *session, const struct sketch_files *files,
                        const struct workspace *workspace, struct error *error)
{
    const struct options *options = session->options;
    struct report *report = &session->report;
    struct host_program program;
    struct host_run run = {.program = program.path,
                           .gpio_cost = options->gpio_cost,
                           .duration = options->duration,
                           .progress = session->progress};

    if (!host_build(files, workspace, session->progress, &program, error) ||
        !resolve_host_pins(options, &program, run.pins, error) || !session_start(session, 0, NULL, error) ||
        !host_run(&run, session->bus, error))
        return false;
    describe_run(session, "the host");
    pin_edges_describe(&run.edges, append_pin_number, session->no_frames_hint,
                       sizeof session->no_frames_hint);
    if (run.stray_spi[0] != NOT_WIRED)
        text_append(session->no_frames_hint, sizeof session->no_frames_hint, " Its SPI is on wr=%d,data=%d.",
                    run.stray_spi[0], run.stray_spi[1]);
    if (!session_conclude(session, error))
        return false;
    for (unsigned i = 0; i < report->location_count; i++)
        host_locate(program.path, report->locations[i].site, report->locations[i].text, LOCATION_SIZE);
    report->has_gpio_cost = true;
    report->gpio_cost = options->gpio_cost;
    return gpio_cost_search(&run, &report->result, &report->min_gpio_cost, error);
}

static bool run_sketch(struct session *session, struct error *error)
{
    const struct options *options = session->options;
    struct workspace workspace = {""};
    struct sketch_files files;

    if (options->mcu || options->mcu_hz)
        return fail(error,
                    "--mcu and --freq are for firmware; a sketch takes --gpio-cost or --board " BOARD_NAME);
    if (options->board && options->has_gpio_cost)
        return fail(error, "--gpio-cost is for the host; with --board, pin calls take their real time");

    const bool ok = sketch_files_find(&files, options->operands, error) &&
                    workspace_create(&workspace, error) &&
                    (options->board ? run_on_board : run_on_host)(session, &files, &workspace, error);

    workspace_remove(&workspace);
    sketch_files_free(&files);
    return ok;
}

bool source_run(struct session *session, struct error *error)
{
    const struct options *options = session->options;
    const char *program = options->operands[0];

    if (!session_configure(session, error))
        return false;
    session->settings.lacks_rd = !options->pins[PIN_RD];
    if (is_sketch_tab(program) || is_compiled_source(program))
        return run_sketch(session, error);
    if (options->board || options->has_gpio_cost || options->operand_count > 1)
        return fail(
            error,
            "%s is not a .ino or .cpp sketch, and firmware takes no --board, --gpio-cost or further files",
            PRINTABLE(program));
    return run_firmware(session, program, &(struct board_build){0}, error);
}
