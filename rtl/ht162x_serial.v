// The serial interface: turns CS, WR, RD and DATA into commands and RAM accesses.
`default_nettype none

module ht162x_serial (
    input wire clk_i,
    input wire rst_i,
    input wire [3:0] address_bits_i,
    input wire read_on_rise_i,

    input  wire cs_n_i,
    input  wire wr_n_i,
    input  wire rd_n_i,
    input  wire data_i,
    output wire data_o,
    output wire data_oe_o,

    output wire command_valid_o,
    output wire [7:0] command_o,

    output wire [7:0] address_o,
    output wire write_o,
    output wire [3:0] write_data_o,
    output wire read_o,
    input wire [3:0] read_data_i  // from the clock after read_o on
);
  localparam [2:0] ID = 3'd0, COMMAND = 3'd1, WRITE_ADDRESS = 3'd2, READ_ADDRESS = 3'd3;
  localparam [2:0] WRITE = 3'd4, READ = 3'd5, IGNORE = 3'd6;

  reg wr_n_q, rd_n_q, drive_q;
  reg [2:0] state_q;
  reg [3:0] count_q;  // bits taken of the current field
  reg [7:0] shift_q, address_q;
  reg [1:0] next_bit_q, out_bit_q;

  wire selected = !cs_n_i && !rst_i;
  wire wr_rise = selected && wr_n_i && !wr_n_q;
  wire wr_fall = !wr_n_i && wr_n_q;
  wire rd_output_edge = selected && rd_n_i != rd_n_q && rd_n_i == read_on_rise_i;
  wire [7:0] address_mask = ~(8'hff << address_bits_i);
  wire [7:0] next_address = (address_q + 8'd1) & address_mask;

  assign command_valid_o = wr_rise && state_q == COMMAND && count_q == 4'd8;
  assign command_o = shift_q;
  assign address_o = address_q;
  assign write_o = wr_rise && state_q == WRITE && count_q == 4'd3;
  assign write_data_o = {data_i, shift_q[0], shift_q[1], shift_q[2]};
  assign read_o = rd_output_edge && !wr_rise && (state_q == WRITE || state_q == READ);
  assign data_o = read_data_i[out_bit_q];
  assign data_oe_o = drive_q;

  always @(posedge clk_i) begin
    wr_n_q <= wr_n_i;
    rd_n_q <= rd_n_i;

    if (wr_fall) drive_q <= 1'b0;

    if (read_o) begin
      drive_q <= 1'b1;
      out_bit_q <= next_bit_q;
      next_bit_q <= next_bit_q + 2'd1;
      if (state_q == READ && next_bit_q == 2'd3) address_q <= next_address;
    end

    if (wr_rise) begin
      shift_q <= {shift_q[6:0], data_i};
      count_q <= count_q + 4'd1;
      case (state_q)
        ID:
        if (count_q == 4'd2) begin
          count_q <= 4'd0;
          case ({shift_q[1:0], data_i})
            3'b100:  state_q <= COMMAND;
            3'b101:  state_q <= WRITE_ADDRESS;
            3'b110:  state_q <= READ_ADDRESS;
            default: state_q <= IGNORE;
          endcase
        end
        COMMAND: if (command_valid_o) count_q <= 4'd0;
        WRITE_ADDRESS, READ_ADDRESS: begin
          address_q <= {address_q[6:0], data_i} & address_mask;
          if (count_q == address_bits_i - 4'd1) begin
            count_q <= 4'd0;
            state_q <= state_q == READ_ADDRESS ? READ : WRITE;
          end
        end
        WRITE:
        if (write_o) begin
          count_q <= 4'd0;
          next_bit_q <= 2'd0;
          address_q <= next_address;
        end
        default: ;
      endcase
    end

    if (!selected) begin
      state_q <= ID;
      count_q <= 4'd0;
      next_bit_q <= 2'd0;
      drive_q <= 1'b0;
    end
  end
endmodule

`default_nettype wire
