// The receiver keeps its remainder in another basis. `in_basis` is what it should hold for a value of
// the serial register. This is only a witness: if it were wrong, the proofs would fail.
function [15:0] times_x(input [15:0] value);
    times_x = {value[14:0], value[15]} ^ {value[15], 6'b0, value[15], 5'b0};
endfunction

function [15:0] product(input [15:0] a, input [15:0] b);
    integer place;
    begin
        product = 0;
        for (place = 15; place >= 0; place = place - 1)
            product = (product << 1) ^ (product[15] ? 16'h1021 : 16'h0) ^ (b[place] ? a : 16'h0);
    end
endfunction

// The scale times each power of x's eighth root, the highest power lowest.
function [255:0] columns(input [15:0] scale);
    integer round;
    reg [15:0] root, column;
    begin
        root = 2;
        for (round = 0; round < 12; round = round + 1) root = product(root, root);
        column = scale;
        columns = 0;
        for (round = 0; round < 16; round = round + 1) begin
            columns = (columns << 16) | column;
            column = product(column, root);
        end
    end
endfunction
localparam [255:0] COLUMNS = columns(16'h0a58);

function [15:0] in_basis(input [15:0] serial, input [1:0] last_lane);
    integer place;
    begin
        in_basis = 0;
        for (place = 0; place < 16; place = place + 1)
            in_basis = in_basis ^ ({16{serial[place]}} & COLUMNS[16 * place +: 16]);
        for (place = 1; place < 4; place = place + 1)
            in_basis = last_lane < place ? times_x(in_basis) : in_basis;
    end
endfunction
