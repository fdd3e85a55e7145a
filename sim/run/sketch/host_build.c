#include "run/sketch/host_build.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/output.h"
#include "base/source.h"
#include "run/process.h"
#include "run/sketch/adaptations.h"
#include "run/sketch/host_api.h"
#include "run/sketch/prototypes.h"

struct build {
    const struct sketch_files *files;
    const char *directory;
    const struct progress *progress;
    struct error *error;
    char runtime[PATH_MAX];
    struct strings objects; /* the runtime's first */
    bool optimise;
    bool named_d_pins;
};

/* As lenient as the IDE. */
static void begin_command(const struct build *build, struct strings *command, bool is_c)
{
    STRINGS_ADD(command, is_c ? "gcc" : "g++", is_c ? "-std=gnu11" : "-std=gnu++17", "-w",
                "-ffunction-sections", "-fdata-sections", "-fno-pie", "-DARDUINO=10819", "-DF_CPU=16000000L",
                "-idirafter", ARDUINO_CORE);
    if (!is_c)
        STRINGS_ADD(command, "-fpermissive");
    strings_add(command, "-I%s/include", build->runtime);
    /* Searched after the user's directories, which may have a file of such a name. */
    strings_add(command, "-isystem%s/" API_ALIASES, build->directory);
}

/* Where a program's messages go, and how it ended. */
struct attempt {
    int output;
    bool succeeded;
};

static bool run_and_free(const struct build *build, struct strings *command, struct attempt *attempt)
{
    const bool ran =
        process_run(command, attempt->output, build->progress, &attempt->succeeded, build->error);

    strings_free(command);
    return ran;
}

static bool start_runtime(const struct build *build, pid_t *child)
{
    struct strings command = {0};

    begin_command(build, &command, false);
    STRINGS_ADD(&command, "-O1", "-c", "-I", build->runtime);
    strings_add(&command, "%s/" API_UNIT, build->directory);
    strings_add(&command, "-o%s/runtime.o", build->directory);

    const bool ok = process_start(&command, STDERR_FILENO, NO_EXTRA_FD, child, build->error);

    strings_free(&command);
    return ok;
}

static void begin_user_command(const struct build *build, struct strings *command, bool is_c,
                               const struct attempt *attempt)
{
    /* Adaptations are chosen from the compiler's English messages. */
    if (attempt->output != STDERR_FILENO)
        STRINGS_ADD(command, "env", "LC_ALL=C");
    begin_command(build, command, is_c);
    strings_add(command, "-I%s/adapted", build->directory);
    /* Neither level merges calls or makes them jumps, so each pin call keeps a line of its own. */
    STRINGS_ADD(command, "-g", build->optimise ? "-O1" : "-O0");
    if (build->optimise) {
        STRINGS_ADD(command, "-finline-functions", "-finline-limit=10000", "-fipa-sra");
        /* Sloppy code must do what it does at -O0. The last two keep a missing return harmless. */
        STRINGS_ADD(command, "-fwrapv", "-fno-aggressive-loop-optimizations",
                    "-fno-delete-null-pointer-checks", "-fsanitize=unreachable",
                    "-fsanitize-undefined-trap-on-error");
    }
    for (size_t i = 0; i < build->files->include_directories.count; i++)
        strings_add(command, "-I%s", build->files->include_directories.items[i]);
}

static bool compile(const struct build *build, const char *source, struct attempt *attempt)
{
    struct strings command = {0};

    begin_user_command(build, &command, text_ends_with(source, ".c"), attempt);
    STRINGS_ADD(&command, "-c", source);
    strings_add(&command, "-o%s/%zu.o", build->directory, build->objects.count);
    return run_and_free(build, &command, attempt);
}

static bool add_prototypes(const struct build *build, const char *path)
{
    char *text = read_whole_file(path, build->error);
    FILE *file = text ? output_open(path, build->error) : NULL;
    const bool inserted = file && (prototypes_insert(text, file) || fail_no_memory(build->error));

    free(text);
    return file && output_close(file, path, build->error) && inserted;
}

static bool compile_tabs(const struct build *build, struct attempt *attempt)
{
    const struct strings *tabs = &build->files->tabs;
    struct strings command = {0};
    char joined[PATH_MAX] = "";

    text_append(joined, sizeof joined, "%s/sketch.ii", build->directory);
    begin_user_command(build, &command, false, attempt);
    STRINGS_ADD(&command, "-E", "-o", joined, "-x", "c++");
    strings_add(&command, "-include%s/include/Arduino.h", build->runtime);
    for (size_t i = 0; i + 1 < tabs->count; i++)
        STRINGS_ADD(&command, "-include", tabs->items[i]);
    STRINGS_ADD(&command, tabs->items[tabs->count - 1]);
    return run_and_free(build, &command, attempt) &&
           (!attempt->succeeded || (add_prototypes(build, joined) && compile(build, joined, attempt)));
}

