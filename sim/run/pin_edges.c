#include "run/pin_edges.h"

#include <inttypes.h>

#include "base/text.h"

enum { MOST_LISTED = 4, EDGES_OF_A_PULSE = 2 };

static int busiest_pin(const struct pin_edges *edges)
{
    int busiest = 0;

    for (int pin = 1; pin < MOST_MCU_PINS; pin++) {
        if (edges->counts[pin] > edges->counts[busiest])
            busiest = pin;
    }
    return busiest;
}

void pin_edges_describe(const struct pin_edges *edges, pin_name_writer *append_name, char *text, size_t size)
{
    struct pin_edges left = *edges;
    unsigned listed = 0;

    for (; listed < MOST_LISTED; listed++) {
        const int pin = busiest_pin(&left);

        if (left.counts[pin] < EDGES_OF_A_PULSE)
            break;
        text_append(text, size, listed ? ", " : " Its busiest pins: ");
        append_name(text, size, pin);
        text_append(text, size, " (%" PRIu32 " edges)", left.counts[pin]);
        left.counts[pin] = 0;
    }
    text_append(text, size, listed ? "." : " It pulses no pin.");
}
