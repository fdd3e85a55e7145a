// What the part strap selects. Tied to a constant, it folds away in synthesis.
`default_nettype none

module ht162x_part (
    input wire [3:0] part_i,

    output wire set_a_o,  // the HT1621's commands rather than the HT1622's
    output wire has_rc_o,  // otherwise crystal only
    output wire shared_timer_o,  // TIMER EN and WDT EN exclude each other
    output wire read_on_rise_o,
    output reg [1:0] com_shift_o,  // the part has 4 << com_shift_o commons
    output reg [3:0] address_bits_o,
    output reg [6:0] segments_o
);
  localparam [3:0] HT1620 = 4'd0, HT1621 = 4'd1, HT1622 = 4'd2, HT1623 = 4'd3, HT1625 = 4'd5;
  localparam [3:0] HT1626 = 4'd6, HT1627 = 4'd7, HT16220 = 4'd8, HT16270 = 4'd9;

  assign set_a_o = part_i == HT1620 || part_i == HT1621;
  assign has_rc_o = part_i != HT1620 && part_i != HT16220 && part_i != HT16270;
  assign shared_timer_o = part_i == HT1621;
  assign read_on_rise_o = part_i == HT16220 || part_i == HT1627 || part_i == HT16270;

  always @* begin
    case (part_i)
      HT1622, HT16220: {com_shift_o, address_bits_o, segments_o} = {2'd1, 4'd6, 7'd32};
      HT1623: {com_shift_o, address_bits_o, segments_o} = {2'd1, 4'd7, 7'd48};
      HT1625: {com_shift_o, address_bits_o, segments_o} = {2'd1, 4'd7, 7'd64};
      HT1626: {com_shift_o, address_bits_o, segments_o} = {2'd2, 4'd8, 7'd48};
      HT1627, HT16270: {com_shift_o, address_bits_o, segments_o} = {2'd2, 4'd8, 7'd64};
      default: {com_shift_o, address_bits_o, segments_o} = {2'd0, 4'd6, 7'd32};
    endcase
  end
endmodule

`default_nettype wire
