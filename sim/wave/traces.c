#include "wave/traces.h"

#include <stdio.h>
#include <string.h>

const struct wave_format *traces_format_of(const char *path)
{
    if (text_ends_with(path, vcd_format.extension))
        return &vcd_format;
    return text_ends_with(path, fst_format.extension) ? &fst_format : NULL;
}

bool traces_open(struct traces *traces, const char *path, const char *version, int64_t start,
                 struct error *error)
{
    traces->format = traces_format_of(path);
    if (!traces->format)
        return fail(error, "a waveform's name must end in .vcd or .fst, not '%s'", PRINTABLE(path));
    /* Neither format has negative times, but both can say where zero lies. */
    traces->origin = start < 0 ? start : 0;
    traces->time = start;
    traces->file = traces->format->open(path, version, traces->origin, error);
    if (traces->file)
        traces->format->enter_scope(traces->file, "ht162x");
    return traces->file;
}

unsigned traces_add(struct traces *traces, const char *group, const char *name, unsigned width)
{
    struct trace *trace = &traces->list[traces->count];

    if (traces->count == 0 || strcmp(trace[-1].group, group) != 0) {
        if (traces->count)
            traces->format->leave_scope(traces->file);
        traces->format->enter_scope(traces->file, group);
    }
    *trace = (struct trace){.group = group, .width = width};
    snprintf(trace->name, sizeof trace->name, width > 1 ? "%s [%u:0]" : "%s", name, width - 1);
    traces->format->declare(traces->file, trace->name, width);
    memset(trace->value, width == TEXT_WIDTH ? '-' : 'z', width == TEXT_WIDTH ? 1 : width);
    trace->touched = true;
    traces->touched[traces->touched_count++] = traces->count;
    return traces->count++;
}

void traces_end_declarations(struct traces *traces)
{
    traces->format->leave_scope(traces->file);
    traces->format->leave_scope(traces->file);
}

static void write_time(struct traces *traces)
{
    if (!traces->time_written)
        traces->format->set_time(traces->file, (uint64_t)(traces->time - traces->origin));
    traces->time_written = true;
}

void traces_emit(struct traces *traces, unsigned trace, const char *text)
{
    write_time(traces);
    traces->format->change(traces->file, trace, traces->list[trace].width, text);
}

static void flush(struct traces *traces)
{
    for (unsigned i = 0; i < traces->touched_count; i++) {
        struct trace *trace = &traces->list[traces->touched[i]];

        trace->touched = false;
        if (strcmp(trace->value, trace->written) != 0) {
            memcpy(trace->written, trace->value, sizeof trace->value);
            traces_emit(traces, traces->touched[i], trace->value);
        }
    }
    traces->touched_count = 0;
}

void traces_move_to(struct traces *traces, int64_t time)
{
    if (time == traces->time)
        return;
    flush(traces);
    traces->time = time;
    traces->time_written = false;
}

static struct trace *touch(struct traces *traces, unsigned index)
{
    struct trace *trace = &traces->list[index];

    if (!trace->touched)
        traces->touched[traces->touched_count++] = index;
    trace->touched = true;
    return trace;
}

void traces_set_number(struct traces *traces, unsigned trace, uint64_t number)
{
    if (traces->list[trace].is_number && traces->list[trace].number == number)
        return;

    struct trace *entry = touch(traces, trace);

    entry->is_number = true;
    entry->number = number;
    for (unsigned bit = 0; bit < entry->width; bit++)
        entry->value[entry->width - 1 - bit] = number >> bit & 1 ? '1' : '0';
}

void traces_set_text(struct traces *traces, unsigned trace, const char *text)
{
    struct trace *entry = touch(traces, trace);
    size_t length = 0;

    entry->is_number = false;
    for (; text[length] && length + 1 < sizeof entry->value; length++)
        entry->value[length] = (char)(text[length] == ' ' ? '_' : text[length]);
    entry->value[length] = '\0';
}

bool traces_close(struct traces *traces, const char *path, struct error *error)
{
    flush(traces);
    write_time(traces);
    return traces->format->close(traces->file, path, error);
}
