/* An AVR's prescaler and sleep modes, by the times of the frames that small programs send. */
#include <stdlib.h>

#include "support/shell.h"

SUITE(firmware_time);

#define RUN "ht162x run a.elf --pin cs=PB2,wr=PB1,data=PB0 "
#define WATCHDOG_128_MS "WDTCSR = _BV(WDCE) | _BV(WDE); WDTCSR = _BV(WDIE) | 3;" /* 16K of 128 kHz */
#define TIMER0_1024_US "TCCR0B = 3; TIMSK0 = _BV(TOIE0);"                        /* 64 * 256 of 16 MHz */
#define TIMER2_16384_US "TCCR2B = 7; TIMSK2 = _BV(TOIE2);"                       /* 1024 * 256 of 16 MHz */
#define CRYSTAL_62500_US "ASSR = _BV(AS2); TCCR2B = 2; TIMSK2 = _BV(TOIE2);"     /* 8 * 256 of 32768 Hz */
#define MARK_EACH_WAKING(mode) "for (;;) { nap(SLEEP_MODE_" mode "); mark(); }"

/* WR's phases are 64 cycles and a few. Every interrupt only wakes the MCU. */
static const char program[] = "#include <avr/interrupt.h>\n"
                              "#include <avr/power.h>\n"
                              "#include <avr/sleep.h>\n"
                              "#include <avr/wdt.h>\n"
                              "#define spend __builtin_avr_delay_cycles\n"
                              "#define nap(mode) do { set_sleep_mode(mode); sleep_mode(); } while (0)\n"
                              "#define command(code) send(0x800 | (code) << 1, 12)\n"
                              "#define mark() command(0x01)\n"
                              "EMPTY_INTERRUPT(BADISR_vect)\n"
                              "static void __attribute__((noinline)) send(unsigned bits, char count) {\n"
                              "    PORTB &= ~4; spend(64);\n"
                              "    for (bits <<= 16 - count; count--; bits <<= 1) {\n"
                              "        PORTB &= ~2;\n"
                              "        if (bits & 0x8000) PORTB |= 1; else PORTB &= ~1;\n"
                              "        spend(64); PORTB |= 2; spend(64);\n"
                              "    }\n"
                              "    PORTB |= 4; spend(64);\n"
                              "}\n"
                              "int main(void) { PORTB = 6; DDRB = 7; sei(); spend(64); BODY; for (;;); }\n";

static void build(const char *mcu, const char *body)
{
    trying("%s: %s", mcu, body);
    write_file("a.c", program);
    sh_exits(0, "avr-gcc -mmcu=%s -Os '-DBODY=%s' a.c -o a.elf", mcu, body);
}

/* From the start of the last frame but one to that of the last. */
static void check_last_gap(const char *options, double expected_us, double tolerance_us)
{
    const char *text = sh(RUN "%s --frames | awk '$4 == \"command\" { gap = $1 - last; last = $1; n++ } "
                              "END { printf \"%%f\", (n > 1 ? gap * 1e6 : -1) }'",
                          options)
                           .out;
    const double gap = strtod(text, NULL);

    if (gap < expected_us - tolerance_us || gap > expected_us + tolerance_us)
        check_number(gap, expected_us);
}

static void check_frames(const char *options, const char *count)
{
    check_text(json_at(sh(RUN "%s --json", options).out, "frames"), count);
}

Test(firmware_time, each_sleep_mode_is_woken_only_by_what_it_leaves_running)
{
    static const struct {
        const char *body;
        double gap_us;
    } cases[] = {
        {TIMER0_1024_US MARK_EACH_WAKING("IDLE"), 1024},
        {TIMER0_1024_US WATCHDOG_128_MS MARK_EACH_WAKING("PWR_DOWN"), 128000},
        {TIMER0_1024_US WATCHDOG_128_MS MARK_EACH_WAKING("STANDBY"), 128000},
        {TIMER2_16384_US WATCHDOG_128_MS MARK_EACH_WAKING("ADC"), 128000},
        {CRYSTAL_62500_US WATCHDOG_128_MS MARK_EACH_WAKING("PWR_DOWN"), 128000},
        {TIMER0_1024_US CRYSTAL_62500_US MARK_EACH_WAKING("PWR_SAVE"), 62500},
        {TIMER0_1024_US CRYSTAL_62500_US MARK_EACH_WAKING("EXT_STANDBY"), 62500},
        {TIMER0_1024_US CRYSTAL_62500_US MARK_EACH_WAKING("ADC"), 62500},
        {TIMER0_1024_US TIMER2_16384_US MARK_EACH_WAKING("PWR_SAVE"), 16384},
    };

    FOR_EACH(item, cases) {
        build("atmega328p", item->body);
        check_last_gap("--for 0.5s", item->gap_us, 1);
    }
}

