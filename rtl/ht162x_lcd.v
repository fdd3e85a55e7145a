// Multiplexes the RAM onto the glass: which COM is selected, which SEG pins are on, and the bias
// level of each.
`default_nettype none

module ht162x_lcd (
    input wire clk_i,
    input wire rst_i,
    input wire [1:0] com_shift_i,

    input wire on_i,
    input wire third_bias_i,
    input wire [1:0] last_slot_i,
    input wire [2:0] phase_i,  // eighths of 1/256 s
    input wire phase_wrap_i,

    output wire [7:0] scan_address_o,
    input  wire [3:0] scan_data_i,

    output reg  [ 2:0] bias_o,
    output wire [15:0] com_on_o,
    output wire [ 2:0] com_on_level_o,
    output wire [ 2:0] com_off_level_o,
    output wire [63:0] seg_on_o,
    output wire [ 2:0] seg_on_level_o,
    output wire [ 2:0] seg_off_level_o
);
  // A slot of 1/256 s serves one common of four, two of eight or four of sixteen.
  reg [1:0] slot_q;
  reg [3:0] com;
  reg second_half;

  always @* begin
    case (com_shift_i)
      2'd0: {com, second_half, bias_o} = {2'd0, slot_q, phase_i[2], third_bias_i ? 3'd3 : 3'd2};
      2'd1: {com, second_half, bias_o} = {1'b0, slot_q, phase_i[2:1], 3'd4};
      default: {com, second_half, bias_o} = {slot_q, phase_i, 3'd5};
    endcase
  end

  assign com_on_o = 16'd1 << com;
  assign com_on_level_o = on_i && second_half ? bias_o : 3'd0;
  assign com_off_level_o = !on_i ? 3'd0 : second_half ? 3'd1 : bias_o - 3'd1;
  assign seg_on_level_o = on_i && !second_half ? bias_o : 3'd0;
  assign seg_off_level_o = !on_i ? 3'd0 : second_half ? 3'd2 : bias_o - 3'd2;

  // Block RAM gives one nibble a clock, so the row is refreshed one SEG at a time and is right
  // 66 clocks after a change. Nothing else in the core depends on the number of clocks.
  reg [5:0] scan_seg_q, fetched_seg_q;
  reg [1:0] fetched_bit_q;
  reg [63:0] row_q;

  wire [63:0] fetched = 64'd1 << fetched_seg_q;

  assign scan_address_o = {2'd0, scan_seg_q} << com_shift_i | {6'd0, com[3:2]};
  assign seg_on_o = row_q;

  always @(posedge clk_i) begin
    if (phase_wrap_i) slot_q <= slot_q >= last_slot_i ? 2'd0 : slot_q + 2'd1;
    scan_seg_q <= scan_seg_q + 6'd1;
    fetched_seg_q <= scan_seg_q;
    fetched_bit_q <= com[1:0];
    row_q <= row_q & ~fetched | {64{scan_data_i[fetched_bit_q]}} & fetched;
    if (rst_i) {slot_q, scan_seg_q} <= 8'd0;
  end
endmodule

`default_nettype wire
