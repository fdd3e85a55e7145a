/* Sketches that build for a real board must build on the host, and take the same time. */
#include "support/shell.h"

SUITE(sketch_boards);

#define RUN "cp \"$ROOT\"/tb/fixtures/one_frame.h . && ht162x run --for 1s --gpio-cost 0ns a.ino "
#define PINS "--pin cs=13,wr=12,data=8,irq=2 "

static void write_sketch(const char *top, const char *setup)
{
    char text[4096];

    snprintf(text, sizeof text,
             "%s\n#include \"one_frame.h\"\nvoid setup() { %s }\nvoid loop() { delay(100); }\n", top, setup);
    write_file("a.ino", text);
}

/* What a passing sketch prints. */
static const char *output_of(const char *top, const char *setup, const char *further_files)
{
    char body[2048];

    snprintf(body, sizeof body, "%s one_frame();", setup);
    write_sketch(top, body);
    return sh_exits(0, RUN PINS "%s", further_files).err;
}

#define NEEDS_OPTIMISING \
    "struct L { static const byte N = 3; }; template <class T> void put(const T &v) { Serial.print(v); }"

Test(sketch_boards, code_that_links_only_when_optimised_runs)
{
    write_file(
        "b.c",
        "inline int twice(int n) { return 2 * n; }\nint four_times(int n) { return twice(twice(n)); }\n");
    check_text(output_of(NEEDS_OPTIMISING "extern \"C\" int four_times(int); int no_return() { put('!'); }",
                         "put(L::N); put(four_times(5)); no_return(); put('.');", "b.c"),
               "320!.");
}

Test(sketch_boards, optimised_code_keeps_its_lines_and_its_endless_loops)
{
    /* The same call twice, each the last of its branch: only the second, on line 6, is made. */
    write_sketch(
        NEEDS_OPTIMISING "volatile bool first;\nvoid rise() {\nif (first)\ndigitalWrite(12, HIGH);\n"
                         "else\ndigitalWrite(12, HIGH);\n}",
        "put(L::N); one_frame(); delay(1); digitalWrite(13, LOW); delay(1); digitalWrite(12, LOW); rise();");
    check_text(json_at(sh_exits(1, RUN PINS "--json").out, "timing.tCLK_WR.first_source"), "a.ino:6");
    write_sketch(NEEDS_OPTIMISING, "put(L::N);\nwhile (true) {}");

    const struct outcome outcome = sh(RUN PINS);

    check_refusal(outcome, "the sketch is in an endless loop");
    check_contains(outcome.err, "a.ino:4, at");
}

Test(sketch_boards, a_librarys_macros_do_not_reach_into_our_headers)
{
    sh_exits(0,
             "{ for name in A B T a b mode pin order data_pin us ms level limit text Value SIZE Settings; do "
             "echo \"#define $name 1\"; done; echo '#include <Arduino.h>'; "
             "for name in value address object i count bits in out clock hz shift idle bytes sck mosi "
             "settings; do "
             "echo \"#define $name 1\"; done; cd \"$ROOT\"/sim/arduino/include; "
             "for header in *.h */*.h; do echo \"#include <$header>\"; done; } >b.cpp");
    check_text(output_of("", "", "b.cpp"), "");
}

Test(sketch_boards, names_that_only_some_boards_take_are_left_to_the_sketch)
{
    write_file("b.c", "#include <Arduino.h>\nint remainder = 7;\n");
    check_text(output_of("extern int remainder; typedef uint16_t ulong; const int D4 = 40, ESP = 6;"
                         "int log_d(int n) { return n + 1; }",
                         "Serial.printf(\"%d %zu %d %d %d\", remainder, sizeof(ulong), D4, ESP, log_d(1));",
                         "b.c"),
               "7 2 40 6 2");
    check_text(output_of("", "Serial.printf(\"%.1f %.1f\", remainder(7, 4), round(2.6) / 2);", ""),
               "-1.0 1.5");
    check_text(output_of("int remainder = 7;", "Serial.print(remainder % 4 + round(2.6) / 2);", ""), "4.50");
}

Test(sketch_boards, an_avrs_types_and_strings)
{
    check_text(
        output_of(
            "",
            "word w = 65535; w++; char s[5]; const int copied = strlcpy(s, \"ab\", 5), "
            "joined = strlcat(s, \"cdef\", 5);"
            "Serial.printf(\"%d %ld %ld %d %d %s\", w, round(2.5) % 2, round(-2.5), copied, joined, s);",
            ""),
        "0 1 -3 2 6 abcd");
}

Test(sketch_boards, delays_take_what_they_do_on_the_board)
{
    /* Ticks fall on whole milliseconds, 160 cycles are 10 us, and a byte at 10000 baud is 1 ms. */
    check_text(
        output_of("#include <freertos/task.h>\n#include <SoftwareSerial.h>\nSoftwareSerial port(4, 5);"
                  "void at() { Serial.printf(\"%d \", (int)esp_timer_get_time()); }",
                  "esp_rom_delay_us(900); at(); vTaskDelay(1); at(); ets_delay_us(7); at();"
                  "vTaskDelay(pdMS_TO_TICKS(5)); at(); vTaskDelay(0); log_i(\"%d\", (delay(1), 1)); at();"
                  "TickType_t last = xTaskGetTickCount(); delay(3); vTaskDelayUntil(&last, 10 / "
                  "portTICK_PERIOD_MS); at();"
                  "delay(12); vTaskDelayUntil(&last, 10); at();"
                  "__builtin_avr_delay_cycles(100 + 60); at(); port.begin(10000); port.print(\"ab\"); at();",
                  ""),
        "900 1000 1007 6000 6000 16000 28000 28010 ab30010 ");
}

