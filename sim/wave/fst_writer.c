/* FST, through the library that Verilator ships. */
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/statvfs.h>

#include "base/output.h"
#include "fstapi.h"
#include "wave/writer.h"

/* Both the writer and a later reader hold a whole block in memory. */
enum { CHANGES_PER_BLOCK = 500000 };

/* Generous bounds on the bytes that a block takes. */
enum { BYTES_PER_BLOCK = 1 << 16, BYTES_PER_CHANGE = 32 };

struct fst {
    void *context;
    unsigned changes;
    uint64_t time;
    FILE *probe; /* a file on the same disk */
    uint64_t most_bytes;
    bool out_of_room;
};

/* The library crashes if a write of its own fails, so it is given only what is sure to fit. */
static bool has_room(struct fst *fst)
{
    const uint64_t needed = BYTES_PER_BLOCK + (uint64_t)BYTES_PER_CHANGE * fst->changes;
    struct statvfs disks[2];
    struct rlimit limit;

    if (fstatvfs(fileno(fst->probe), &disks[0]) != 0 || statvfs(P_tmpdir, &disks[1]) != 0 ||
        getrlimit(RLIMIT_FSIZE, &limit) != 0)
        return true;
    fst->most_bytes += needed;
    for (int i = 0; i < 2; i++)
        fst->out_of_room |= disks[i].f_blocks && disks[i].f_bavail * disks[i].f_frsize < needed;
    fst->out_of_room |= limit.rlim_cur < fst->most_bytes;
    return !fst->out_of_room;
}

static bool fail_for_room(const char *path, struct error *error)
{
    return fail(error, "cannot write %s: there is no room for it, or in " P_tmpdir, PRINTABLE(path));
}

static void *fst_open(const char *path, const char *version, int64_t origin, struct error *error)
{
    struct fst *fst = calloc(1, sizeof *fst);

    if (!fst) {
        fail_no_memory(error);
        return NULL;
    }
    /* The library gives no reason when it cannot create a file. */
    fst->probe = output_open(path, error);
    if (fst->probe && (has_room(fst) || fail_for_room(path, error))) {
        fst->context = fstWriterCreate(path, 1);
        fail(error, "cannot write %s: FST needs temporary files beside it", PRINTABLE(path));
    }
    if (!fst->context) {
        if (fst->probe)
            fclose(fst->probe);
        free(fst);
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

    if (fst->out_of_room)
        return;
    if (fst->changes >= CHANGES_PER_BLOCK) {
        if (!has_room(fst))
            return;
        fstWriterFlushContext(fst->context);
        fst->changes = 0;
    }
    fst->time = time;
    fstWriterEmitTimeChange(fst->context, time);
}

static void change(void *file, unsigned signal, unsigned width, const char *value)
{
    struct fst *fst = file;

    if (fst->out_of_room)
        return;
    fst->changes++;
    if (width == TEXT_WIDTH)
        fstWriterEmitVariableLengthValueChange(fst->context, signal + 1, value, (uint32_t)strlen(value));
    else
        fstWriterEmitValueChange(fst->context, signal + 1, value);
}

/* The library reports no errors, so the file is opened again to see that it is whole. */
static bool fst_close(void *file, const char *path, struct error *error)
{
    const bool fits = has_room(file);
    const struct fst fst = *(struct fst *)file;

    free(file);
    fclose(fst.probe);
    if (!fits)
        return fail_for_room(path, error);
    fstWriterClose(fst.context);

    void *reader = fstReaderOpen(path);
    const bool whole = reader && fstReaderGetEndTime(reader) == fst.time;

    fstReaderClose(reader);
    return whole || fail(error, "cannot write %s: it is incomplete; is the disk full?", PRINTABLE(path));
}

const struct wave_format fst_format = {".fst",  fst_open, enter_scope, leave_scope,
                                       declare, set_time, change,      fst_close};
