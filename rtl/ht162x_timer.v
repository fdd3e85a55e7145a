// The time base, the watchdog behind it, and the IRQ pin.
`default_nettype none

module ht162x_timer (
    input wire clk_i,
    input wire rst_i,
    input wire [7:0] ticks_i,  // at most 128, half of the fastest period
    input wire [2:0] rate_i,  // the time base is 2 ** rate_i Hz
    input wire clear_base_i,
    input wire clear_wdt_i,

    input  wire timer_i,
    input  wire wdt_i,
    input  wire irq_i,
    output wire irq_n_o
);
  reg [14:0] base_q;
  reg [1:0] wdt_stage_q;
  reg wdt_flag_q;

  wire [14:0] next_base = base_q + {7'd0, ticks_i};
  wire [7:0] tap = 8'h80 >> rate_i;
  wire second_half = |(base_q[14:7] & tap);
  wire period_ends = second_half && ~|(next_base[14:7] & tap);

  assign irq_n_o = !(irq_i && (timer_i && second_half || wdt_i && wdt_flag_q));

  always @(posedge clk_i) begin
    base_q <= next_base;
    if (period_ends) begin
      wdt_stage_q <= wdt_stage_q + 2'd1;
      if (wdt_stage_q == 2'd3) wdt_flag_q <= 1'b1;
    end
    if (rst_i || clear_base_i) base_q <= 15'd0;
    if (rst_i || clear_wdt_i) {wdt_stage_q, wdt_flag_q} <= 3'd0;
  end
endmodule

`default_nettype wire
