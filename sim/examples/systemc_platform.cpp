// A virtual platform in which the C driver, unchanged, is an SC_THREAD.
//
// usage: systemc_platform [DELAY_SCALE [json]]
#include <cstdlib>
#include <ht162x_sc.h>

using namespace sc_core;

class mcu : public sc_module
{
  public:
    sc_out<bool> cs_n{"cs_n"}, wr_n{"wr_n"}, rd_n{"rd_n"};
    sc_inout_resolved data{"data"};
    sc_in_resolved irq_n{"irq_n"};
    bool answers_are_right = false;

    SC_HAS_PROCESS(mcu);

    mcu(const sc_module_name &name, double delay_scale) : sc_module(name), delay_scale_(delay_scale)
    {
        data.initialize(sc_dt::SC_LOGIC_Z);
        SC_THREAD(firmware);
    }

  private:
    static void set_pin(void *context, ht162x_pin pin, ht162x_level level)
    {
        auto *self = static_cast<mcu *>(context);
        sc_out<bool> *const outputs[] = {&self->cs_n, &self->wr_n, &self->rd_n};

        if (pin == HT162X_PIN_DATA)
            self->data.write(level == HT162X_RELEASED ? sc_dt::SC_LOGIC_Z
                                                      : sc_dt::sc_logic(level == HT162X_HIGH));
        else
            outputs[pin]->write(level == HT162X_HIGH);
        // Lets the chip answer each write in turn, as it would on a board.
        self->wait(SC_ZERO_TIME);
        self->wait(SC_ZERO_TIME);
    }

    static void delay_ns(void *context, uint16_t ns)
    {
        auto *self = static_cast<mcu *>(context);

        self->wait(ns * self->delay_scale_, SC_NS);
    }

    static uint8_t get_data(void *context)
    {
        return static_cast<mcu *>(context)->data.read() != sc_dt::SC_LOGIC_0;
    }

    void firmware()
    {
        const ht162x_port port = {this, set_pin, delay_ns, get_data, nullptr};
        const uint8_t nibbles[] = {0x1, 0x2, 0x4, 0x8};
        const uint8_t masks[] = {0x0, 0x0, 0x3, 0x3};
        const uint8_t ones[] = {0xf, 0xf, 0xf, 0xf};
        uint8_t answer[4] = {};
        ht162x lcd;

        ht162x_init(&lcd, &port, HT162X_HT1621, 3300);
        ht162x_write(&lcd, 0, nibbles, 4);
        ht162x_modify(&lcd, 0, ones, 4, masks);
        ht162x_read(&lcd, 0, answer, 4);
        ht162x_send(&lcd, HT162X_TIMER_EN);
        ht162x_send(&lcd, HT162X_IRQ_EN);
        wait(sc_time(10, SC_MS), irq_n.negedge_event());
        answers_are_right = answer[0] == 0x1 && answer[3] == 0xb && irq_n.read() == sc_dt::SC_LOGIC_0;
        sc_stop();
    }

    double delay_scale_;
};

int sc_main(int argc, char **argv)
{
    sc_signal<bool> cs_n("cs_n", true), wr_n("wr_n", true), rd_n("rd_n", true);
    sc_signal_resolved data("data"), irq_n("irq_n");
    mcu host("host", argc > 1 ? std::strtod(argv[1], nullptr) : 1);
    ht162x_sc chip("chip", "ht1621", 3.3);

    host.cs_n(cs_n), host.wr_n(wr_n), host.rd_n(rd_n), host.data(data), host.irq_n(irq_n);
    chip.cs_n(cs_n), chip.wr_n(wr_n), chip.rd_n(rd_n), chip.data(data), chip.irq_n(irq_n);

    // By default the first violation would end the simulation.
    sc_report_handler::set_actions(SC_ERROR, SC_DISPLAY);
    sc_report_handler::set_actions("/OSCI/SystemC", SC_INFO, SC_DO_NOTHING);
    sc_start();

    ht162x_sim_report(chip.sim(), argc > 2 ? HT162X_SIM_JSON : HT162X_SIM_TEXT, stdout);
    return !host.answers_are_right || ht162x_sim_result(chip.sim()) != HT162X_SIM_PASS;
}
