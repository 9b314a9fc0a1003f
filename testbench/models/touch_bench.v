// The touch port and a memory behind it, driven a step at a time from standard input.
// A line gives the host's pins, the memory's delay in clocks, and picoseconds to wait.
// The answer is the port's pins, and each access that the memory took meanwhile.
module bench;
    reg clock = 0;
    always #5000 clock = !clock;

    reg resx = 1, csx = 1, sck = 0, mosi = 0, im_spi = 0, scl = 1, sda = 1, new_data = 0;
    wire miso, miso_drive, scl_low, sda_low, tp_int, active, late, valid, write, ram;
    wire [13:0] address;
    wire [1:0] lanes;
    wire [15:0] data;
    reg [15:0] words [0:32767];
    integer delay = 0, waited = 0, time_ps, pins, each;
    wire ready = valid && waited >= delay;
    wire scl_wire = scl && !scl_low, sda_wire = sda && !sda_low;

    ddic_touch port (
        .core_clk(clock), .tp_resx(resx), .tp_csx(csx), .tp_spi_clk(sck), .tp_mosi(mosi), .im_spi(im_spi),
        .tp_scl(scl_wire), .tp_sda(sda_wire), .tp_miso(miso), .tp_miso_drive(miso_drive),
        .tp_scl_low(scl_low), .tp_sda_low(sda_low), .tp_int(tp_int), .new_data(new_data),
        .mem_valid(valid), .mem_ready(ready), .mem_write(write), .mem_ram(ram), .mem_address(address),
        .mem_lanes(lanes), .mem_write_data(data), .mem_read_data(ready ? words[{ram, address}] : 16'hdead),
        .ram_header(16'hc35a), .host_active(active), .mem_late(late));

    always @(posedge clock) begin
        waited <= valid && !ready ? waited + 1 : 0;
        if (late) $display("late");
        if (ready && !write) $display("read %0s %h %b", ram ? "ram" : "reg", address, lanes);
        if (ready && write) begin
            $display("write %0s %h %b %h", ram ? "ram" : "reg", address, lanes, data);
            if (lanes[1]) words[{ram, address}][15:8] <= data[15:8];
            if (lanes[0]) words[{ram, address}][7:0] <= data[7:0];
        end
    end

    initial begin
        for (each = 0; each < 32768; each = each + 1) words[each] = 0;
        while ($fscanf(32'h8000_0000, "%d %d %d", pins, delay, time_ps) == 3) begin
            {new_data, sda, scl, im_spi, mosi, sck, csx, resx} = pins[7:0];
            #(time_ps) $display("=%0d", {active, tp_int, sda_wire, scl_wire, miso_drive, miso});
            $fflush;
        end
        $finish;
    end
endmodule
