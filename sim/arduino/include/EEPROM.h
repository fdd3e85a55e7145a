// An EEPROM that is erased at the start of every run.
#pragma once

#include <Arduino.h>

class EEPROMClass
{
  public:
    EEPROMClass() { memset(bytes_, 0xff, SIZE); }

    bool begin(size_t = 0) { return true; }
    bool commit() { return true; }
    uint16_t length() const { return SIZE; }

    uint8_t &operator[](size_t address) { return bytes_[address % SIZE]; }
    uint8_t read(size_t address) { return (*this)[address]; }
    void write(size_t address, uint8_t value) { (*this)[address] = value; }
    void update(size_t address, uint8_t value) { write(address, value); }

    template <class T> T &get(size_t address, T &object)
    {
        for (size_t i = 0; i < sizeof object; i++)
            reinterpret_cast<uint8_t *>(&object)[i] = read(address + i);
        return object;
    }

    template <class T> const T &put(size_t address, const T &object)
    {
        for (size_t i = 0; i < sizeof object; i++)
            write(address + i, reinterpret_cast<const uint8_t *>(&object)[i]);
        return object;
    }

  private:
    static constexpr uint16_t SIZE = 4096;
    uint8_t bytes_[SIZE];
};

extern EEPROMClass EEPROM;
