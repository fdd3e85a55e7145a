/* Runs firmware on an ATmega328P at 16 MHz with nothing attached.
 *
 * usage: simavr_alone FIRMWARE.elf SECONDS */
#include <sim_avr.h>
#include <sim_elf.h>
#include <stdlib.h>

int main(int argc, char **argv)
{
    static elf_firmware_t firmware;
    avr_t *avr = avr_make_mcu_by_name("atmega328p");

    if (argc != 3 || !avr || elf_read_firmware(argv[1], &firmware) != 0)
        return EXIT_FAILURE;
    firmware.frequency = 16000000;
    avr_init(avr);
    avr_load_firmware(avr, &firmware);

    const avr_cycle_count_t end = strtoull(argv[2], NULL, 10) * firmware.frequency;

    while (avr->cycle < end) {
        if (avr_run(avr) == cpu_Crashed)
            return EXIT_FAILURE;
    }
    return EXIT_SUCCESS;
}