Test(sketch_boards, an_esps_pins_have_their_gpio_numbers)
{
    write_sketch("", "ESP.getFreeHeap(); one_frame(OUTPUT, D1, D5, GPIO_NUM_27);");

    const struct outcome outcome = sh_exits(0, RUN "--pin cs=5,wr=14,data=27 --json");

    check_contains(outcome.err, "NodeMCU");
    check_contains(json_at(outcome.out, "ram"), "5xxx");
}

Test(sketch_boards, an_open_drain_pin_lets_go_when_high)
{
    write_sketch("", "one_frame(OUTPUT_OPEN_DRAIN);");
    check_contains(json_at(sh_exits(0, RUN PINS "--json --wave open.vcd").out, "ram"), "5xxx");
    write_sketch("", "one_frame(OUTPUT);");
    sh_exits(0, RUN PINS "--wave driven.vcd");
    sh_exits(0, "test $(grep -c '^z' open.vcd) -gt $(grep -c '^z' driven.vcd)");
}

Test(sketch_boards, critical_sections_nest_and_hold_interrupts_back)
{
    /* SYS EN, F128 and IRQ EN, then TIMER EN: IRQ falls every 7.8 ms, so at least once in each wait. */
    check_text(
        output_of(
            "#include <util/atomic.h>\nvolatile int seen; portMUX_TYPE mux = portMUX_INITIALIZER_UNLOCKED;"
            "void command(int code) { digitalWrite(13, LOW); for (int i = 11; i >= 0; i--) { delay(1);"
            "digitalWrite(12, LOW); digitalWrite(8, (0x800 | code << 1) >> i & 1); delay(1); "
            "digitalWrite(12, HIGH); }"
            "delay(1); digitalWrite(13, HIGH); delay(1); }"
            "void show() { Serial.print(seen); seen = 0; } void wait() { seen = 0; delay(20); }"
            "void leave_early() { ATOMIC_BLOCK(ATOMIC_RESTORESTATE) { wait(); show(); return; } }",
            "one_frame(); delay(1); command(0x01); command(0xa7); command(0x88); command(0x06);"
            "attachInterrupt(2, [] { seen = 1; }, FALLING);"
            "portENTER_CRITICAL(&mux); portENTER_CRITICAL(&mux); wait(); portEXIT_CRITICAL(&mux); show();"
            "portEXIT_CRITICAL(&mux); show(); leave_early(); show();"
            "const uint8_t saved = SREG; cli(); leave_early(); show(); SREG = saved; cli(); show();",
            ""),
        "0101001");
}

Test(sketch_boards, both_eeprom_interfaces_share_their_bytes)
{
    check_text(output_of("#include <EEPROM.h>\n#include <avr/eeprom.h>\nuint16_t EEMEM kept = 1;",
                         "Serial.printf(\"%x \", eeprom_read_word(&kept)); eeprom_update_word(&kept, 0x1234);"
                         "eeprom_write_block(\"ab\", (void *)2, 2);"
                         "Serial.printf(\"%x %x\", EEPROM.read(1), eeprom_read_dword((uint32_t *)0));",
                         ""),
               "ffff 12 62611234");
}

#define LOW_POWER "#include <avr/power.h>\n#include <avr/sleep.h>\n#include <avr/wdt.h>"

Test(sketch_boards, preparing_to_sleep_and_a_fed_watchdog_are_harmless)
{
    check_text(
        output_of(LOW_POWER,
                  "power_adc_disable(); clock_prescale_set(clock_div_1); set_sleep_mode(SLEEP_MODE_IDLE);"
                  "sleep_enable(); sleep_disable(); sleep_cpu();"
                  "wdt_enable(WDTO_15MS); delay(15); wdt_reset(); delay(15); wdt_disable();",
                  ""),
        "");
}

Test(sketch_boards, what_cannot_be_timed_is_refused_where_it_happens)
{
    static const char *const cases[][2] = {
        {"sleep_enable(); sleep_cpu();", "a.ino:5, at 3 ms: the sketch puts the MCU to sleep, which cannot "
                                         "be timed on the host; use --board uno"},
        /* 8192 cycles of 128 kHz are 64 ms. */
        {"wdt_enable(WDTO_60MS); delay(100);", "a.ino:5, at 67 ms: the watchdog resets the MCU"},
        {"ESP.deepSleep(1000);", "a.ino:5, at 3 ms: the sketch enters deep sleep"},
        {"power_spi_disable();", "does not compile"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char setup[128];

        trying("%s", cases[i][0]);
        snprintf(setup, sizeof setup, "delay(3); %s", cases[i][0]);
        write_sketch(LOW_POWER, setup);
        check_refusal(sh(RUN PINS), cases[i][1]);
    }
}
