/* FST, through the library that Verilator ships. */
#include <stdlib.h>
#include <string.h>

#include "base/output.h"
#include "fstapi.h"
#include "wave/writer.h"

/* Both the writer and a later reader hold a whole block in memory. */
enum { CHANGES_PER_BLOCK = 500000 };

struct fst {
    void *context;
    unsigned changes;
    uint64_t time;
};

static void *fst_open(const char *path, const char *version, int64_t origin, struct error *error)
{
    /* The library gives no reason when it cannot create a file. */
    FILE *probe = output_open(path, error);

    if (!probe || !output_close(probe, path, error))
        return NULL;

    struct fst *fst = calloc(1, sizeof *fst);

    if (fst)
        fst->context = fstWriterCreate(path, 1);
    if (!fst || !fst->context) {
        free(fst);
        fail(error, "cannot write %s: FST needs temporary files beside it", PRINTABLE(path));
        return NULL;
    }
    fstWriterSetPackType(fst->context, FST_WR_PT_LZ4);
    fstWriterSetVersion(fst->context, version);
    fstWriterSetTimescale(fst->context, -12);
    fstWriterSetTimezero(fst->context, origin);
    return fst;
}

static void enter_scope(void *file, const char *name)
{
    fstWriterSetScope(((struct fst *)file)->context, FST_ST_VCD_MODULE, name, NULL);
}

static void leave_scope(void *file)
{
    fstWriterSetUpscope(((struct fst *)file)->context);
}

static void declare(void *file, const char *name, unsigned width)
{
    fstWriterCreateVar(((struct fst *)file)->context,
                       width == TEXT_WIDTH ? FST_VT_GEN_STRING : FST_VT_VCD_WIRE, FST_VD_IMPLICIT, width,
                       name, 0);
}

static void set_time(void *file, uint64_t time)
{
    struct fst *fst = file;

    if (fst->changes >= CHANGES_PER_BLOCK) {
        fstWriterFlushContext(fst->context);
        fst->changes = 0;
    }
    fst->time = time;
    fstWriterEmitTimeChange(fst->context, time);
}

static void change(void *file, unsigned signal, unsigned width, const char *value)
{
    struct fst *fst = file;

    fst->changes++;
    if (width == TEXT_WIDTH)
        fstWriterEmitVariableLengthValueChange(fst->context, signal + 1, value, (uint32_t)strlen(value));
    else
        fstWriterEmitValueChange(fst->context, signal + 1, value);
}

/* The library ignores failed writes, so the file is opened again to see that it is whole. */
static bool fst_close(void *file, const char *path, struct error *error)
{
    const struct fst fst = *(struct fst *)file;

    free(file);
    fstWriterClose(fst.context);

    void *reader = fstReaderOpen(path);
    const bool whole = reader && fstReaderGetEndTime(reader) == fst.time;

    fstReaderClose(reader);
    return whole || fail(error, "cannot write %s: it is incomplete; is the disk full?", PRINTABLE(path));
}

const struct wave_format fst_format = {".fst",  fst_open, enter_scope, leave_scope,
                                       declare, set_time, change,      fst_close};
