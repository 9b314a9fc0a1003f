// Writes the time in picoseconds and the levels to pins.txt, at each change of a board's slow pins.
module pin_log (
    input [5:0] leds,
    input te,
    input ledpwm
);
    integer file;
    initial file = $fopen("pins.txt", "w");
    always @(leds, te, ledpwm) $fdisplay(file, "%0d %0d", $time, {ledpwm, te, leds});
endmodule
