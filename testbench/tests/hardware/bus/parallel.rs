use super::{BusRig, jd9852, strapped};

impl BusRig {
    /// The JD9852's fastest write. The lines hold for only 10 ns after WRX rises.
    fn strobe_in(&mut self, is_data: bool, db: u32) {
        self.pins(15, |pins| {
            (pins.csx, pins.wrx, pins.dcx, pins.db) = (false, false, is_data, db)
        });
        self.pins(10, |pins| pins.wrx = true);
        self.pins(41, |pins| (pins.dcx, pins.db) = (true, !db & 0x3ffff));
    }

    pub(super) fn command_on(&mut self, line: u32, bytes: &[u32]) {
        // The other lines do not matter.
        let others = 0x3ffff & !(0xff << line);
        for (index, byte) in bytes.iter().enumerate() {
            self.strobe_in(index > 0, byte << line | others);
        }
    }

    /// One read, sampled at the access time. Checks when the lines are driven.
    pub(super) fn strobe_out(&mut self, access: u64, low: u64, high: u64) -> u32 {
        let chip = self.pins(access, |pins| pins.rdx = false);
        self.pins(low - access, |_| {});
        let held = self.pins(19, |pins| pins.rdx = true);
        let released = self.pins(61, |_| {});
        self.pins(high - 80, |_| {});
        let drives = [chip, held, released].map(|chip| chip.i80_drive);
        assert_eq!(drives, [1, 1, 0]);
        chip.i80_out
    }
}

/// Each value of the straps, with the lowest line of its commands.
const PORTS: [(u8, u32); 8] = [
    (0b0000, 0),
    (0b0010, 0),
    (0b0001, 0),
    (0b0011, 0),
    (0b1001, 10),
    (0b1011, 10),
    (0b1000, 1),
    (0b1010, 1),
];

#[test]
fn each_packing_has_its_bits_on_the_right_lines() {
    // Red, green and blue are 110001, 011010 and 100111, or as many of their top bits as fit.
    let (deep, high, low) = ("c7699e", "c6699e", "cc6699");
    let cases: [(u8, u8, u32, &[u32], &str); 16] = [
        (0b0000, 0, 6, &[0xc4, 0x68, 0x9c], deep),
        (0b1001, 0, 6, &[0xc4 << 10, 0x68 << 10, 0x9c << 10], deep),
        (0b0010, 0, 6, &[0b110001_011, 0b010_100111], deep),
        (0b1011, 0, 6, &[0b110001_011 << 9, 0b010_100111 << 9], deep),
        (0b0010, 1, 6, &[0xc4, 0x68, 0x9c], deep),
        (0b0001, 0, 6, &[0xc468, 0x9c00], deep),
        (0b0001, 1, 6, &[0xc468, 0x9cff], deep),
        (0b0001, 2, 6, &[0b110001_011010_1001, 0b11 << 14], deep),
        (0b0001, 3, 6, &[0b11, 0b0001_011010_100111], deep),
        (0b1000, 1, 6, &[0xc4 << 10 | 0x68 << 1, 0x9c << 10], deep),
        (0b0011, 0, 6, &[0b110001_011010_100111], deep),
        (0b1010, 0, 6, &[0b110001_011010_100111], deep),
        (0b0001, 0, 5, &[0b11000_011010_10011], high),
        (0b0011, 0, 5, &[0b11_11000_011010_10011], high),
        (0b0001, 0, 3, &[0xfc69], low),
        (0b0011, 0, 3, &[0x3fc69], low),
    ];
    for (im, mdt, format, words, pixel) in cases {
        let mut link = strapped(jd9852(), im);
        link.mdt = mdt;
        let mut rig = BusRig::on(jd9852(), link);
        let (_, line) = PORTS.into_iter().find(|&(known, _)| known == im).unwrap();
        for command in [&[0x11][..], &[0x29], &[0x3a, format], &[0x2c]] {
            rig.command_on(line, command);
        }
        words.iter().for_each(|&word| rig.strobe_in(true, word));
        // GRAM keeps six bits of each widened channel, and widens those again.
        let kept = |at| u8::from_str_radix(&pixel[at..at + 2], 16).unwrap() & 0xfc;
        let shown = [0, 2, 4].map(|at| format!("{:02x}", kept(at) | kept(at) >> 6));
        let expected = shown.concat() + " 000000";
        assert_eq!(
            rig.first_pixels(2),
            expected,
            "{im:#b}, MDT {mdt}, {format}"
        );
    }
}

#[test]
fn a_register_comes_after_one_dummy_read_within_42_ns() {
    for (im, line) in PORTS {
        for phase in 0..10 {
            let mut rig = BusRig::new(jd9852(), im);
            rig.pins(phase, |_| {});
            rig.command_on(line, &[0xdf, 0x98, 0x51, 0xe9]);
            rig.command_on(line, &[0xb7, 0x1e, 0x7d]);
            for (opcode, answer) in [(0xb7, [0x1e, 0x7d, 0]), (0x04, [0x98, 0x51, 0x01])] {
                rig.command_on(line, &[opcode]);
                let [_, data @ ..] = [(); 4].map(|()| rig.strobe_out(42, 45, 115));
                assert_eq!(data, answer.map(|byte| byte << line), "{im:#b}");
            }
        }
    }
}

#[test]
fn memory_comes_after_one_dummy_read_within_340_ns() {
    let cases: [(u8, &[u32]); 4] = [
        (0b0000, &[0xc4, 0x68, 0x9c, 0xfc, 0x00, 0x04]),
        (0b0010, &[0b110001_011, 0b010_100111, 0b111111_000, 1]),
        (0b0001, &[0xc468, 0x9cfc, 0x0004]),
        (0b0011, &[0b110001_011010_100111, 0b111111_000000_000001]),
    ];
    for (im, words) in cases {
        let mut rig = BusRig::new(jd9852(), im);
        rig.send("2c c4 68 9c fc 00 04").command_on(0, &[0x2e]);
        let read: Vec<u32> = (0..=words.len())
            .map(|_| rig.strobe_out(340, 355, 95))
            .collect();
        assert_eq!(read[1..], *words, "{im:#b}");
    }
}

#[test]
fn strobes_while_csx_is_high_are_a_pause_and_a_command_drops_half_a_pixel() {
    let mut rig = BusRig::new(jd9852(), 0b0010);
    rig.send("11; 29; 2c");
    rig.strobe_in(true, 0b111111_000);
    rig.pins(15, |pins| {
        (pins.csx, pins.wrx, pins.db) = (true, false, 0x28)
    });
    rig.pins(50, |pins| pins.wrx = true);
    assert_eq!(rig.pins(100, |pins| pins.rdx = false).i80_drive, 0);
    rig.pins(5_000, |pins| pins.rdx = true);
    rig.strobe_in(true, 0b000_111111);
    rig.strobe_in(true, 0b111111_111);
    rig.send("3c 00 fc 00");
    assert_eq!(rig.first_pixels(3), "ff00ff 00ff00 000000");
}

#[test]
fn a_read_with_dcx_low_leaves_the_lines_alone() {
    let mut rig = BusRig::new(jd9852(), 0b0000);
    rig.command_on(0, &[0x04]);
    let chip = rig.pins(100, |pins| (pins.dcx, pins.rdx) = (false, false));
    assert_eq!(chip.i80_drive, 0);
}
