  // How the core's registers stand to the reference's. Induction needs these, and proves them too;
  // covers and counterexamples are found without them.
  (* hierconn *) wire [7:0] \core.serial.address_q , \core.serial.shift_q , \reference.bits ;
  (* hierconn *) wire [3:0] \reference.header_clocks , \reference.item_clocks , \reference.address_bits ;
  (* hierconn *) wire [2:0] \reference.id ;
  (* hierconn *) wire \core.serial.wr_n_q , \core.serial.rd_n_q , \reference.wr_was , \reference.rd_was ;
  (* hierconn *) wire \core.control.irq_q , \core.control.timer_q , \core.control.wdt_q ;
  (* hierconn *) wire \reference.timer , \reference.wdt , \reference.is_access , \reference.addressed ;

  wire [3:0] header = \reference.header_clocks , items = \reference.item_clocks ;
  wire [3:0] count = \core.serial.count_q ;
  wire [2:0] id = \reference.id , state = \core.serial.state_q ;
  wire [7:0] shift = \core.serial.shift_q ;
  wire [7:0] counted = ~(8'hff << count);
  wire [7:0] address_differs = address ^ \core.serial.address_q ;

  always @*
    if (started) begin
      assert ({\core.serial.wr_n_q , \core.serial.rd_n_q } == {\reference.wr_was , \reference.rd_was });
      assert (\core.serial.next_bit_q == read_bit && data_oe == reading);
      assert (\reference.addressed || !reading && read_bit == 0);
      assert (\core.control.irq_q == irq_enabled);
      assert (\core.control.timer_q <= \reference.timer && \core.control.wdt_q <= \reference.wdt );
      assert (!is_written || watched < nibbles && content == last_written);

      if (header < 3) assert (state == 0 && count == header && items == 0 && ((id ^ shift) & counted) == 0);
      else if (id == 3'b100) assert (state == 1 && header == 3 && count == items && count <= 8);
      else if (!\reference.is_access ) assert (state == 6 && header == 3);
      else if (!\reference.addressed )
        assert (state == (id[0] ? 2 : 3) && count == header - 3 && count < \reference.address_bits &&
                items == 0 && (address_differs & counted) == 0);
      else assert (state == (id[0] ? 4 : 5) && address_differs == 0 && (!id[0] || count == items && count <= 3));

      if (state == 1 || state == 4) assert (((\reference.bits ^ shift) & counted) == 0);
    end
