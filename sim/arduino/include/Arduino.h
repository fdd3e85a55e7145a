/* The Arduino API on the host, in simulated time. Print, Stream, String and the binary constants
 * come from the Arduino core; the guard is that of its own Arduino.h, which this replaces. */
#ifndef Arduino_h
#define Arduino_h

/* Names that the host's C library takes and an MCU's leaves to the sketch. */
#define index host_index
#define y0 host_y0
#define y1 host_y1
#define yn host_yn
#define j0 host_j0
#define j1 host_j1
#define jn host_jn
#define gamma host_gamma
#define select host_select
#include <ctype.h>
#include <float.h>
#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#undef index
#undef y0
#undef y1
#undef yn
#undef j0
#undef j1
#undef jn
#undef gamma
#undef select

#include <avr/pgmspace.h>
#include <binary.h>

#define LOW 0
#define HIGH 1
#define INPUT 0
#define OUTPUT 1
#define INPUT_PULLUP 2
#define INPUT_PULLDOWN 3
#define LSBFIRST 0
#define MSBFIRST 1
#define CHANGE 1
#define FALLING 2
#define RISING 3
#define DEFAULT 1
#define EXTERNAL 0
#define INTERNAL 3
#define NOT_AN_INTERRUPT (-1)
#define LED_BUILTIN 13
#define SERIAL_8N1 6

#define PI M_PI
#define HALF_PI M_PI_2
#define TWO_PI (2 * M_PI)
#define EULER M_E
#define DEG_TO_RAD (M_PI / 180)
#define RAD_TO_DEG (180 / M_PI)

#define IRAM_ATTR
#define ICACHE_RAM_ATTR
#define ICACHE_FLASH_ATTR

#define constrain(value, low, high) ((value) < (low) ? (low) : (value) > (high) ? (high) : (value))
#define radians(angle) (DEG_TO_RAD * (angle))
#define degrees(angle) (RAD_TO_DEG * (angle))
#define sq(value) ((value) * (value))
#define _BV(index) (1 << (index))
#define bit(index) (1UL << (index))
#define bitRead(value, index) (1 & (value) >> (index))
#define bitSet(value, index) ((value) |= bit(index))
#define bitClear(value, index) ((value) &= ~bit(index))
#define bitToggle(value, index) ((value) ^= bit(index))
#define bitWrite(value, index, on) ((on) ? bitSet(value, index) : bitClear(value, index))
#define lowByte(value) ((uint8_t)(value))
#define highByte(value) ((uint8_t)((value) >> 8))
#define clockCyclesPerMicrosecond() (F_CPU / 1000000L)
#define clockCyclesToMicroseconds(cycles) ((cycles) / clockCyclesPerMicrosecond())
#define microsecondsToClockCycles(us) (clockCyclesPerMicrosecond() * (us))
#define digitalPinToInterrupt(pin) (pin)
#define cli() noInterrupts()
#define sei() interrupts()
#define _NOP() ((void)0)
#define ets_delay_us(us) delayMicroseconds(us)

typedef uint8_t byte;
typedef unsigned int word;
typedef bool boolean;

/* An Uno's. */
static const uint8_t SS = 10, MOSI = 11, MISO = 12, SCK = 13, SDA = 18, SCL = 19;
static const uint8_t A0 = 14, A1 = 15, A2 = 16, A3 = 17, A4 = 18, A5 = 19, A6 = 20, A7 = 21;

#ifdef __cplusplus
extern "C" {
#endif

void setup(void);
void loop(void);

void pinMode(uint8_t pin, uint8_t mode);
void digitalWrite(uint8_t pin, uint8_t value);
int digitalRead(uint8_t pin);
void shiftOut(uint8_t data_pin, uint8_t clock_pin, uint8_t order, uint8_t value);
uint8_t shiftIn(uint8_t data_pin, uint8_t clock_pin, uint8_t order);
int analogRead(uint8_t pin);
void analogWrite(uint8_t pin, int value);

unsigned long millis(void);
unsigned long micros(void);
void delay(unsigned long ms);
void delayMicroseconds(unsigned int us);
void _delay_ms(double ms);
void _delay_us(double us);
void yield(void);

void attachInterrupt(int interrupt, void (*function)(void), int mode);
void detachInterrupt(int interrupt);
void interrupts(void);
void noInterrupts(void);

char *itoa(int value, char *text, int radix);
char *ltoa(long value, char *text, int radix);
char *utoa(unsigned value, char *text, int radix);
char *ultoa(unsigned long value, char *text, int radix);
char *dtostrf(double value, signed char width, unsigned char decimals, char *text);

#ifndef __cplusplus
#define min(a, b) ((a) < (b) ? (a) : (b))
#define max(a, b) ((a) > (b) ? (a) : (b))
#else
}

#include <HardwareSerial.h>
#include <WCharacter.h>
#include <WString.h>

// Functions, not an AVR's macros, so that the standard library's headers still compile.
template <class A, class B> constexpr auto min(A a, B b)
{
    return b < a ? b : a;
}

template <class A, class B> constexpr auto max(A a, B b)
{
    return a < b ? b : a;
}

constexpr unsigned abs(unsigned value)
{
    return value;
}

constexpr unsigned long abs(unsigned long value)
{
    return value;
}

unsigned int makeWord(unsigned int value);
unsigned int makeWord(unsigned char high, unsigned char low);
#define word(...) makeWord(__VA_ARGS__)

long random(long limit);
long random(long lowest, long limit);
void randomSeed(unsigned long seed);
long map(long value, long from_low, long from_high, long to_low, long to_high);
unsigned long pulseIn(uint8_t pin, uint8_t level, unsigned long timeout_us = 1000000);

inline void tone(uint8_t, unsigned, unsigned long = 0) {}
inline void noTone(uint8_t) {}
inline void analogReference(uint8_t) {}
inline void analogReadResolution(int) {}
#endif

#endif
