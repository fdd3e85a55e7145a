#include "run/sketch/host_build.h"

#include <stdlib.h>
#include <unistd.h>

#include "base/output.h"
#include "run/process.h"
#include "run/sketch/prototypes.h"

#define ARDUINO_CORE ARDUINO_HARDWARE "/arduino/avr/cores/arduino"

struct build {
    const struct sketch_files *files;
    const char *directory;
    const struct progress *progress;
    struct error *error;
    char runtime[PATH_MAX];
    struct strings objects;
};

/* Beside the command in a build tree, or above it once installed. */
static bool find_runtime(struct build *build)
{
    static const char *const places[] = {"share", "../share", NULL};
    char self[PATH_MAX] = "";
    char directory[PATH_MAX];

    if (access(ARDUINO_CORE "/Print.cpp", R_OK) != 0)
        return fail(build->error, "there is no Arduino core in " ARDUINO_CORE "; `make setup` installs it");
    directory_of(realpath("/proc/self/exe", self) ? self : "", directory, sizeof directory);
    for (const char *const *place = places; *place; place++) {
        *build->runtime = '\0';
        text_append(build->runtime, sizeof build->runtime, "%s/%s/ht162x/arduino", directory, *place);
        if (access(build->runtime, R_OK) == 0)
            return true;
    }
    return fail(build->error, "the Arduino API is missing from %s; install ht162x again",
                PRINTABLE(build->runtime));
}

/* As lenient as the IDE. No optimisation, so that each pin call keeps a line of its own. */
static void begin_command(const struct build *build, struct strings *command, bool is_c)
{
    STRINGS_ADD(command, is_c ? "gcc" : "g++", is_c ? "-std=gnu11" : "-std=gnu++17", "-w",
                "-ffunction-sections", "-fdata-sections", "-fno-pie", "-DARDUINO=10819", "-DF_CPU=16000000L",
                "-idirafter", ARDUINO_CORE);
    if (!is_c)
        STRINGS_ADD(command, "-fpermissive");
    strings_add(command, "-I%s/include", build->runtime);
    strings_add(command, "-I%s/aliases", build->directory);
}

static bool run_and_free(const struct build *build, struct strings *command, const char *failure)
{
    bool succeeded;
    const bool ran = process_run(command, STDERR_FILENO, build->progress, &succeeded, build->error);

    strings_free(command);
    return ran && (succeeded || fail(build->error, "%s", failure));
}

/* Headers that sketches include for what Arduino.h has here. */
static bool write_aliases(const struct build *build)
{
    static const char *const names[] = {"WProgram.h", "pgmspace.h",      "pins_arduino.h", "wiring_private.h",
                                        "avr/io.h",   "avr/interrupt.h", "util/delay.h",   NULL};

    for (const char *const *name = names; *name; name++) {
        char path[PATH_MAX] = "";

        text_append(path, sizeof path, "aliases/%s", *name);
        if (!workspace_write(build->directory, path, "#include <Arduino.h>\n", build->error))
            return false;
    }
    return true;
}

static bool start_runtime(struct build *build, pid_t *child)
{
    static const char *const ours[] = {"link", "clock",  "interrupts", "pins",
                                       "spi",  "serial", "avr_libc",   NULL};
    static const char *const arduinos[] = {"Print", "Stream", "WString", "WMath", NULL};
    struct strings command = {0};
    char unit[8 * PATH_MAX] = "#include <Arduino.h>\n";

    /* One unit compiles several times faster than eleven. */
    for (const char *const *name = arduinos; *name; name++)
        text_append(unit, sizeof unit, "#include <%s.cpp>\n", *name);
    for (const char *const *name = ours; *name; name++)
        text_append(unit, sizeof unit, "#include <%s.cpp>\n", *name);
    begin_command(build, &command, false);
    STRINGS_ADD(&command, "-O1", "-c", "-I", build->runtime);
    strings_add(&command, "%s/runtime.cpp", build->directory);
    strings_add(&command, "-o%s/runtime.o", build->directory);
    strings_add(&build->objects, "%s/runtime.o", build->directory);

    const bool ok = workspace_write(build->directory, "runtime.cpp", unit, build->error) &&
                    process_start(&command, STDERR_FILENO, NO_EXTRA_FD, child, build->error);

    strings_free(&command);
    return ok;
}

