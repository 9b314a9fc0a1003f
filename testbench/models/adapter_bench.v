// A ULX3S as an SPI display, with a host and a monitor.
// Each line of spi.txt is a time in picoseconds, and the levels of CSX, D/CX, SCL and SDA from then on.
// sdo.txt gets SDO's level at each rising edge of SCL, which a pull-up holds high unless it is driven.
module bench;
    reg osc_clk = 0;
    always #20000 osc_clk = !osc_clk;

    reg csx = 1, dcx = 1, scl = 0, sda = 0;
    reg [3:0] levels;
    reg [63:0] at;
    wire sdo, faulted;
    wire [3:0] tmds;
    pullup (sdo);
    dvi_monitor monitor (.clock(tmds[3]), .channels(tmds[2:0]));
    ddic_board board (.osc_clk, .resx(1'b1), .spi_clk(scl), .csx, .dcx, .sda, .sdo, .tmds$0(tmds), .led$5(faulted));

    integer host, answers, faults;
    always @(posedge scl) $fwrite(answers, "%b", sdo);
    always @(posedge faulted) $fdisplay(faults, "at %0d ps", $time);
    initial begin
        host = $fopen("spi.txt", "r");
        answers = $fopen("sdo.txt", "w");
        faults = $fopen("faults.txt", "w");
        while ($fscanf(host, "%d %b", at, levels) == 2) #(at - $time) {csx, dcx, scl, sda} = levels;
        $finish;
    end
endmodule
