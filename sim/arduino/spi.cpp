// Hardware SPI, as edges on its pins at exactly the rate that was set.
#include <SPI.h>

#include "runtime.h"

using namespace ht162x_host;

SPIClass SPI;

namespace
{

// SCK and MOSI where SPI.begin() is given none: Uno, Mega, ESP32, ESP8266, Pico.
constexpr int DEFAULT_PINS[][2] = {{SCK, MOSI}, {52, 51}, {18, 23}, {14, 13}, {18, 19}};

} // namespace

void SPIClass::idle_(uint64_t site) const
{
    if (sck_ >= 0)
        drive(static_cast<unsigned>(sck_), settings_.mode_ & SPI_MODE2, site);
}

void SPIClass::begin(int sck, int, int mosi, int)
{
    pass_time(wiring.gpio_cost);
    sck_ = sck < 0 ? SCK : sck;
    mosi_ = sck < 0 ? MOSI : mosi;
    for (const auto &pair : DEFAULT_PINS) {
        if (sck < 0 && wiring.pins[LINK_WR] == pair[0] && wiring.pins[LINK_DATA] == pair[1]) {
            sck_ = pair[0];
            mosi_ = pair[1];
        }
    }
    if (sck < 0 && sck_ == SCK)
        hold_high_unless_output(SS, CALL_SITE);
    if (sck_ != wiring.pins[LINK_WR] || mosi_ != wiring.pins[LINK_DATA])
        send(LINK_STRAY_SPI, 0, static_cast<unsigned>(sck_), static_cast<unsigned>(mosi_));
    idle_(CALL_SITE);
    make_output(static_cast<unsigned>(sck_), CALL_SITE);
    make_output(static_cast<unsigned>(mosi_), CALL_SITE);
}

void SPIClass::end()
{
    sck_ = -1;
}

void SPIClass::beginTransaction(SPISettings settings)
{
    pass_time(wiring.gpio_cost);
    settings_ = settings;
    idle_(CALL_SITE);
}

void SPIClass::setDataMode(uint8_t mode)
{
    pass_time(wiring.gpio_cost);
    settings_.mode_ = SPISettings(0, 0, mode).mode_;
    idle_(CALL_SITE);
}

void SPIClass::setClockDivider(uint32_t divider)
{
    static const uint32_t divisors[] = {4, 16, 64, 128, 2, 8, 32, 64};

    settings_.clock_ = static_cast<uint32_t>(F_CPU / (divider < 8 ? divisors[divider] : divider));
}

void SPIClass::shift_(uint32_t value, unsigned bits, uint64_t site) const
{
    const int64_t half_period = SECOND / 2 / max(settings_.clock_, 1U);
    const bool rest = settings_.mode_ & SPI_MODE2;
    const bool late = settings_.mode_ & SPI_MODE1;
    const auto sck = static_cast<unsigned>(sck_);

    for (unsigned bit = 0; bit < bits && sck_ >= 0; bit++) {
        if (late)
            drive(sck, !rest, site);
        drive(static_cast<unsigned>(mosi_),
              value >> (settings_.order_ == LSBFIRST ? bit : bits - 1 - bit) & 1, site);
        pass_time(half_period);
        drive(sck, late ? rest : !rest, site);
        pass_time(half_period);
        drive(sck, rest, site);
    }
}

// MISO is not connected, and reads as all ones.
uint32_t SPIClass::exchange_(uint32_t value, unsigned bits)
{
    note_idle_call(1);
    pass_time(wiring.gpio_cost);
    shift_(value, min(bits, 32U), CALL_SITE);
    return UINT32_MAX;
}

void SPIClass::exchange_(const uint8_t *out, uint8_t *in, size_t count)
{
    pass_time(wiring.gpio_cost);
    for (size_t i = 0; i < count; i++) {
        shift_(out ? out[i] : 0xff, 8, CALL_SITE);
        if (in)
            in[i] = 0xff;
    }
}