Test(firmware_time, a_timer_goes_on_from_its_count_after_power_down)
{
    /* Timer1 has 65536 * 64 cycles to go, or 262144 us, and loses the rest of the watchdog's 128 ms
     * from 50 ms on. A frame takes about 120 us. */
    build("atmega328p", "mark(); TCCR1B = 3; TIMSK1 = _BV(TOIE1);" WATCHDOG_128_MS
                        "spend(800000); nap(SLEEP_MODE_PWR_DOWN); wdt_disable();"
                        "if (TCNT1 / 10 == 1250) { nap(SLEEP_MODE_IDLE); mark(); }");
    check_last_gap("--for 0.5s", 120 + 262144 + 78000, 20);
}

Test(firmware_time, every_kind_of_mcu_stops_its_timers_in_power_down_and_not_in_idle)
{
    static const char *const mcus[] = {"atmega8",  "atmega16",   "atmega32",   "atmega128",
                                       "atmega48", "atmega644p", "atmega2560", "atmega32u4",
                                       "attiny13", "attiny84",   "attiny85",   "attiny2313"};

    FOR_EACH(mcu, mcus) {
        const bool is_old = mcu < mcus + 4;
        const bool shares_timsk = is_old || mcu >= mcus + 10;
        char body[200];

        snprintf(body, sizeof body,
                 "%s = 3; %s = _BV(TOIE0); nap(SLEEP_MODE_IDLE); mark();" MARK_EACH_WAKING("PWR_DOWN"),
                 is_old ? "TCCR0" : "TCCR0B", shares_timsk ? "TIMSK" : "TIMSK0");
        build(*mcu, body);
        check_frames("--for 20ms", "1");
    }
}

Test(firmware_time, sleeping_past_the_chips_watchdog_is_found)
{
    /* F128, CLR WDT, WDT EN, IRQ EN: it expires after about 4 s / 128, long before the MCU wakes to feed it.
     */
    build("atmega328p",
          "mark(); command(0xa7); command(0x0e); command(0x07); command(0x88);" TIMER0_1024_US WATCHDOG_128_MS
          "for (;;) { nap(SLEEP_MODE_PWR_DOWN); command(0x0e); }");
    check_contains(sh_exits(1, RUN "--strict --for 0.3s").out, "wdt-expired");
}

Test(firmware_time, the_chips_irq_wakes_the_mcu_whatever_its_prescaler)
{
    /* F128, TIMER EN, IRQ EN: the pin changes twice in each 2048 periods of 256 kHz. */
    build("atmega328p",
          "mark(); command(0xa7); command(0x06); command(0x88);" TIMER0_1024_US
          "PCMSK2 = 0x10; PCICR = _BV(PCIE2); clock_prescale_set(clock_div_2);" MARK_EACH_WAKING("PWR_DOWN"));
    check_last_gap("--pin irq=PD4 --for 50ms", 4000, 1);
}

Test(firmware_time, noise_reduction_mode_starts_a_conversion_that_wakes_the_mcu)
{
    build("atmega328p", "ADCSRA = _BV(ADEN) | _BV(ADIE) | 7; nap(SLEEP_MODE_ADC); mark();");
    check_frames("--for 1ms", "1");
}

Test(firmware_time, sleep_does_nothing_unless_it_is_enabled)
{
    build("atmega328p",
          "set_sleep_mode(SLEEP_MODE_PWR_DOWN); sleep_cpu(); mark(); cli(); sleep_cpu(); mark();");
    check_frames("--for 1ms", "2");
}

Test(firmware_time, the_watchdog_resets_a_sleeping_mcu_and_its_prescaler)
{
    static const char *const endings[] = {"nap(SLEEP_MODE_PWR_DOWN);", "cli(); nap(SLEEP_MODE_PWR_DOWN);",
                                          "nap(SLEEP_MODE_IDLE);"};

    FOR_EACH(ending, endings) {
        char body[200];

        /* 4K of 128 kHz, after a frame of about 120 us that would take 960 us if still divided. */
        snprintf(body, sizeof body, "mark(); wdt_enable(WDTO_30MS); clock_prescale_set(clock_div_8); %s",
                 *ending);
        build("atmega328p", body);
        check_last_gap("--for 0.1s", 32000 + 120, 20);
    }
}

