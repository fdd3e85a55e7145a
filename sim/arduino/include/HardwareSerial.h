// Output goes to standard error and takes no time; nothing ever comes in.
#pragma once

#include <Stream.h>

class HardwareSerial : public Stream
{
  public:
    template <class... Settings> void begin(unsigned long, Settings...) {}
    void end() {}
    operator bool() const { return true; }

    int available() override;
    int peek() override { return -1; }
    int read() override { return -1; }
    int availableForWrite() override { return 64; }

    using Print::write;
    size_t write(uint8_t byte) override;
    size_t write(int byte) { return write(static_cast<uint8_t>(byte)); }
    int printf(const char *format, ...) __attribute__((format(printf, 2, 3)));
};

extern HardwareSerial Serial, Serial1, Serial2;
