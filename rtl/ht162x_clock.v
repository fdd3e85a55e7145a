// The 32 kHz system clock, and the free-running phase that tone and LCD share.
`default_nettype none

module ht162x_clock #(
    parameter TICK_BITS = 1  // 1 to 11
) (
    input wire clk_i,
    input wire rst_i,
    input wire sys_i,
    input wire divide_i,  // the source runs at 256 kHz
    input wire [TICK_BITS-1:0] osc_ticks_i,

    output wire [7:0] ticks_o,  // system ticks in this clock
    output wire [6:2] phase_o,
    output wire wrap_o  // 256 times a second
);
  reg [2:0] prescaler_q;
  reg [6:0] phase_q;

  reg [10:0] osc_ticks;
  always @* begin
    osc_ticks = 11'd0;
    if (sys_i) osc_ticks[TICK_BITS-1:0] = osc_ticks_i;
  end

  // The mask lets synthesis see that a 1-bit tick never gives more than one system tick.
  localparam [7:0] TICK_MASK = ~(8'hff << TICK_BITS);

  wire [10:0] prescaled = {8'd0, prescaler_q} + osc_ticks;
  wire [7:0] next_phase = {1'b0, phase_q} + ticks_o;

  assign ticks_o = TICK_MASK & (divide_i ? prescaled[10:3] : osc_ticks[7:0]);
  assign phase_o = phase_q[6:2];
  assign wrap_o  = next_phase[7];

  always @(posedge clk_i) begin
    if (divide_i) prescaler_q <= prescaled[2:0];
    phase_q <= next_phase[6:0];
    if (rst_i) {prescaler_q, phase_q} <= 10'd0;
  end
endmodule

`default_nettype wire
