// A USB serial adapter. It sends the bytes of serial.txt, none before its time in picoseconds,
// and notes in heard.txt what comes back.
module serial_adapter #(parameter BAUD = 3_000_000) (output reg to_board, input from_board);
    localparam real BIT = 1.0e12 / BAUD;

    initial begin : sending
        integer file, place;
        reg [63:0] at;
        reg [7:0] data;
        reg [9:0] framed;
        to_board = 1;
        file = $fopen("serial.txt", "r");
        while ($fscanf(file, "%d %h", at, data) == 2) begin
            if (at > $realtime + 0.5) #(at - $realtime);
            framed = {1'b1, data, 1'b0};
            for (place = 0; place < 10; place = place + 1) begin
                to_board = framed[place];
                #(BIT);
            end
        end
    end

    initial begin : hearing
        integer file, place;
        reg [7:0] data;
        file = $fopen("heard.txt", "w");
        #1000 forever begin
            @(negedge from_board) #(BIT / 2);
            for (place = 0; place < 8; place = place + 1) #(BIT) data[place] = from_board;
            #(BIT) if (!from_board) $fatal(1, "a byte has no stop bit");
            $fwrite(file, "%h ", data);
        end
    end
endmodule
