// Behavioural models of the ECP5 primitives that the boards use. Times are in picoseconds.
// docs/reference/ecp5.md gives the sources of their bit order and latency.

module BB (inout B, input I, input T, output O);
    assign B = T ? 1'bz : I;
    assign O = B;
endmodule

module OFS1P3DX (input D, SP, SCLK, CD, output reg Q = 0);
    always @(posedge SCLK) if (CD) Q <= 0; else if (SP) Q <= D;
endmodule

module OFS1P3BX (input D, SP, SCLK, PD, output reg Q = 1);
    always @(posedge SCLK) if (PD) Q <= 1; else if (SP) Q <= D;
endmodule

module IFS1P3DX (input D, SP, SCLK, CD, output reg Q = 0);
    always @(posedge SCLK) if (CD) Q <= 0; else if (SP) Q <= D;
endmodule

// D0 leaves while SCLK is high, and D1 while it is low, after a latency that no design here depends on.
module ODDRX1F (input SCLK, RST, D0, D1, output reg Q = 0);
    reg [1:0] taken = 0, waiting = 0;
    reg second = 0;
    always @(posedge SCLK or negedge SCLK)
        if (RST) {taken, waiting, second, Q} <= 0;
        else if (SCLK) {taken, waiting, second, Q} <= {D1, D0, taken, waiting};
        else Q <= second;
endmodule

// 25 ps a step. The clock's own way to the register, in ECLKSYNCB, matches 11 of them.
module DELAYG #(parameter DEL_MODE = "USER_DEFINED", parameter DEL_VALUE = 0) (input A, output Z);
    delay_line line (A, 25 * DEL_VALUE + 1, Z);
endmodule

// Only steps that lengthen it are modelled.
module DELAYF #(parameter DEL_MODE = "USER_DEFINED", parameter DEL_VALUE = 0) (
    input A, LOADN, MOVE, DIRECTION, output Z, CFLAG
);
    integer steps = DEL_VALUE;
    assign CFLAG = steps == 127;
    always @(negedge MOVE or negedge LOADN)
        if (!LOADN) steps <= DEL_VALUE;
        else if (DIRECTION) $fatal(1, "not modelled");
        else if (!CFLAG && $time > 0) steps <= steps + 1;
    delay_line line (A, 25 * steps + 1, Z);
endmodule

// STOP takes four falling edges to act, so the gate only ever moves while the clock is low.
module ECLKSYNCB (input ECLKI, STOP, output reg ECLKO = 0);
    reg [3:0] running = 0;
    always @(negedge ECLKI) running <= {running[2:0], !STOP};
    always @(ECLKI) ECLKO <= #276 ECLKI && running[3];
endmodule

// Its reset starts at once, and ends a clock late.
module CLKDIVF #(parameter DIV = "2.0") (input CLKI, RST, ALIGNWD, output reg CDIVX = 0);
    reg resetting = 1;
    initial if (DIV != "2.0") $fatal(1, "only division by 2 is modelled");
    always @(posedge CLKI or posedge RST)
        if (RST) {resetting, CDIVX} <= 2'b10;
        else {resetting, CDIVX} <= {1'b0, !resetting && !CDIVX};
endmodule

// Q0 is the earliest bit, and was taken at a rising edge of ECLK.
module IDDRX2F (input D, ECLK, SCLK, RST, ALIGNWD, output reg Q0 = 0, Q1 = 0, Q2 = 0, Q3 = 0);
    reg resetting = 1, odd = 0, updates = 0, rising = 0, falling = 0;
    reg [3:0] shifted = 0, held = 0;
    always @(negedge ECLK or posedge RST) falling <= RST ? 0 : D;
    always @(posedge ECLK or posedge RST)
        if (RST) begin
            resetting <= 1;
            {odd, updates, rising, shifted, held} <= 0;
        end else begin
            resetting <= 0;
            if (!resetting) {odd, updates} <= {!odd, odd};
            rising <= D;
            shifted <= {falling, rising, shifted[3:2]};
            if (updates) held <= shifted;
        end
    always @(posedge SCLK or posedge RST) {Q3, Q2, Q1, Q0} <= RST ? 0 : held;
endmodule

// Works its frequency out from its input and its dividers, and holds them to the data sheet.
// Only CLKOS is made. It is locked after 20 microseconds, where a real one may take 15 ms.
module EHXPLLL #(
    parameter CLKI_DIV = 1, CLKFB_DIV = 1, FEEDBK_PATH = "CLKOP", DPHASE_SOURCE = "DISABLED",
    parameter CLKOP_ENABLE = "ENABLED", CLKOP_DIV = 8, CLKOP_CPHASE = 0,
    parameter CLKOS_ENABLE = "DISABLED", CLKOS_DIV = 8, CLKOS_CPHASE = 0
) (
    input CLKI, CLKFB, RST, STDBY, PLLWAKESYNC, ENCLKOP, ENCLKOS,
    input PHASESEL0, PHASESEL1, PHASEDIR, PHASESTEP, PHASELOADREG,
    output CLKOP,
    output reg CLKOS = 0,
    output reg LOCK = 0
);
    real detector, vco, next_edge, turned = 0, raised = 0;
    integer steps_later = 0;
    assign CLKOP = 0;

    initial begin
        @(posedge CLKI) next_edge = $realtime;
        @(posedge CLKI) detector = ($realtime - next_edge) * CLKI_DIV;
        vco = detector / (CLKFB_DIV * CLKOP_DIV);
        if (detector > 100001) $fatal(1, "the phase detector is under 10 MHz");
        if (vco < 1249.9 || vco > 2500.1) $fatal(1, "the VCO is outside 400 to 800 MHz");
        if (FEEDBK_PATH != "CLKOP" || CLKOS_ENABLE != "ENABLED") $fatal(1, "not modelled");
        next_edge = $realtime;
        forever begin
            next_edge = next_edge + vco * CLKOS_DIV / 2;
            #(next_edge + steps_later * vco / 8 - $realtime) CLKOS = !CLKOS;
        end
    end
    initial #20000000 LOCK = 1;

    if (DPHASE_SOURCE == "ENABLED") begin : steering
        always @(posedge PHASEDIR or negedge PHASEDIR) turned = $realtime;
        always @(posedge PHASESTEP) raised = $realtime;
        always @(negedge PHASESTEP) if (LOCK) begin
            if (PHASESEL0 || PHASESEL1) $fatal(1, "only CLKOS may be stepped");
            if (raised - turned < 5000) $fatal(1, "PHASEDIR was not set up");
            if ($realtime - raised < 4 * vco || $realtime - raised < 5000) $fatal(1, "PHASESTEP is too short");
            steps_later = steps_later + (PHASEDIR ? -1 : 1);
        end
    end
endmodule
