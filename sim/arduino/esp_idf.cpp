// An ESP's delays and critical sections. The SDK's names are weak, since portable code may bring its own.
#include <Arduino.h>

#include "runtime.h"

using namespace ht162x_host;

namespace
{

constexpr int64_t TICK = SECOND / configTICK_RATE_HZ;

unsigned critical_depth;
bool enabled_outside_critical;

} // namespace

WEAK void ets_delay_us(uint32_t us)
{
    wait_for(us, US);
}

WEAK void esp_rom_delay_us(uint32_t us)
{
    wait_for(us, US);
}

WEAK int64_t esp_timer_get_time()
{
    return static_cast<int64_t>(micros());
}

WEAK TickType_t xTaskGetTickCount()
{
    return static_cast<TickType_t>(millis());
}

// A task wakes on a tick, so the first of those asked for is only what is left of it.
WEAK void vTaskDelay(TickType_t ticks)
{
    if (ticks)
        wait_for(static_cast<double>(ticks) * TICK - static_cast<double>(now % TICK), 1);
    else
        yield();
}

WEAK void vTaskDelayUntil(TickType_t *last_wake, TickType_t period)
{
    const TickType_t elapsed = static_cast<TickType_t>(now / TICK) - *last_wake;

    *last_wake += period;
    vTaskDelay(elapsed < period ? period - elapsed : 0);
}

void ht162x_enter_critical()
{
    const bool enabled = bitRead(SREG, SREG_I);

    noInterrupts();
    if (critical_depth++ == 0)
        enabled_outside_critical = enabled;
}

void ht162x_exit_critical()
{
    if (critical_depth && --critical_depth == 0 && enabled_outside_critical)
        interrupts();
}
