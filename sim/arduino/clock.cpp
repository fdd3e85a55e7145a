// Simulated time, and the main loop.
#include <Arduino.h>

#include "runtime.h"

namespace ht162x_host
{

volatile int64_t now;

namespace
{

constexpr int64_t HEARTBEAT = 50 * MS;

// Code that only polls must see time pass, or it would wait for ever. A few calls are free, so
// that reading the clock cannot lend a driver time that it has not asked for.
constexpr unsigned FREE_IDLING = 1024, LONG_IDLING = 4096 * FREE_IDLING, CLOCK_READ_WEIGHT = 128;

int64_t next_heartbeat = HEARTBEAT;
unsigned idling;

void reach(int64_t time)
{
    if (time <= now)
        return;
    now = min(time, min(wiring.end, watchdog_expiry));
    if (now == wiring.end)
        finish();
    if (now == watchdog_expiry)
        ht162x_refuse("the watchdog resets the MCU, which the host cannot do; use --board uno");
    if (now >= next_heartbeat) {
        next_heartbeat = now + HEARTBEAT;
        send(LINK_TIME);
    }
}

} // namespace

void wait_for(double count, int64_t unit)
{
    const double duration = count * static_cast<double>(unit);

    if (duration > 0)
        note_activity();
    pass_time(duration < static_cast<double>(wiring.end) ? llround(duration) : wiring.end);
}

void pass_time(int64_t duration)
{
    run_pending();

    const int64_t target = now + duration;

    while (next_interrupt_check() <= target) {
        reach(next_interrupt_check());
        check_interrupts();
    }
    reach(target);
}

void note_activity()
{
    idling = 0;
}

void note_idle_call(unsigned weight)
{
    if (idling < LONG_IDLING)
        idling += weight;
    if (idling > FREE_IDLING)
        pass_time(idling < LONG_IDLING ? US : 100 * US);
}

} // namespace ht162x_host

using namespace ht162x_host;

unsigned long millis()
{
    note_idle_call(CLOCK_READ_WEIGHT);
    return static_cast<unsigned long>(now / MS);
}

unsigned long micros()
{
    note_idle_call(CLOCK_READ_WEIGHT);
    return static_cast<unsigned long>(now / US);
}

void yield()
{
    note_idle_call(CLOCK_READ_WEIGHT);
}

void delay(unsigned long ms)
{
    wait_for(static_cast<double>(ms), MS);
}

void delayMicroseconds(unsigned int us)
{
    wait_for(us, US);
}

void _delay_ms(double ms)
{
    wait_for(ms, MS);
}

void _delay_us(double us)
{
    wait_for(us, US);
}

WEAK int main()
{
    setup();
    for (;;) {
        const int64_t began = now;

        loop();
        if (now == began)
            note_idle_call(CLOCK_READ_WEIGHT);
    }
}
