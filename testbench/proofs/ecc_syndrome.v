// A header decoder works out DSI's syndrome, of any four bytes. One clock from any state.
module proof (input clock, input [31:0] bytes);
    `include "ecc.vh"

    reg started = 0;
    reg [5:0] expected;
    always @(posedge clock) {started, expected} <= {1'b1, syndrome(bytes[29:0])};
    always @* if (started) assert (\at0.syndrome$q == expected);
endmodule
