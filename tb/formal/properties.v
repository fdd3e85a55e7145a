// The core's promises, for any inputs at all after one clock of reset. prove.py picks one with
// -DPROPERTY, and with -DCOVER asks instead for a run that reaches its premise.
`default_nettype none

module properties #(
    parameter [3:0] PART = 4'd1,
    parameter TICK_BITS = 1
) (
    input wire clk_i,
    input wire rst_i,
    input wire [TICK_BITS-1:0] ticks_i,
    input wire cs_n_i,
    input wire wr_n_i,
    input wire rd_n_i,
    input wire data_i
);
  reg started = 1'b0;
  wire rst = rst_i || !started;

  always @(posedge clk_i) started <= 1'b1;

  wire data, data_oe, irq_n, bz, bz_n;

  ht162x_core #(
      .TICK_BITS(TICK_BITS)
  ) core (
      .clk_i(clk_i),
      .rst_i(rst),
      .part_i(PART),
      .osc_ticks_i(ticks_i),
      .cs_n_i(cs_n_i),
      .wr_n_i(wr_n_i),
      .rd_n_i(rd_n_i),
      .data_i(data_i),
      .data_o(data),
      .data_oe_o(data_oe),
      .irq_n_o(irq_n),
      .bz_o(bz),
      .bz_n_o(bz_n)
  );

  wire [8:0] nibbles;
  wire [7:0] address;
  wire [3:0] nibble;
  wire [1:0] read_bit;
  wire stores, outputs, reading, irq_enabled, source_enabled;

  pin_reference reference (
      .clk_i(clk_i),
      .rst_i(rst),
      .part_i(PART),
      .cs_n_i(cs_n_i),
      .wr_n_i(wr_n_i),
      .rd_n_i(rd_n_i),
      .data_i(data_i),
      .nibbles_o(nibbles),
      .address_o(address),
      .stores_o(stores),
      .nibble_o(nibble),
      .outputs_o(outputs),
      .read_bit_o(read_bit),
      .reading_o(reading),
      .irq_enabled_o(irq_enabled),
      .source_enabled_o(source_enabled)
  );

  // Yosys joins these to the core's signals of the same name when it flattens the design.
  (* hierconn *) wire [2:0] \core.serial.state_q ;
  (* hierconn *) wire [3:0] \core.serial.count_q ;
  (* hierconn *) wire [1:0] \core.serial.next_bit_q ;
  (* hierconn *) wire [7:0] \core.ram.watched ;
  (* hierconn *) wire [3:0] \core.ram.content ;

  wire [7:0] watched = \core.ram.watched ;
  wire [3:0] content = \core.ram.content ;
  wire stores_watched = stores && address == watched && watched < nibbles;
  wire interface_idle = {\core.serial.state_q , \core.serial.count_q , \core.serial.next_bit_q , data_oe} == 0;

  reg [3:0] content_before, last_written;
  reg was_high, was_busy, was_stored, is_written = 1'b0, expects_bit, expected_bit;

  always @(posedge clk_i) begin
    was_high <= cs_n_i;
    was_busy <= started && !rst && !interface_idle;
    content_before <= content;
    was_stored <= stores_watched;
    if (stores_watched) {is_written, last_written} <= {1'b1, nibble};
    if (outputs) {expects_bit, expected_bit} <= {is_written && address == watched, last_written[read_bit]};
  end

  // Each is {premise, promise, what the cover adds to the premise}.
  wire [2:0] cs_resets_interface = {was_high, interface_idle, was_busy};
  wire [2:0] ram_changes_on_fourth_clock = {content != content_before, was_stored && content == last_written, watched != 0};
  wire [2:0] read_returns_last_write = {reading && expects_bit, data_oe && data == expected_bit, expected_bit};
  wire [2:0] data_driven_only_while_reading = {data_oe, reading, 1'b1};
  wire [2:0] irq_low_only_when_enabled = {!irq_n, irq_enabled && source_enabled, 1'b1};
  wire [2:0] bz_never_both_high = {bz, !bz_n, 1'b1};

  wire premise, promise, of_interest;
  assign {premise, promise, of_interest} = `PROPERTY;

  always @*
    if (started && premise)
`ifdef COVER
      assert (!of_interest);
`else
      assert (promise);
`endif

`ifdef LEMMAS
  `include "lemmas.vh"
`endif
endmodule

`default_nettype wire
