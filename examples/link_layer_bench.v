// Sends HS bursts to the design in link_layer.rs, and checks the brightness that it keeps.

`timescale 1ns / 1ps

module link_layer_bench;
    reg core_clk = 0, byte_clk = 0;
    always #5 core_clk = !core_clk;  // 100 MHz
    always #8 byte_clk = !byte_clk;  // 500 Mb/s

    reg [7:0] hs_data = 0;
    reg hs_enable = 0;
    wire [7:0] brightness;

    brightness_tap tap (
        .core_clk(core_clk), .byte_clk(byte_clk), .hs_data(hs_data), .hs_enable(hs_enable),
        .brightness(brightness)
    );

    task hs(input [7:0] data);
        @(negedge byte_clk) hs_data = data;
    endtask

    // One burst of `length` bytes, written from left to right, and the brightness after it.
    task burst(input integer length, input [127:0] bytes, input [7:0] expected);
        integer i;
        begin
            hs(8'h00);
            hs_enable = 1;
            repeat (6) hs(8'h00);
            hs(8'hb8);
            for (i = length - 1; i >= 0; i = i - 1) hs(bytes[8 * i +: 8]);
            repeat (5) hs({8{!bytes[7]}});
            hs_enable = 0;
            #500;
            if (brightness !== expected)
                $fatal(1, "after %0h the brightness is %h, not %h", bytes, brightness, expected);
        end
    endtask

    initial begin
        #100;
        burst(4, 32'h15_51_40_38, 8'h40);  // A short write
        burst(4, 32'h15_53_2c_30, 8'h40);  // Another command
        burst(8, 64'h39_02_00_13_51_81_9f_be, 8'h40);  // A long write with a bit wrong: refused
        burst(8, 64'h39_02_00_13_51_80_9f_be, 8'h80);  // The same, undamaged
        burst(4, 32'h15_51_c1_03, 8'hc0);  // A header with a bit wrong: ECC corrects it
        burst(12, 96'h05_11_00_36_15_51_40_38_08_0f_0f_01, 8'h40);  // Sleep out, a write and EoTp
        $display("PASS");
        $finish;
    end
endmodule