static void begin_user_command(const struct build *build, struct strings *command, bool is_c)
{
    begin_command(build, command, is_c);
    STRINGS_ADD(command, "-g", "-O0");
    for (size_t i = 0; i < build->files->include_directories.count; i++)
        strings_add(command, "-I%s", build->files->include_directories.items[i]);
}

#define DOES_NOT_COMPILE \
    "the sketch does not compile. Code that needs an AVR's registers runs with --board uno"

static bool compile(struct build *build, const char *source)
{
    struct strings command = {0};

    begin_user_command(build, &command, text_ends_with(source, ".c"));
    STRINGS_ADD(&command, "-c", source);
    strings_add(&command, "-o%s/%zu.o", build->directory, build->objects.count);
    strings_add(&build->objects, "%s/%zu.o", build->directory, build->objects.count);
    return run_and_free(build, &command, DOES_NOT_COMPILE);
}

static bool add_prototypes(const struct build *build, const char *path)
{
    char *text = read_whole_file(path, build->error);
    FILE *file = text ? output_open(path, build->error) : NULL;
    const bool inserted = file && (prototypes_insert(text, file) || fail_no_memory(build->error));

    free(text);
    return file && output_close(file, path, build->error) && inserted;
}

static bool compile_tabs(struct build *build)
{
    const struct strings *tabs = &build->files->tabs;
    struct strings command = {0};
    char joined[PATH_MAX] = "";

    if (!tabs->count)
        return true;
    text_append(joined, sizeof joined, "%s/sketch.ii", build->directory);
    begin_user_command(build, &command, false);
    STRINGS_ADD(&command, "-E", "-o", joined, "-x", "c++");
    strings_add(&command, "-include%s/include/Arduino.h", build->runtime);
    for (size_t i = 0; i + 1 < tabs->count; i++)
        STRINGS_ADD(&command, "-include", tabs->items[i]);
    STRINGS_ADD(&command, tabs->items[tabs->count - 1]);
    return run_and_free(build, &command, DOES_NOT_COMPILE) && add_prototypes(build, joined) &&
           compile(build, joined);
}

static bool compile_all(struct build *build)
{
    pid_t runtime = 0;
    int status;

    if (!start_runtime(build, &runtime))
        return false;

    bool ok = compile_tabs(build);

    for (size_t i = 0; ok && i < build->files->sources.count; i++)
        ok = compile(build, build->files->sources.items[i]);
    if (!ok) {
        process_kill(runtime);
        return false;
    }
    return process_wait(runtime, build->progress, &status, build->error) &&
           (status == 0 || fail(build->error, "the Arduino API does not compile"));
}

bool host_build(const struct sketch_files *files, const struct workspace *workspace,
                const struct progress *progress, char program[PATH_MAX], struct error *error)
{
    struct build build = {.files = files, .directory = workspace->path, .progress = progress, .error = error};
    struct strings command = {0};
    bool ok = find_runtime(&build) && write_aliases(&build) && compile_all(&build);

    *program = '\0';
    text_append(program, PATH_MAX, "%s/sketch", workspace->path);
    if (ok) {
        /* At a fixed address, so that a caller's address can be looked up in the file. */
        STRINGS_ADD(&command, "g++", "-no-pie", "-Wl,--gc-sections", "-o", program);
        strings_add_all(&command, (const char *const *)build.objects.items);
        ok = run_and_free(&build, &command,
                          "the sketch does not link; is a source file or library directory missing?");
    }
    strings_free(&build.objects);
    return ok;
}