/* A unit is a source file or, if that is null, the tabs. */
static bool try_unit(const struct build *build, const char *source, struct attempt *attempt)
{
    return source ? compile(build, source, attempt) : compile_tabs(build, attempt);
}

/* Compiles with the adaptations so far, and adds those that the errors call for. */
static bool try_adapted(const struct build *build, const char *source, struct adaptations *adaptations,
                        struct attempt *attempt)
{
    char log[PATH_MAX] = "";

    if (!workspace_write(build->directory, "adapted/ht162x_adaptations.h", adaptations->header, build->error))
        return false;
    text_append(log, sizeof log, "%s/errors", build->directory);
    attempt->output = open(log, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600);
    if (attempt->output < 0)
        return fail(build->error, "%s: %s", PRINTABLE(log), strerror(errno));

    const bool ran = try_unit(build, source, attempt);

    close(attempt->output);

    char *errors = ran ? read_whole_file(log, build->error) : NULL;

    if (!errors)
        return false;
    adaptations_add(adaptations, errors);
    free(errors);
    return true;
}

static bool compile_unit(struct build *build, const char *source)
{
    struct adaptations adaptations = {0};
    struct attempt attempt = {0};
    size_t known;

    do {
        known = strlen(adaptations.header);
        if (!try_adapted(build, source, &adaptations, &attempt))
            return false;
    } while (!attempt.succeeded && strlen(adaptations.header) > known);
    /* Once more, for the user to read: in their language and their terminal's colours. */
    attempt.output = STDERR_FILENO;
    if (!attempt.succeeded && !try_unit(build, source, &attempt))
        return false;
    build->named_d_pins |= adaptations_name_d_pins(&adaptations);
    strings_add(&build->objects, "%s/%zu.o", build->directory, build->objects.count);
    return attempt.succeeded ||
           fail(build->error, "the sketch does not compile. %s",
                adaptations.lacks_header ? "List the directory of each library that it needs after it"
                                         : "Code that needs an AVR's registers runs with --board uno");
}

static bool compile_user_code(struct build *build)
{
    strings_free(&build->objects);
    build->objects = (struct strings){0};
    strings_add(&build->objects, "%s/runtime.o", build->directory);

    bool ok = !build->files->tabs.count || compile_unit(build, NULL);

    for (size_t i = 0; ok && i < build->files->sources.count; i++)
        ok = compile_unit(build, build->files->sources.items[i]);
    return ok && (!build->objects.incomplete || fail_no_memory(build->error));
}

static bool compile_all(struct build *build)
{
    pid_t runtime = 0;
    int status;

    if (!start_runtime(build, &runtime))
        return false;
    if (!compile_user_code(build)) {
        process_kill(runtime);
        return false;
    }
    return process_wait(runtime, build->progress, &status, build->error) &&
           (status == 0 || fail(build->error, "the Arduino API does not compile"));
}

static bool try_link(const struct build *build, const char *program, struct attempt *attempt)
{
    struct strings command = {0};

    /* At a fixed address, so that a caller's address can be looked up in the file. */
    STRINGS_ADD(&command, "g++", "-no-pie", "-Wl,--gc-sections", "-o", program);
    strings_add_all(&command, (const char *const *)build->objects.items);
    return run_and_free(build, &command, attempt);
}

/* Boards build with -Os, which hides that a C99 inline function or a static const member has no
 * definition. Only code that relies on this is optimised here, as crashes are placed best without. */
static bool link_all(struct build *build, const char *program)
{
    struct attempt attempt = {.output = TO_NOWHERE};

    if (!try_link(build, program, &attempt))
        return false;
    if (attempt.succeeded)
        return true;
    build->optimise = true;
    attempt.output = STDERR_FILENO;
    return compile_user_code(build) && try_link(build, program, &attempt) &&
           (attempt.succeeded ||
            fail(build->error, "the sketch does not link; is a source file or library directory missing?"));
}

bool host_build(const struct sketch_files *files, const struct workspace *workspace,
                const struct progress *progress, struct host_program *program, struct error *error)
{
    struct build build = {.files = files, .directory = workspace->path, .progress = progress, .error = error};

    *program = (struct host_program){0};
    text_append(program->path, sizeof program->path, "%s/sketch", workspace->path);

    const bool ok = host_api_find(build.runtime, error) && host_api_stage(build.directory, error) &&
                    compile_all(&build) && link_all(&build, program->path);

    program->has_nodemcu_pins = build.named_d_pins;
    strings_free(&build.objects);
    return ok;
}
