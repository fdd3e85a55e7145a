/* CSV with a row for each change or for each sample. */
#include <stdlib.h>
#include <string.h>

#include "capture/csv_layout.h"

struct table {
    struct capture *capture;
    const struct sink *sink;
    struct error *error;
    struct csv_layout layout;
    struct csv_row row;
    enum level levels[MAX_COLUMNS], next_levels[MAX_COLUMNS];
    int64_t changed_at[MAX_COLUMNS];
    bool started;
};

static bool read_levels(struct table *table)
{
    const struct csv_row *row = &table->row;

    if (row->count > table->layout.columns)
        return fail(table->error, "the row has more than the %u cells of the first", table->layout.columns);
    for (unsigned column = 0; column < table->layout.columns; column++) {
        const char *cell = csv_cell(row, column);

        if (table->layout.is_remark[column] && table->layout.clock.rows == 1 &&
            csv_level(cell, &table->next_levels[column]))
            return fail(table->error, "column %u holds a level here, but none in the row above", column + 1);
        if (!table->layout.is_logic[column] || csv_level(cell, &table->next_levels[column]))
            continue;
        if (!*cell)
            return fail(table->error, "column %u is empty or missing", column + 1);
        return fail(table->error, "'%s' in column %u is not a level such as 0 or 1", EXCERPT(cell),
                    column + 1);
    }
    return true;
}

static bool take_row(struct table *table, char *line)
{
    const struct sink *sink = table->sink;
    int64_t time;

    if (csv_is_comment(line))
        return true;
    csv_split(line, table->layout.delimiter, &table->row);
    if (table->row.count == 0)
        return true;
    if (!read_levels(table) ||
        !csv_clock_next(&table->layout.clock, csv_cell(&table->row, table->layout.time_column), &time,
                        table->error))
        return false;
    for (unsigned column = 0; column < table->layout.columns && column < table->capture->channel_count;
         column++) {
        const enum level level = table->next_levels[column];

        if (!table->layout.is_logic[column] || !sink->wanted[column] ||
            (table->started && level == table->levels[column]))
            continue;
        if (table->started && table->changed_at[column] == time)
            return fail(
                table->error,
                "column %u changes twice at %s, so the times have lost digits; export them again in full",
                column + 1, format_time(time).text);
        table->levels[column] = level;
        table->changed_at[column] = table->started ? time : NEVER;
        if (!sink->level(sink->context, time, column, level))
            return false;
    }
    table->started = true;
    table->capture->end = time;
    return true;
}

static bool read_rows(struct table *table, struct input *input, char *line)
{
    size_t length;

    while (line) {
        if (!take_row(table, line)) {
            /* Only a row that stops early has been cut off; any other fault is one. */
            table->capture->truncated =
                input->unterminated && (table->row.count < table->layout.columns ||
                                        table->layout.time_column == table->layout.columns - 1);
            return table->capture->truncated;
        }
        if (!input_line(input, &line, &length, table->error))
            return false;
    }
    return true;
}

static bool read_csv(struct capture *capture, const struct sink *sink, struct error *error)
{
    struct table *table = calloc(1, sizeof *table);
    struct input input;
    char *line = NULL;

    if (!table)
        return fail_no_memory(error);
    table->capture = capture;
    table->sink = sink;
    table->error = error;

    const bool ok = input_open(&input, &capture->source, error) &&
                    csv_find_layout(capture, &input, !sink, &table->layout, &line, error) &&
                    (!sink || read_rows(table, &input, line));

    capture->line = input.line;
    input_close(&input);
    free(table);
    return ok;
}

const struct capture_format csv_reader = {"CSV", read_csv};
