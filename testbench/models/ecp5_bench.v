// An ECP5 board with up to four lanes, its oscillator, a host and whatever takes its video.
// OSCILLATOR_HZ must be defined, and DVI, SDRAM and SUPPLIES where the build has them.
// NETLIST leaves out what looks inside the board.
module bench;
    reg osc_clk = 0;
    always #(5.0e11 / `OSCILLATOR_HZ) osc_clk = !osc_clk;

    wire resx, hs_clk, clk_lp_p, clk_lp_n, d0_lp_p, d0_lp_n, lp_dir, clk_term;
    wire [3:0] hs, lp_p, lp_n, hs_term;
    dsi_host host (.board_p(d0_lp_p), .board_n(d0_lp_n), .*);
    assign d0_lp_p = lp_dir ? 1'bz : lp_p[0];
    assign d0_lp_n = lp_dir ? 1'bz : lp_n[0];

    wire video_clk, hsync, vsync, de;
    wire [7:0] red, green, blue;
    rgb_glass glass (.clock(video_clk), .*);

`ifdef DVI
    wire [3:0] tmds;
    dvi_monitor monitor (.clock(tmds[3]), .channels(tmds[2:0]));
`endif

`ifdef SDRAM
    wire clk, cke, cs_n, ras_n, cas_n, we_n;
    wire [1:0] ba, dqm;
    wire [12:0] a;
    wire [15:0] dq;
    sdram memory (.*);
`endif

`ifdef SUPPLIES
    // The filters must have had time to settle, and the duty cycles be those of docs/reference/ecp5.md.
    wire supply_enable;
    wire [2:0] pulses;
    integer samples = 0, high [0:2], rail;
    always @(posedge board.core_clk) if (!supply_enable) begin
        samples = samples + 1;
        for (rail = 0; rail < 3; rail = rail + 1) high[rail] = high[rail] + pulses[rail];
    end
    always @(posedge supply_enable) for (rail = 0; rail < 3; rail = rail + 1) begin
        if ($time < 1000000000) $fatal(1, "the supplies are on within 1 ms");
        if ($rtoi(100.0 * high[rail] / samples + 0.5) != (rail == 2 ? 70 : 13)) $fatal(1, "rail %0d is wrong", rail);
    end
`endif

    wire [5:0] leds;
    wire te, ledpwm;
    pin_log slow_pins (.*);

    wire faulted = leds[5];
    integer faults;
    initial faults = $fopen("faults.txt", "w");
    // Only the light is a pin. The core's bits are noted to say what lit it.
    reg [31:0] errors = 0;
`ifndef NETLIST
    always @(posedge board.core_clk) errors <= board.u_core.errors;
`endif
    always @(posedge faulted) $fdisplay(faults, "errors %0h at %0d ps", errors, $time);

    wire clock_in_hs = leds[1];
    integer lit;
    initial lit = $fopen("hs_light.txt", "w");
    // When it came on, if it stayed on for 100 ns.
    always @(posedge clock_in_hs) #100000 if (clock_in_hs) $fdisplay(lit, "%0d", $time - 100000);

    wire uart_rx, uart_tx;
    serial_adapter adapter (.to_board(uart_rx), .from_board(uart_tx));

    // The test takes out the pins that a build lacks.
    ddic_board board (
        .uart_rx$0(uart_rx), .uart_tx$0(uart_tx),
        .osc_clk, .resx, .hs_clk, .clk_lp_p, .clk_lp_n, .d0_lp_p, .d0_lp_n, .lp_dir, .clk_term,
        .hs$0(hs[0]), .hs$1(hs[1]), .hs$2(hs[2]), .hs$3(hs[3]),
        .hs_term$0(hs_term[0]), .hs_term$1(hs_term[1]), .hs_term$2(hs_term[2]), .hs_term$3(hs_term[3]),
        .upper_lp_p$0(lp_p[1]), .upper_lp_p$1(lp_p[2]), .upper_lp_p$2(lp_p[3]),
        .upper_lp_n$0(lp_n[1]), .upper_lp_n$1(lp_n[2]), .upper_lp_n$2(lp_n[3]),
        .tmds$0(tmds),
        .sdram_clk$0(clk), .sdram_cke$0(cke), .sdram_cs_n$0(cs_n), .sdram_command_n$0({ras_n, cas_n, we_n}),
        .sdram_ba$0(ba), .sdram_dqm$0(dqm), .sdram_a$0(a), .sdram_dq$0(dq),
        .supply_enable$0(supply_enable),
        .supply_pulses$0(pulses[0]), .supply_pulses$1(pulses[1]), .supply_pulses$2(pulses[2]),
        .red$0(red[7]), .green$0(green[6]), .green$1(green[7]), .blue$0(blue[7]),
        .led$0(leds[0]), .led$1(leds[1]), .led$2(leds[2]), .led$3(leds[3]), .led$4(leds[4]), .led$5(leds[5]),
        .te, .ledpwm$0(ledpwm), .video_clk, .hsync, .vsync, .de, .red, .green, .blue
    );
endmodule
