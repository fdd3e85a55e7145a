#include "run/wiring.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "arduino/include/ht162x/nodemcu_pins.h"
#include "base/array.h"

const char *const wire_keys[WIRE_COUNT] = {"cs", "wr", "rd", "data", "irq"};

bool wiring_resolve(const char *const names[WIRE_COUNT], struct pin_namer namer, int pins[WIRE_COUNT],
                    struct error *error)
{
    for (unsigned wire = 0; wire < WIRE_COUNT; wire++) {
        pins[wire] = names[wire] ? namer.number_of(names[wire]) : NOT_WIRED;
        if (!names[wire] && wire != PIN_RD && wire != WIRE_IRQ)
            return fail(error, "--pin: %s is missing; give cs=PIN,wr=PIN,data=PIN[,rd=PIN][,irq=PIN] with %s",
                        wire_keys[wire], namer.choices);
        if (names[wire] && pins[wire] == NOT_WIRED)
            return fail(error, "--pin: unknown pin '%s' for %s; use %s", EXCERPT(names[wire]),
                        wire_keys[wire], namer.choices);
        for (unsigned other = 0; names[wire] && other < wire; other++) {
            if (pins[other] == pins[wire])
                return fail(error, "--pin: %s and %s are both on pin %s", wire_keys[other], wire_keys[wire],
                            EXCERPT(names[wire]));
        }
    }
    return true;
}

int arduino_pin_number(const char *name)
{
    enum { SS = 10, A0 = 14, LAST_ANALOG = 7, LAST_PIN = 254 };
    static const char *const spi_names[] = {"SS", "MOSI", "MISO", "SCK"};
    const int prefix = toupper((unsigned char)*name);
    const char *digits = name + (prefix == 'A' || prefix == 'D');
    char *end;

    for (size_t i = 0; i < COUNT_OF(spi_names); i++) {
        if (strcasecmp(name, spi_names[i]) == 0)
            return SS + (int)i;
    }

    const long number = strtol(digits, &end, 10);

    if (!isdigit((unsigned char)*digits) || *end || number > (prefix == 'A' ? LAST_ANALOG : LAST_PIN))
        return NOT_WIRED;
    return (int)number + (prefix == 'A' ? A0 : 0);
}

int nodemcu_pin_number(const char *name)
{
    const int gpios[] = {D0, D1, D2, D3, D4, D5, D6, D7, D8};
    const int number = arduino_pin_number(name);

    return toupper((unsigned char)*name) == 'D' && (size_t)number < COUNT_OF(gpios) ? gpios[number] : number;
}
