// Bias levels from ordinary pins: level L of bias b is high for L clocks out of b.
`default_nettype none

module ht162x_bias_pwm #(
    parameter COMMONS  = 4,
    parameter SEGMENTS = 32
) (
    input wire clk_i,
    input wire rst_i,
    input wire [2:0] bias_i,
    input wire [COMMONS-1:0] com_on_i,
    input wire [2:0] com_on_level_i,
    input wire [2:0] com_off_level_i,
    input wire [SEGMENTS-1:0] seg_on_i,
    input wire [2:0] seg_on_level_i,
    input wire [2:0] seg_off_level_i,

    output reg [ COMMONS-1:0] com_o = 0,
    output reg [SEGMENTS-1:0] seg_o = 0
);
  reg [2:0] count_q;

  // Only four levels are in use at a time, so each pin just picks one of two waves.
  reg com_on_q, com_off_q, seg_on_q, seg_off_q;

  always @(posedge clk_i) begin
    count_q <= rst_i || count_q >= bias_i ? 3'd1 : count_q + 3'd1;
    com_on_q <= !rst_i && count_q <= com_on_level_i;
    com_off_q <= !rst_i && count_q <= com_off_level_i;
    seg_on_q <= !rst_i && count_q <= seg_on_level_i;
    seg_off_q <= !rst_i && count_q <= seg_off_level_i;
    com_o <= com_on_i & {COMMONS{com_on_q}} | ~com_on_i & {COMMONS{com_off_q}};
    seg_o <= seg_on_i & {SEGMENTS{seg_on_q}} | ~seg_on_i & {SEGMENTS{seg_off_q}};
  end
endmodule

`default_nettype wire
