// What the datasheet says a frame means, worked out from the pins alone. It counts clocks where the
// core has states, so the two share no logic.
`default_nettype none

module pin_reference (
    input wire clk_i,
    input wire rst_i,
    input wire [3:0] part_i,
    input wire cs_n_i,
    input wire wr_n_i,
    input wire rd_n_i,
    input wire data_i,

    output wire [8:0] nibbles_o,
    output reg [7:0] address_o,
    output wire stores_o,  // in this clock, which is a nibble's fourth
    output wire [3:0] nibble_o,
    output wire outputs_o,  // in this clock
    output reg [1:0] read_bit_o,
    output reg reading_o,  // since an output edge, until WR falls or CS rises
    output reg irq_enabled_o,
    output reg source_enabled_o  // TIMER EN or WDT EN has been sent and not taken back
);
  wire [3:0] address_bits = part_i == 3 || part_i == 5 ? 7 : part_i == 6 || part_i == 7 || part_i == 9 ? 8 : 6;
  wire [7:0] last_address = (9'd1 << address_bits) - 9'd1;
  assign nibbles_o = part_i < 2 ? 32 : part_i == 3 ? 96 : part_i == 6 ? 192 : 9'd1 << address_bits;

  reg wr_was, rd_was, timer, wdt;
  reg [3:0] header_clocks, item_clocks;
  reg [2:0] id;
  reg [7:0] bits;

  wire active = !cs_n_i && !rst_i;
  wire wr_rises = active && wr_n_i && !wr_was;
  wire has_id = header_clocks >= 3;
  wire is_command = has_id && id == 3'b100;
  wire is_access = has_id && (id == 3'b101 || id == 3'b110);
  wire addressed = is_access && header_clocks == 3 + address_bits;
  wire rd_edge = part_i >= 7 ? rd_n_i && !rd_was : !rd_n_i && rd_was;
  wire commands = wr_rises && is_command && item_clocks == 8;

  assign stores_o = wr_rises && addressed && id == 3'b101 && item_clocks == 3;
  assign nibble_o = {data_i, bits[0], bits[1], bits[2]};
  assign outputs_o = active && addressed && rd_edge && !wr_rises;

  always @* source_enabled_o = timer || wdt;

  always @(posedge clk_i) begin
    {wr_was, rd_was} <= {wr_n_i, rd_n_i};
    if (wr_rises) begin
      bits <= {bits[6:0], data_i};
      if (!has_id) id <= {id[1:0], data_i};
      if (!has_id || is_access && !addressed) header_clocks <= header_clocks + 1;
      else item_clocks <= stores_o || commands ? 0 : item_clocks + 1;
      if (is_access && !addressed) address_o <= {address_o[6:0], data_i} & last_address;
    end
    if (stores_o || outputs_o && id == 3'b110 && read_bit_o == 3) address_o <= (address_o + 1) & last_address;
    read_bit_o <= stores_o ? 0 : read_bit_o + outputs_o;
    reading_o  <= outputs_o || reading_o && !(wr_was && !wr_n_i);
    if (commands && bits[7:5] == 3'b100) irq_enabled_o <= bits[3];
    if (commands && bits[7:2] == 1 && !bits[0]) timer <= bits[1];
    if (commands && bits[7:2] == 1 && bits[0]) wdt <= bits[1];
    if (!active) {header_clocks, item_clocks, read_bit_o, reading_o} <= 0;
    if (rst_i) {irq_enabled_o, timer, wdt} <= 0;
  end
endmodule

`default_nettype wire
