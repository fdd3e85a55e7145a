  // prove.py adds this to the end of ht162x_ram, as Yosys has no bind. One cell stands for all:
  // the solver may pick any.
  (* anyconst *) reg [7:0] watched;
  (* keep *) wire [3:0] content = cells_q[watched];
