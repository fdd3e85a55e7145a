/* What a sample rate lets a capture prove. */
#include "base/text.h"
#include "captures/traffic.h"

SUITE(sampling);

Test(sampling, samples_need_a_rate_from_the_file_or_the_option)
{
    const struct traffic *traffic = make_traffic(8000000);

    write_csv("a.csv", traffic, &(struct csv_style){"CS,WR,RD,DATA\n", ",", "\n", NULL, "cwrd", true});
    check_refusal(sh(CHECK "a.csv"), "give it with --sample-rate");
    check_report(traffic, sh(CHECK "a.csv --sample-rate 8MHz"), 0);
    write_session("a.sr", traffic, 1, 0);
    check_refusal(sh(CHECK "a.sr --sample-rate 24MHz"), "was sampled at 8 MHz");
    check_report(traffic, sh(CHECK "a.sr --sample-rate 4MHz"), 0);
}

Test(sampling, a_slow_analyser_gives_neither_an_alarm_nor_assurance)
{
    /* At 1 MHz, DATA and the WR rise can land on one sample. */
    write_file("a.vcd", "$comment Acquisition with 4/4 channels at 1 MHz $end\n" PLAIN_HEADER
                        "#0 1! 1\" 1# 1$\n#5000 0!\n#10000 0\"\n#15000 0$ 1\"\n#20000 1!\n");

    const struct outcome outcome = sh_exits(0, "ht162x check a.vcd");

    check_contains(outcome.out, "warning tsu: 1 interval within one sample of the limit");
    check_contains(outcome.out, "sampling at 33.4 MHz or more would settle it");
    check_text(json_at(sh_exits(1, "ht162x check a.vcd --strict --json").out, "timing.tsu.uncertain"), "1");
    check_contains(sh_exits(1, "sed 1d a.vcd | ht162x check -").out, "No sample rate known");
}

#define SAMPLED_AT(rate) \
    "$comment Acquisition with 4/4 channels at " rate " $end\n" PLAIN_HEADER "#0 1! 1\" 1# 1$\n"

Test(sampling, an_id_that_hangs_on_a_bit_within_one_sample_is_no_error)
{
    /* 100, with the first bit held for less than a sample. */
    write_file("a.vcd", SAMPLED_AT("1 MHz") "#5000 0!\n#10000 0\"\n#15000 0$ 1\"\n#20000 0\"\n#25000 1\"\n"
                                            "#30000 0\"\n#35000 1\"\n#40000 1!\n");
    check_text(json_at(sh_exits(0, CHECK "a.vcd").out, "findings.uncertain-id.count"), "1");
    check_text(json_at(sh_exits(1, "sed 1d a.vcd | " CHECK "-").out, "findings.unknown-id.count"), "1");
    /* 001 is unknown whatever its last bit. */
    check_text(
        json_at(sh_exits(1, "sed 's/^#15000 0./#15000/; s/^#10000/& 0$/; s/^#35000/& 1$/' a.vcd | " CHECK "-")
                    .out,
                "findings.unknown-id.count"),
        "1");
}

Test(sampling, a_short_phase_after_a_whole_frame_may_be_a_missed_cs_pulse)
{
    static const struct {
        const char *rate;
        unsigned clocks_before;
        bool may_be;
    } cases[] = {{"2 MHz", 12, true}, {"2 MHz", 11, false}, {"4 MHz", 12, false}};

    FOR_EACH(each, cases) {
        char text[2000] = "";
        unsigned ns = 10000;

        trying("%s, %u clocks", each->rate, each->clocks_before);
        text_append(text, sizeof text, SAMPLED_AT("%s") "#5000 0!\n", each->rate);
        for (unsigned clock = 1; clock <= 24; clock++) {
            text_append(text, sizeof text, "#%u 0\" %d$\n#%u 1\"\n", ns, clock == 1, ns + 8000);
            ns += clock == each->clocks_before ? 9000 : 16000;
        }
        text_append(text, sizeof text, "#%u 1!\n", ns);
        write_file("a.vcd", text);
        check_number(strstr(sh_exits(1, "ht162x check a.vcd").out, "first sample at 4 MHz or more") != NULL,
                     each->may_be);
    }
}

Test(sampling, times_rounded_by_a_spreadsheet_are_pointed_out)
{
    write_csv("a.csv", make_traffic(8000000), &plain_csv);
    sh_exits(0, "awk -F , -v OFS=, 'NR > 1 { $1 = sprintf(\"%%.6f\", $1) } 1' a.csv >rounded.csv");
    check_contains(sh(CHECK "rounded.csv --sample-rate 8MHz").out, "give --sample-rate 1 MHz");
    check(!strstr(sh_exits(0, CHECK "rounded.csv --sample-rate '1 MHz'").out, "rounded-times"));
}
