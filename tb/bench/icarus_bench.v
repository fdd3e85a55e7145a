// The core in Icarus, on the same traffic as the harness and clocked as sparingly: once per edge
// of CS or WR, with no oscillator and no checks. Prints the RAM.
`default_nettype none

module icarus_bench;
  reg clk = 1'b0, rst = 1'b1;
  reg [3:0] pins = 4'hf, next_pins;
  reg [8*256-1:0] path;
  integer file, address;

  ht162x_core core (
      .clk_i(clk),
      .rst_i(rst),
      .part_i(4'd1),
      .osc_ticks_i(1'b0),
      .cs_n_i(pins[0]),
      .wr_n_i(pins[1]),
      .rd_n_i(pins[2]),
      .data_i(pins[3])
  );

  task clock;
    begin
      #1 clk = 1'b1;
      #1 clk = 1'b0;
    end
  endtask

  initial begin
    if (!$value$plusargs("stimulus=%s", path)) $fatal(1, "give +stimulus=FILE");
    file = $fopen(path, "r");
    clock;
    rst = 1'b0;
    while ($fscanf(file, "%h", next_pins) == 1) begin
      if (next_pins[2:0] == pins[2:0]) pins = next_pins;
      else begin
        pins = next_pins;
        clock;
      end
    end
    for (address = 0; address < 32; address = address + 1) $write("%h", core.ram.cells_q[address]);
  end
endmodule

`default_nettype wire
