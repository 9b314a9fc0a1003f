// The iCEBreaker or, with HX8K defined, the HX8K breakout board, with its oscillator, a host and a glass.
`timescale 1ps / 1fs
module bench;
    reg osc_clk = 0;
    always #(5.0e11 / 12.0e6) osc_clk = !osc_clk;

    wire resx, hs_clk, clk_lp_p, clk_lp_n, d0_lp_p, d0_lp_n, lp_dir, clk_term, term;
    wire [3:0] hs, lp_p, lp_n;
    dsi_host host (.board_p(d0_lp_p), .board_n(d0_lp_n), .hs_term({3'b0, term}), .*);
    assign d0_lp_p = lp_dir ? 1'bz : lp_p[0];
    assign d0_lp_n = lp_dir ? 1'bz : lp_n[0];

`ifndef HX8K
    // How soon the board answers the host's last LP state: D-PHY's limits, at 192 Mb/s.
    localparam SETTLE_PS = 85_000 + 6 * 5_208, EXIT_PS = 100_000, TLPX_PS = 59_702;
    real changed = 0;
    always @(edge lp_p[0], edge lp_n[0]) changed <= $realtime;
    always @(posedge term)
        if ($realtime - changed > SETTLE_PS) $fatal(1, "terminated after the earliest settle time");
    always @(negedge term)
        if ($time > 0 && !(lp_p[0] && lp_n[0] && $realtime - changed < EXIT_PS))
            $fatal(1, "still terminated when the next burst may start");
    always @(posedge lp_dir)
        if ($realtime - changed < TLPX_PS || $realtime - changed > 2 * TLPX_PS)
            $fatal(1, "the bus was taken after %f ps, outside TTA-SURE", $realtime - changed);
`endif

    wire video_clk, hsync, vsync, de;
    wire [7:0] red, green, blue;
    rgb_glass glass (.clock(video_clk), .*);

    wire fault_led;
`ifdef HX8K
    wire faulted_n = !fault_led;
`else
    wire faulted_n = fault_led;
`endif
    integer faults;
    initial faults = $fopen("faults.txt", "w");
    always @(negedge faulted_n) if ($time > 0) $fdisplay(faults, "a fault at %0d ps", $time);

    wire uart_rx, uart_tx;
    serial_adapter #(.BAUD(1_000_000)) adapter (.to_board(uart_rx), .from_board(uart_tx));

    ddic_board board (
        .uart_rx$0(uart_rx), .uart_tx$0(uart_tx),
        .osc_clk, .resx, .hs_clk, .clk_lp_p, .clk_lp_n, .d0_lp_p, .d0_lp_n, .lp_dir, .clk_term,
        .hs$0(hs[0]), .hs_term$0(term), .video_clk, .hsync, .vsync, .de, .led$1(fault_led),
`ifdef HX8K
        .red$0(red[2]), .red$1(red[3]), .red$2(red[4]), .red$3(red[5]), .red$4(red[6]), .red$5(red[7]),
        .green$0(green[2]), .green$1(green[3]), .green$2(green[4]), .green$3(green[5]), .green$4(green[6]), .green$5(green[7]),
        .blue$0(blue[2]), .blue$1(blue[3]), .blue$2(blue[4]), .blue$3(blue[5]), .blue$4(blue[6]), .blue$5(blue[7])
`else
        .red$0(red[6]), .red$1(red[7]), .blue$0(blue[6]), .blue$1(blue[7]),
        .green$0(green[5]), .green$1(green[6]), .green$2(green[7])
`endif
    );
endmodule
