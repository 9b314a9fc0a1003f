// DSI's definition: a shift register for x^16 + x^12 + x^5 + 1 that takes each byte from bit 0.
function [15:0] serial_crc(input [15:0] start, input [7:0] data);
    integer place;
    reg feedback;
    begin
        serial_crc = start;
        for (place = 0; place < 8; place = place + 1) begin
            feedback = serial_crc[0] ^ data[place];
            serial_crc = {feedback, serial_crc[15:1]} ^ {feedback, 6'b0, feedback, 3'b0};
        end
    end
endfunction
