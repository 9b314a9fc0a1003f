// ddic as the peripheral in a plain Verilog testbench. The tasks play a one-lane host, which wakes
// a JD9852, reads its power mode back, writes a picture, and checks every pixel that comes out.
// To test a host of your own, put it in place of the tasks.
//
//   $ ddic verilog --panel jd9852 --size 8x4
//   $ iverilog -g2005 -o out/testbench testbench.v out/ddic.v
//   $ vvp out/testbench

`timescale 1ns / 1ps

module testbench;
    localparam WIDTH = 8, HEIGHT = 4;
    // D-PHY's shortest LP state, in ns.
    localparam T_LPX = 50;

    reg core_clk = 0, pixel_clk = 0, byte_clk = 0;
    always #5 core_clk = !core_clk;  // 100 MHz, as the header of ddic.v asks
    always #3 pixel_clk = !pixel_clk;  // Any rate will do for GRAM
    always #8 byte_clk = !byte_clk;  // 500 Mb/s

    // LP levels are {positive, negative}. Either end may drive lane 0.
    reg [1:0] clock_lane = 2'b11, host_drive = 2'b11;
    wire [1:0] chip_drive;
    wire [3:0] lp_drive;
    wire [1:0] lane = lp_drive[0] ? chip_drive : host_drive;
    reg [7:0] hs_byte = 0;

    wire vsync, de, display_enable;
    wire [23:0] rgb;
    wire [18:0] errors;

    ddic chip (
        .core_clk(core_clk), .pixel_clk(pixel_clk), .byte_clk(byte_clk), .resx(1'b1),
        .clk_lp_p(clock_lane[1]), .clk_lp_n(clock_lane[0]),
        .lp_p({3'b111, lane[1]}), .lp_n({3'b111, lane[0]}), .hs_data({24'b0, hs_byte}),
        .lp_drive(lp_drive), .lp_out_p(chip_drive[1]), .lp_out_n(chip_drive[0]), .contention(1'b0),
        .lane_select(2'd0), .lane_swap(2'd3), .pn_swap(1'b0), .error_select(5'd0),
        .vsync(vsync), .de(de), .red(rgb[23:16]), .green(rgb[15:8]), .blue(rgb[7:0]),
        .display_enable(display_enable), .errors(errors)
    );

    // ---- Packets. The earliest byte is lowest, and each byte's lowest bit goes first.

    function [31:0] header(input [7:0] identifier, input [15:0] word);
        reg [23:0] d;
        begin
            d = {word, identifier};
            header = {2'b00, ^(d & 24'heffc00), ^(d & 24'hdf03f0), ^(d & 24'hb8e38e),
                      ^(d & 24'h749a6d), ^(d & 24'hf2555b), ^(d & 24'hf12cb7), d};
        end
    endfunction

    function [15:0] next_checksum(input [15:0] sum, input [7:0] data);
        begin
            next_checksum = sum ^ data;
            repeat (8) next_checksum = (next_checksum >> 1) ^ (next_checksum[0] ? 16'h8408 : 16'h0);
        end
    endfunction

    // ---- Low power

    task lp(input [1:0] levels);
        begin
            host_drive = levels;
            #T_LPX;
        end
    endtask

    // A short packet in escape mode, after the command for LP data.
    task lp_send(input [7:0] identifier, input [15:0] word);
        reg [39:0] bits;
        begin
            bits = {header(identifier, word), 8'h87};
            lp(2'b10); lp(2'b00); lp(2'b01); lp(2'b00);
            repeat (40) begin
                lp(bits[0] ? 2'b10 : 2'b01); lp(2'b00);
                bits = bits >> 1;
            end
            lp(2'b10); lp(2'b11); lp(2'b11);
        end
    endtask

    task chip_sends(input [1:0] levels);
        begin
            @(lane) #1;
            if (lane !== levels) $fatal(1, "the chip drove LP-%b, not LP-%b", lane, levels);
        end
    endtask

    // Hands the bus to the chip, takes a short packet from it, and takes the bus back.
    task turnaround(output [31:0] reply);
        reg [39:0] bits;
        begin
            lp(2'b10); lp(2'b00); lp(2'b10); lp(2'b00);
            chip_sends(2'b10); chip_sends(2'b11);
            chip_sends(2'b10); chip_sends(2'b00); chip_sends(2'b01); chip_sends(2'b00);
            repeat (40) begin
                @(lane) #1 bits = {lane == 2'b10, bits[39:1]};
                chip_sends(2'b00);
            end
            if (bits[7:0] !== 8'h87) $fatal(1, "the escape command is %h", bits[7:0]);
            reply = bits[39:8];
            wait (!lp_drive[0]);
            lp(2'b00); lp(2'b10); lp(2'b11); lp(2'b11);
        end
    endtask

    // ---- High speed, as a deserialiser delivers it

    reg [15:0] checksum;

    task hs(input [7:0] data);
        begin
            @(negedge byte_clk) hs_byte = data;
            checksum = next_checksum(checksum, data);
        end
    endtask

    // Six bits a channel, and no two pixels alike.
    function [17:0] pixel(input integer index);
        pixel = 18'd7919 * (index + 1);
    endfunction

    task hs_send_picture;
        reg [31:0] head;
        reg [17:0] colour;
        reg [15:0] sum;
        integer i;
        begin
            clock_lane = 2'b01;
            #T_LPX clock_lane = 2'b00;
            #400 lp(2'b01); lp(2'b00);
            repeat (12) hs(8'h00);
            hs(8'hb8);

            head = header(8'h39, 1 + 3 * WIDTH * HEIGHT);
            for (i = 0; i < 4; i = i + 1) hs(head[8 * i +: 8]);
            checksum = 16'hffff;
            hs(8'h2c);
            for (i = 0; i < WIDTH * HEIGHT; i = i + 1) begin
                colour = pixel(i);
                hs({colour[17:12], 2'b00}); hs({colour[11:6], 2'b00}); hs({colour[5:0], 2'b00});
            end
            sum = checksum;
            hs(sum[7:0]); hs(sum[15:8]);

            // The trail is the opposite of the last bit. The clock lane stays in HS.
            repeat (5) hs({8{!sum[15]}});
            lp(2'b11); lp(2'b11);
        end
    endtask

    // ---- The glass

    function [7:0] widen(input [5:0] level);
        widen = {level, level[5:4]};
    endfunction

    task check_frame;
        reg [17:0] colour;
        integer i;
        begin
            @(posedge vsync);
            for (i = 0; i < WIDTH * HEIGHT; i = i + 1) begin
                @(posedge pixel_clk);
                while (de !== 1'b1) @(posedge pixel_clk);
                colour = pixel(i);
                if (rgb !== {widen(colour[17:12]), widen(colour[11:6]), widen(colour[5:0])})
                    $fatal(1, "pixel %0d is %h", i, rgb);
            end
        end
    endtask

    // ---- The test

    always @(posedge core_clk) if (errors !== 0) $fatal(1, "link errors %b", errors);
    initial #100_000 $fatal(1, "timed out");

    reg [31:0] reply;
    initial begin
        // A real chip needs waits of milliseconds around sleep-out. This one does not.
        #1000 lp_send(8'h05, 8'h11);  // Sleep out
        lp_send(8'h05, 8'h29);  // Display on
        #500 if (display_enable !== 1'b1) $fatal(1, "the display is off");

        lp_send(8'h06, 8'h0a);  // Read the power mode
        turnaround(reply);
        if (reply !== header(8'h21, 8'h9c)) $fatal(1, "the reply is %h", reply);

        hs_send_picture;
        #1000 check_frame;
        $display("PASS: power mode %h, and %0d pixels", reply[15:8], WIDTH * HEIGHT);
        $finish;
    end
endmodule
