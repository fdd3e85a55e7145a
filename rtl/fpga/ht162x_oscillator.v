// One tick for each period of the clock source that the host has selected.
`default_nettype none

module ht162x_oscillator #(
    parameter CLK_HZ = 12_000_000,
    parameter USE_OSCI = 0,
    parameter SET_A = 1  // RC and external run at 256 kHz
) (
    input wire clk_i,
    input wire osci_i,
    input wire [1:0] source_i,  // 0 RC, 1 crystal, 2 external

    output reg tick_o = 1'b0
);
  localparam [1:0] RC = 2'd0, CRYSTAL = 2'd1;

  // A fractional divider, so that the mean frequency is exact. Every source's frequency is a
  // multiple of 256 Hz; whatever power of two the clock shares with that cancels out.
  localparam integer COMMON = (CLK_HZ | 256) & -(CLK_HZ | 256);
  localparam integer MODULUS = CLK_HZ / COMMON;
  localparam integer CRYSTAL_STEP = 32_768 / COMMON;
  localparam integer OTHER_STEP = (SET_A ? 256_000 : 32_000) / COMMON;
  localparam integer CRYSTAL_WRAP = CRYSTAL_STEP - MODULUS, OTHER_WRAP = OTHER_STEP - MODULUS;
  localparam integer BITS = $clog2(MODULUS) + 1;

  reg [BITS-1:0] phase_q = 0;
  reg [2:0] osci_q = 3'b000;

  wire due = !phase_q[BITS-1];
  wire at_32768 = SET_A ? source_i == CRYSTAL : source_i != RC;
  wire [BITS-1:0] step = at_32768 ? CRYSTAL_STEP[BITS-1:0] : OTHER_STEP[BITS-1:0];
  wire [BITS-1:0] wrap = at_32768 ? CRYSTAL_WRAP[BITS-1:0] : OTHER_WRAP[BITS-1:0];

  always @(posedge clk_i) begin
    phase_q <= phase_q + (due ? wrap : step);
    osci_q  <= {osci_q[1:0], osci_i};
    tick_o  <= USE_OSCI && source_i != RC ? osci_q[1] && !osci_q[2] : due;
  end
endmodule

`default_nettype wire
