#include "cli/terminal.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { QUIET_MS = 1000, REDRAW_MS = 200 };

static volatile sig_atomic_t stop_requested;
static long long next_redraw_ms;
static bool shows_progress, line_drawn;

static long long now_ms(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1000LL + now.tv_nsec / 1000000;
}

static void on_stop(int signal_number)
{
    (void)signal_number;
    stop_requested = 1;
}

static bool keep_going(void *context, double fraction)
{
    (void)context;
    if (shows_progress && now_ms() >= next_redraw_ms) {
        next_redraw_ms = now_ms() + REDRAW_MS;
        line_drawn = true;
        if (fraction < 0)
            fputs("working...\r", stderr);
        else
            fprintf(stderr, "%3.0f %% done\r", 100 * fraction);
    }
    return !stop_requested;
}

const struct progress *terminal_start(bool show_progress)
{
    static const struct progress progress = {keep_going, NULL};
    const struct sigaction stop = {.sa_handler = on_stop};

    sigaction(SIGINT, &stop, NULL);
    sigaction(SIGTERM, &stop, NULL);
    sigaction(SIGHUP, &stop, NULL);
    sigaction(SIGPIPE, &stop, NULL);
    sigaction(SIGXFSZ, &stop, NULL);
    shows_progress = show_progress && isatty(STDERR_FILENO);
    next_redraw_ms = now_ms() + QUIET_MS;
    return &progress;
}

void terminal_clear_progress(void)
{
    if (line_drawn)
        fputs("          \r", stderr);
    line_drawn = false;
}

bool terminal_wants_colour(FILE *file)
{
    const char *refusal = getenv("NO_COLOR");
    const char *type = getenv("TERM");

    return isatty(fileno(file)) && !(refusal && *refusal) && !(type && strcmp(type, "dumb") == 0);
}
