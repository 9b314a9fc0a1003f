// A techmap rule by which each register loads only in the steps in which its clock is high.
// The solver then chooses the order of all edges, and may stop either clock.
(* techmap_celltype = "$dff" *)
module stepped (CLK, D, Q);
    parameter WIDTH = 1, CLK_POLARITY = 1;
    input CLK;
    input [WIDTH - 1:0] D;
    output [WIDTH - 1:0] Q;
    \$ff #(.WIDTH(WIDTH)) _TECHMAP_REPLACE_ (.D(CLK == CLK_POLARITY ? D : Q), .Q(Q));
endmodule
