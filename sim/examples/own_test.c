/* cc own_test.c $(pkg-config --cflags --libs ht162x-sim) && ./a.out */
#include <assert.h>
#include <ht162x_sim.h>

static void set(ht162x_sim *chip, ht162x_pin pin, ht162x_level level, unsigned then_wait_ns)
{
    ht162x_sim_set(chip, pin, level);
    ht162x_sim_wait_ns(chip, then_wait_ns);
}

static void start_frame(ht162x_sim *chip, const char *bits)
{
    set(chip, HT162X_PIN_CS, HT162X_HIGH, 1000000);
    set(chip, HT162X_PIN_CS, HT162X_LOW, 500);
    for (; *bits; bits++) {
        set(chip, HT162X_PIN_WR, HT162X_LOW, 0);
        set(chip, HT162X_PIN_DATA, *bits == '1' ? HT162X_HIGH : HT162X_LOW, 3340);
        set(chip, HT162X_PIN_WR, HT162X_HIGH, 3340);
    }
}

int main(void)
{
    ht162x_sim *chip = ht162x_sim_open("ht1621", 3.3);

    start_frame(chip, "1010000110101"); /* write 0xA, D0 first, to address 3 */
    start_frame(chip, "110000011");     /* read address 3 */
    set(chip, HT162X_PIN_DATA, HT162X_RELEASED, 0);
    set(chip, HT162X_PIN_RD, HT162X_LOW, 6670);
    set(chip, HT162X_PIN_RD, HT162X_HIGH, 6670);
    assert(ht162x_sim_read(chip) == 0); /* D0 */
    set(chip, HT162X_PIN_CS, HT162X_HIGH, 0);

    ht162x_sim_report(chip, HT162X_SIM_TEXT, stdout);
    assert(ht162x_sim_ram(chip, 3) == 0xA);
    assert(ht162x_sim_result(chip) == HT162X_SIM_PASS);
    return !ht162x_sim_close(chip);
}
