//! The debug port as `ddic verilog --debug` gives it. The tests of `ddic hil` have the rest.

use std::process::Command;

use ddic_cells::verilog::NO_INITIAL_VALUES;
use ddic_hdl::{Config, Ddic, DebugPort};
use ddic_protocol::Profile;
use ddic_protocol::debug::{self, Job, Region, Setting, Verb};
use ddic_testbench::{hex, packet};

use crate::tools::{folder, has_icarus, succeed};

const BENCH: &str = "
module bench;
    reg clock = 0, resx = 0;
    initial #20_000_000 resx = 1;
    always #5000 clock = !clock;
    wire debug_rx, debug_tx;
    serial_adapter #(.BAUD(25_000_000)) adapter (.to_board(debug_rx), .from_board(debug_tx));
    ddic chip (
        .core_clk(clock), .pixel_clk(clock), .byte_clk(1'b0), .resx(resx), .clk_lp_p(1'b1), .clk_lp_n(1'b1),
        .lp_p(4'hf), .lp_n(4'hf), .hs_data(0), .contention(1'b0), .lane_select(2'b0), .lane_swap(2'b0),
        .pn_swap(1'b0), .error_select(5'b0), .debug_skipped(0), .debug_rx(debug_rx), .debug_tx(debug_tx));
    initial #95_000_000 $finish;
endmodule
";

/// Icarus has four states and real event order, so it shows an X or a race that Verilator hides.
/// Every register starts as X, and RESX is low for the first 20 µs.
#[test]
#[ignore = "long"]
fn icarus_injects_and_traces_a_packet() {
    if !has_icarus() {
        return;
    }
    let mut config = Config::new(&Profile::built_in("jd9852").unwrap());
    (config.size, config.debug) = ("8x8".parse().unwrap(), Some(DebugPort::new(25_000_000)));
    let request =
        |verb: Verb, which: u8, rest: &str| [vec![which << 4 | verb as u8], hex(rest)].concat();
    let requests = [
        (
            1,
            [
                request(Verb::Load, Job::Lp as u8, "00 00 04 00"),
                packet("15 51 7e"),
            ]
            .concat(),
        ),
        (15, request(Verb::Set, Setting::Card as u8, "01 00 00 00")),
        // The headers of the trace's first two entries: the reset, and then the packet.
        (35, request(Verb::Read, Region::Starts as u8, "01 00 01 00")),
        (50, request(Verb::Read, Region::Starts as u8, "03 00 03 00")),
    ];
    let lines = (1..).zip(requests).flat_map(|(tag, (us, request))| {
        let frame = debug::frame(&[vec![tag], request].concat());
        frame
            .into_iter()
            .map(move |byte| format!("{}000000 {byte:x}\n", 20 + us))
    });

    let folder = folder();
    let design = [
        &Ddic::verilog(&config).unwrap(),
        include_str!("../../models/serial_adapter.v"),
        BENCH,
    ];
    std::fs::write(folder.path().join("bench.v"), design.concat()).unwrap();
    std::fs::write(folder.path().join("serial.txt"), String::from_iter(lines)).unwrap();
    succeed(
        Command::new("iverilog").args([
            &format!("-D{NO_INITIAL_VALUES}"),
            "-o",
            "bench",
            "bench.v",
        ]),
        folder.path(),
    );
    succeed(Command::new("vvp").arg("bench"), folder.path());
    let heard = hex(&std::fs::read_to_string(folder.path().join("heard.txt")).unwrap());
    let answers: Vec<_> = heard
        .split(|&byte| byte == debug::FLAG)
        .filter_map(debug::contents)
        .collect();
    assert_eq!(answers[2..], [hex("03 00 00 30 00"), hex("04 51 7e 15 00")]);
}

#[test]
fn a_port_that_cannot_work_is_refused() {
    for (panel, baud, cause) in [
        ("jd9852", 12_000_000, "cannot make 12000000 baud"),
        ("jd9852", 0, "cannot make 0 baud"),
        ("tftmd089030", 1_000_000, "has two"),
    ] {
        let mut config = Config::new(&Profile::built_in(panel).unwrap());
        config.debug = Some(DebugPort::new(baud));
        let refusal = config.check().unwrap_err().to_string();
        assert!(refusal.contains(cause), "{refusal}");
    }
}
