// The iCE40's PLL with simple feedback, which Yosys's cells_sim.v declares but does not model.
// It stops the run if its settings break the data sheet's limits.
`timescale 1ps / 1fs
module SB_PLL40_2F_PAD #(
    parameter FEEDBACK_PATH = "SIMPLE",
    parameter PLLOUT_SELECT_PORTA = "GENCLK",
    parameter PLLOUT_SELECT_PORTB = "GENCLK",
    parameter [3:0] DIVR = 0,
    parameter [6:0] DIVF = 0,
    parameter [2:0] DIVQ = 0,
    parameter [2:0] FILTER_RANGE = 0
) (
    input PACKAGEPIN,
    input RESETB,
    input BYPASS,
    output PLLOUTGLOBALA,
    output PLLOUTGLOBALB,
    output reg LOCK = 0
);
    localparam LOCK_PS = 50_000_000;
    reg full = 0, half = 0;
    assign PLLOUTGLOBALA = PLLOUT_SELECT_PORTA == "GENCLK_HALF" ? half : full;
    assign PLLOUTGLOBALB = PLLOUT_SELECT_PORTB == "GENCLK_HALF" ? half : full;
    // The data sheet does not say how the two outputs line up, so they do not.
    always @(posedge full) #1300 half = !half;

    initial begin : oscillate
        real start, detector_mhz, vco_mhz;
        @(posedge PACKAGEPIN) start = $realtime;
        @(posedge PACKAGEPIN) detector_mhz = 1.0e6 / ($realtime - start) / (DIVR + 1);
        vco_mhz = detector_mhz * (DIVF + 1);
        if (FEEDBACK_PATH != "SIMPLE" || !RESETB || BYPASS) $fatal(1, "the PLL is not running");
        if (detector_mhz < 10 || detector_mhz > 133 || vco_mhz < 533 || vco_mhz > 1066)
            $fatal(1, "the PLL's detector is at %f MHz, and its VCO at %f", detector_mhz, vco_mhz);
        forever #(5.0e5 * (1 << DIVQ) / vco_mhz) full = !full;
    end
    initial #LOCK_PS LOCK = 1;
endmodule

// The same PLL, fed from the fabric.
module SB_PLL40_2F_CORE #(
    parameter FEEDBACK_PATH = "SIMPLE",
    parameter PLLOUT_SELECT_PORTA = "GENCLK",
    parameter PLLOUT_SELECT_PORTB = "GENCLK",
    parameter [3:0] DIVR = 0,
    parameter [6:0] DIVF = 0,
    parameter [2:0] DIVQ = 0,
    parameter [2:0] FILTER_RANGE = 0
) (
    input REFERENCECLK,
    input RESETB,
    input BYPASS,
    output PLLOUTCOREA,
    output PLLOUTCOREB,
    output LOCK
);
    SB_PLL40_2F_PAD #(FEEDBACK_PATH, PLLOUT_SELECT_PORTA, PLLOUT_SELECT_PORTB, DIVR, DIVF, DIVQ, FILTER_RANGE)
        pll (REFERENCECLK, RESETB, BYPASS, PLLOUTCOREA, PLLOUTCOREB, LOCK);
endmodule