Test(firmware_time, the_prescaler_sets_the_length_of_a_cycle)
{
    static const struct {
        const char *mcu, *setting;
        int divisor;
    } cases[] = {
        {"atmega328p", "clock_prescale_set(clock_div_8);", 8},
        {"atmega328p", "clock_prescale_set(clock_div_256); clock_prescale_set(clock_div_2);", 2},
        {"atmega328p", "clock_prescale_set(clock_div_4); clock_prescale_set(clock_prescale_get() + 1);", 8},
        {"atmega328p", "CLKPR = 3;", 1},
        {"atmega328p", "CLKPR = 0x81; CLKPR = 3;", 1},
        {"atmega328p", "CLKPR = 0x80; spend(4); CLKPR = 3;", 1},
        {"attiny85", "clock_prescale_set(clock_div_4);", 4},
        {"attiny2313", "CLKPR = 0x80; CLKPR = 4;", 16},
    };

    FOR_EACH(item, cases) {
        char body[250];

        /* 64 * 256 cycles from one waking to the next. */
        snprintf(body, sizeof body, "%s TCCR0B = 3; %s = _BV(TOIE0);" MARK_EACH_WAKING("IDLE"), item->setting,
                 strstr(item->mcu, "tiny") ? "TIMSK" : "TIMSK0");
        build(item->mcu, body);
        check_last_gap("--for 0.1s", 1024 * item->divisor, 0.01);
    }
}

Test(firmware_time, the_verdict_follows_the_prescaler_both_ways)
{
    /* At 32 MHz a phase lasts about 2.2 us, under the HT1621's 3.34 us at 3 V. */
    build("atmega328p", "clock_prescale_set(clock_div_2); mark();");
    sh_exits(0, RUN "--freq 32MHz --for 1ms");
    build("atmega328p", "clock_prescale_set(clock_div_2); mark(); clock_prescale_set(clock_div_1); mark();");
    check_text(json_at(sh_exits(1, RUN "--freq 32MHz --for 1ms --json").out, "timing.tCLK_WR.first_frame"),
               "2");
}

Test(firmware_time, the_prescaler_leaves_other_oscillators_and_the_length_of_the_run_alone)
{
    /* It changes while they run: 7 and 16 periods fit in the run, and no more. */
    build("atmega328p",
          WATCHDOG_128_MS "spend(800000); clock_prescale_set(clock_div_8);" MARK_EACH_WAKING("PWR_DOWN"));
    check_frames("--for 0.898s", "7");
    check_frames("--for 0.895s", "6");
    build("atmega328p", "clock_prescale_set(clock_div_8);" CRYSTAL_62500_US
                        "spend(50000); clock_prescale_set(clock_div_2);" MARK_EACH_WAKING("PWR_SAVE"));
    check_frames("--for 1.001s", "16");
    check_frames("--for 0.999s", "15");
}

Test(firmware_time, time_that_cannot_be_simulated_is_refused)
{
    static const char *const cases[][4] = {
        {"atmega328p", "clock_prescale_set(clock_div_1);", "1MHz", "CKDIV8 fuse, so give --freq 8 MHz"},
        {"atmega328p", "CLKPR = 0x80; CLKPR = 9;", "8MHz", "sets CLKPR to 9, which is reserved"},
        {"atmega328p", "clock_prescale_set(clock_div_256);", "128kHz", "under 3200 Hz"},
        {"atmega128", "XDIV = 0xff;", "8MHz", "with XDIV"},
        {"atmega328p", "SMCR = _BV(SM2) | _BV(SE); sleep_cpu();", "8MHz", "reserved on the atmega328p"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        build(cases[i][0], cases[i][1]);
        check_refusal(sh(RUN "--freq %s", cases[i][2]), cases[i][3]);
    }
}

Test(firmware_time, a_reset_in_the_middle_of_an_spi_byte_frees_the_spi)
{
    /* Bytes follow each other with CS high until the watchdog bites; only then comes a frame. */
    build("atmega328p", "char again = MCUSR & _BV(WDRF); MCUSR = 0; wdt_enable(WDTO_15MS); PORTB = 0x24; "
                        "DDRB = 0x2c; SPCR = 0x5f; while (!again) { SPDR = 0; while (!(SPSR & 0x80)); } "
                        "wdt_disable(); PORTB &= ~4; spend(64); SPDR = 0x80; while (!(SPSR & 0x80)); "
                        "SPDR = 0x20; while (!(SPSR & 0x80)); spend(64); PORTB |= 4;");
    check_text(
        json_at(sh_exits(0, "ht162x run a.elf --pin cs=PB2,wr=PB5,data=PB3 --for 0.1s --json").out, "frames"),
        "1");
}

Test(firmware_time, a_reset_lets_go_of_the_pins_at_once)
{
    /* CS is left low, and the restarted firmware writes no port again. 2K of 128 kHz are 16 ms. */
    build("atmega328p",
          "mark(); wdt_enable(WDTO_15MS); PORTB &= ~4; for (;;); } "
          "__attribute__((constructor)) void before_main(void) { if (!(MCUSR & _BV(WDRF))) return");
    check_frames("--for 15ms", "1");
    check_frames("--for 17ms", "2");
}

Test(firmware_time, a_clock_too_slow_to_simulate_is_refused)
{
    build("atmega328p", "ADCSRA = 0xc7; mark();");
    check_refusal(sh(RUN "--freq 3kHz"), "--freq");
}
