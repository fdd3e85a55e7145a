/* Verilator's VCD writer would end the process on a full disk, and cannot write text values. */
#include <inttypes.h>
#include <stdlib.h>

#include "base/output.h"
#include "wave/writer.h"

struct vcd {
    FILE *file;
    unsigned signals;
    bool defined;
};

static void *vcd_open(const char *path, const char *version, int64_t origin, struct error *error)
{
    struct vcd *vcd = calloc(1, sizeof *vcd);

    if (!vcd) {
        fail_no_memory(error);
        return NULL;
    }
    vcd->file = output_open(path, error);
    if (!vcd->file) {
        free(vcd);
        return NULL;
    }
    fprintf(vcd->file, "$version %s $end\n$timescale 1ps $end\n", version);
    if (origin)
        fprintf(vcd->file, "$timezero %" PRId64 " $end\n", origin);
    return vcd;
}

static void enter_scope(void *file, const char *name)
{
    fprintf(((struct vcd *)file)->file, "$scope module %s $end\n", name);
}

static void leave_scope(void *file)
{
    fputs("$upscope $end\n", ((struct vcd *)file)->file);
}

static void put_identifier(FILE *file, unsigned signal)
{
    enum { FIRST = '!', CHOICES = '~' - '!' + 1 };

    do {
        putc(FIRST + (int)(signal % CHOICES), file);
        signal /= CHOICES;
    } while (signal);
}

static void declare(void *file, const char *name, unsigned width)
{
    struct vcd *vcd = file;

    fprintf(vcd->file, "$var %s %u ", width == TEXT_WIDTH ? "string" : "wire",
            width == TEXT_WIDTH ? 1 : width);
    put_identifier(vcd->file, vcd->signals++);
    fprintf(vcd->file, " %s $end\n", name);
}

static void set_time(void *file, uint64_t time)
{
    struct vcd *vcd = file;

    fprintf(vcd->file, "%s#%" PRIu64 "\n", vcd->defined ? "" : "$enddefinitions $end\n", time);
    vcd->defined = true;
}

static void change(void *file, unsigned signal, unsigned width, const char *value)
{
    const struct vcd *vcd = file;

    if (width == 1)
        putc(*value, vcd->file);
    else
        fprintf(vcd->file, "%c%s ", width == TEXT_WIDTH ? 's' : 'b', value);
    put_identifier(vcd->file, signal);
    putc('\n', vcd->file);
}

static bool vcd_close(void *file, const char *path, struct error *error)
{
    const bool ok = output_close(((struct vcd *)file)->file, path, error);

    free(file);
    return ok;
}

const struct wave_format vcd_format = {".vcd",  vcd_open, enter_scope, leave_scope,
                                       declare, set_time, change,      vcd_close};
