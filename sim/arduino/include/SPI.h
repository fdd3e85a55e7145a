// The SPI library of the AVR core, with the ESP32's and ESP8266's additions.
#pragma once

#include <Arduino.h>

#define SPI_HAS_TRANSACTION 1
#define SPI_MODE0 0x00
#define SPI_MODE1 0x04
#define SPI_MODE2 0x08
#define SPI_MODE3 0x0c
#define SPI_LSBFIRST LSBFIRST
#define SPI_MSBFIRST MSBFIRST
#define SPI_CLOCK_DIV4 0
#define SPI_CLOCK_DIV16 1
#define SPI_CLOCK_DIV64 2
#define SPI_CLOCK_DIV128 3
#define SPI_CLOCK_DIV2 4
#define SPI_CLOCK_DIV8 5
#define SPI_CLOCK_DIV32 6
#define HSPI 2
#define VSPI 3

// Inlined even without optimisation, so that an edge is traced to the sketch's own line.
#define HT162X_SPI_CALL __attribute__((always_inline))

struct SPISettings {
    // Other cores number the modes 0 to 3.
    constexpr SPISettings(uint32_t hz = 4000000, uint8_t bit_order = MSBFIRST, uint8_t data_mode = SPI_MODE0)
        : clock(hz), order(bit_order), mode(data_mode < 4 ? static_cast<uint8_t>(data_mode << 2) : data_mode)
    {
    }

    uint32_t clock;
    uint8_t order, mode;
};

class SPIClass
{
  public:
    constexpr SPIClass(uint8_t = 0) {}

    void begin(int sck = -1, int miso = -1, int mosi = -1, int ss = -1);
    void end();
    void beginTransaction(SPISettings settings);
    void endTransaction() {}
    void usingInterrupt(int) {}
    void setBitOrder(uint8_t order) { settings_.order = order; }
    void setFrequency(uint32_t hz) { settings_.clock = hz; }
    void setDataMode(uint8_t mode);
    void setClockDivider(uint32_t divider);

    HT162X_SPI_CALL uint8_t transfer(uint8_t value) { return static_cast<uint8_t>(exchange(value, 8)); }
    HT162X_SPI_CALL uint16_t transfer16(uint16_t value) { return static_cast<uint16_t>(exchange(value, 16)); }
    HT162X_SPI_CALL uint32_t transfer32(uint32_t value) { return exchange(value, 32); }
    HT162X_SPI_CALL void write(uint8_t value) { exchange(value, 8); }
    HT162X_SPI_CALL void write16(uint16_t value) { exchange(value, 16); }
    HT162X_SPI_CALL void write32(uint32_t value) { exchange(value, 32); }
    HT162X_SPI_CALL void writeBytes(const uint8_t *out, size_t count) { exchange(out, nullptr, count); }
    HT162X_SPI_CALL void transferBytes(const uint8_t *out, uint8_t *in, size_t count)
    {
        exchange(out, in, count);
    }

    HT162X_SPI_CALL void transfer(void *bytes, size_t count)
    {
        exchange(static_cast<uint8_t *>(bytes), static_cast<uint8_t *>(bytes), count);
    }

    HT162X_SPI_CALL void transferBits(uint32_t value, uint32_t *in, uint8_t bits)
    {
        const uint32_t answer = exchange(value, bits);

        if (in)
            *in = answer;
    }

  private:
    uint32_t exchange(uint32_t value, unsigned bits);
    void exchange(const uint8_t *out, uint8_t *in, size_t count);
    void shift(uint32_t value, unsigned bits, uint64_t site) const;
    void idle(uint64_t site) const;

    SPISettings settings_;
    int sck_ = -1, mosi_ = -1;
};

extern SPIClass SPI;
