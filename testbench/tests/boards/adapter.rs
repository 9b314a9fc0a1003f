//! The ULX3S as an SPI display with a DVI output.

use std::fmt::Write;

use ddic_protocol::{Bus, Profile};
use ddic_sim::{NS, Picoseconds, US};
use ddic_synth::Request;
use ddic_testbench::board::Simulator;
use ddic_testbench::{hex, noise};

use crate::dvi::{VGA, VGA_FRAME, centred};

/// Four-line SPI in mode 0.
struct Host {
    levels: String,
    now: Picoseconds,
}

impl Host {
    fn hold(&mut self, levels: u8, time: Picoseconds) {
        writeln!(self.levels, "{} {levels:04b}", self.now).unwrap();
        self.now += time;
    }

    fn transfer(&mut self, bytes: &[u8], cycle: Picoseconds) {
        for (index, byte) in bytes.iter().enumerate() {
            for bit in (0..8).rev() {
                let levels = u8::from(index > 0) << 2 | byte >> bit & 1;
                self.hold(levels, cycle / 2);
                self.hold(levels | 0b10, cycle / 2);
            }
        }
        self.hold(0b0000, cycle / 2);
        self.hold(0b1000, US);
    }
}

#[test]
#[ignore = "long"]
fn a_picture_at_the_highest_spi_rate_reaches_the_monitor_and_a_read_is_answered() {
    let mut request = Request::new("ulx3s", &Profile::built_in("jd9852").unwrap());
    request.bus = Bus::Spi4;
    let sources = [
        ("ecp5.v", include_str!("../../models/ecp5.v")),
        ("bench.v", include_str!("../../models/adapter_bench.v")),
        ("ddic_board.v", &ddic_synth::verilog(&request).unwrap()),
    ];
    let picture = noise(request.profile.panel.size, 1);
    let mut host = Host {
        levels: String::new(),
        now: 100 * US,
    };
    for command in ["11", "29", "3a 66"] {
        host.transfer(&hex(command), 16 * NS);
    }
    host.transfer(&[&[0x2c], &picture.as_raw()[..]].concat(), 16 * NS);
    host.transfer(&hex("0a 00"), 150 * NS);
    host.now = 3 * VGA_FRAME + VGA_FRAME / 4;
    host.hold(0b1000, 0);

    let recording = Simulator::new(&sources, &[]).play_file("spi.txt", &host.levels);
    // Booster, awake, normal mode and display on. Until then SDO is not driven.
    assert_eq!(recording.text("sdo.txt").trim_start_matches('1'), "0011100");
    assert_eq!(recording.faults(), "");
    let frame = recording.dvi_frames(true).pop().unwrap();
    assert_eq!((frame.timing, frame.picoseconds), (Some(VGA), VGA_FRAME));
    assert!(frame.picture == centred(&picture));
}
