#include "fuzz/fuzz.h"
#include "run/avr/firmware.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct firmware firmware;
    struct error error;

    firmware_load(&firmware, as_file(data, size), &error);
    return 0;
}
