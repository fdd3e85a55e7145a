// The buzzer pair: opposite square waves, both low when silent.
`default_nettype none

module ht162x_tone (
    input wire on_i,
    input wire low_pitch_i,
    input wire [1:0] phase_i,  // {2 kHz, 4 kHz}

    output wire bz_o,
    output wire bz_n_o
);
  wire wave = phase_i[low_pitch_i];

  assign bz_o   = on_i && wave;
  assign bz_n_o = on_i && !wave;
endmodule

`default_nettype wire
