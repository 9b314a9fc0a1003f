use std::convert::Infallible;

use ddic_protocol::BusPins;
use ddic_sim::{NS, US, replay_bus};
use ddic_testbench::hex;

use super::{BusRig, jd9852, st7102, strapped};

const THREE_LINE: u8 = 0b0101;
const FOUR_LINE: u8 = 0b0110;
/// Half of the JD9852's shortest write cycle, which is 62.5 MHz.
const FAST_NS: u64 = 8;

impl BusRig {
    pub(super) fn select(&mut self) {
        self.pins(15, |pins| pins.csx = false);
    }

    fn deselect(&mut self) {
        self.pins(15, |pins| pins.csx = true);
    }

    /// The low `count` bits of `sda` and `dcx`, highest first. SCL stops on its last rising edge.
    fn clock_in(&mut self, count: u32, sda: u32, dcx: u32) {
        for bit in (0..count).rev() {
            self.pins(FAST_NS, |pins| {
                (pins.scl, pins.sda, pins.dcx) = (false, sda >> bit & 1 == 1, dcx >> bit & 1 == 1)
            });
            self.pins(FAST_NS, |pins| pins.scl = true);
        }
    }

    /// Words back to back: `c2a` for a command, and `00` for data.
    pub(super) fn words(&mut self, im: u8, text: &str) {
        for word in text.split(' ') {
            let is_data = u32::from(word.len() == 2);
            let byte = hex(&word[word.len() - 2..])[0].into();
            // D/CX counts on the eighth clock alone.
            match im & 0b11 {
                0b01 => self.clock_in(9, is_data << 8 | byte, 0),
                _ => self.clock_in(8, byte, 0xfe * (1 - is_data) + is_data),
            }
        }
    }

    fn transfer(&mut self, im: u8, text: &str) {
        self.select();
        self.words(im, text);
        self.deselect();
    }

    /// The JD9852's fastest read: each bit as it is 50 ns after SCL falls, `z` if not driven.
    pub(super) fn clock_out(&mut self, count: usize, separate: bool) -> String {
        self.pins(60 - FAST_NS, |_| {});
        let mut clock = |_| {
            let chip = self.pins(50, |pins| pins.scl = false);
            self.pins(40, |_| {});
            let later = self.pins(60, |pins| pins.scl = true);
            let drives = [chip.spi_sda_drive, chip.spi_sdo_drive];
            assert_eq!(drives[usize::from(!separate)], 0);
            match drives[usize::from(separate)] {
                0 => 'z',
                _ if later.spi_out != chip.spi_out && later.spi_sdo_drive == drives[1] => '?',
                _ => char::from(b'0' + chip.spi_out as u8),
            }
        };
        (0..count).map(&mut clock).collect()
    }
}

#[test]
fn at_62_mhz_the_last_word_acts_with_no_further_edge_of_scl_or_csx() {
    for im in [THREE_LINE, FOUR_LINE] {
        // Every phase of the two clocks.
        for phase in 0..10 {
            let mut rig = BusRig::new(jd9852(), im);
            assert_eq!(rig.bench().config().core_hz, 100_000_000);
            rig.pins(phase, |_| {});
            rig.select();
            rig.words(im, "c11 c29 c3a 55 c2c f8 00 07 e0 00 1f");
            assert_eq!(rig.first_pixels(4), "ff0000 00ff00 0000ff 000000");
        }
    }
}

#[test]
fn an_answer_comes_within_50_ns_after_the_datasheet_s_dummy_clocks() {
    for (im, separate) in [
        (0b0101, false),
        (0b0110, false),
        (0b1101, true),
        (0b1110, true),
    ] {
        for phase in 0..10 {
            let mut rig = BusRig::new(jd9852(), im);
            rig.pins(phase, |_| {});
            for (words, answer) in [
                ("c36 a8 c0b", "10101000"),
                ("c11 c0a", "10011000"),
                ("c04", "z100110000101000100000001"),
                ("c09", "z11010100011000110000000000000000"),
                ("cde 02 cde 00 cda", "10011000"),
                ("c2c 84 48 fc c2e", "zzzzzzzz100001000100100011111100"),
            ] {
                rig.select();
                rig.words(im, words);
                assert_eq!(rig.clock_out(answer.len(), separate), answer, "{words}");
                let held = rig.pins(14, |pins| pins.csx = true);
                assert_eq!(held.spi_sda_drive | held.spi_sdo_drive, 1);
                let released = rig.pins(36, |_| {});
                assert_eq!(released.spi_sda_drive | released.spi_sdo_drive, 0);
            }
        }
    }
}

#[test]
fn the_clocks_of_a_read_are_not_commands() {
    let mut rig = BusRig::new(jd9852(), FOUR_LINE);
    rig.transfer(FOUR_LINE, "c04 c11 c11 c11 c11");
    assert_eq!(rig.ask(0x0a, 1), "08");
}

#[test]
fn a_read_that_csx_ends_at_once_never_drives_the_line() {
    let mut rig = BusRig::new(jd9852(), FOUR_LINE);
    rig.transfer(FOUR_LINE, "c0a");
    rig.select();
    assert_eq!(rig.clock_out(7, false), "zzzzzzz");
}

#[test]
fn a_break_drops_the_unfinished_word_and_keeps_those_before() {
    for (im, length) in [(THREE_LINE, 9), (FOUR_LINE, 8)] {
        for bits in 1..length {
            let mut rig = BusRig::new(jd9852(), im);
            let broken = |rig: &mut BusRig, words: &str| {
                rig.select();
                rig.words(im, words);
                rig.clock_in(bits, u32::MAX, u32::MAX);
                rig.deselect();
                // Another device's transfer, and a transfer with no clock.
                rig.clock_in(3, 0, 0);
                rig.select();
                rig.deselect();
            };
            // The word is sent again.
            broken(&mut rig, "c11 c29 c3a");
            broken(&mut rig, "55 c2c f8");
            rig.transfer(im, "00");
            // A new command comes in its place: the first column is stored, the last is not.
            broken(&mut rig, "c2a 00 02 00");
            rig.transfer(im, "c2c 07 e0 00 1f");
            assert_eq!(rig.first_pixels(5), "ff0000 000000 00ff00 0000ff 000000");
        }
    }
}

#[test]
fn a_pause_may_come_between_any_two_words() {
    for im in [THREE_LINE, FOUR_LINE] {
        let mut rig = BusRig::new(jd9852(), im);
        for word in "c11 c29 c2a 00 01 00 02 c3a 66 c2c fc 00 00 00 fc 00 fc c00".split(' ') {
            rig.transfer(im, word);
            rig.clock_in(5, 0, 0);
            rig.pins(20_000, |_| {});
        }
        assert_eq!(rig.first_pixels(4), "000000 ff0000 00ff00 000000");
    }
}

#[test]
fn scl_is_ignored_before_csx_first_falls_and_resx_realigns_a_port_without_csx() {
    let mut rig = BusRig::new(jd9852(), FOUR_LINE);
    rig.clock_in(3, 0, 0);
    rig.select();
    rig.words(FOUR_LINE, "c11");
    rig.clock_in(3, 0, 0);
    assert!(rig.bench().look().awake);
    rig.dsi().reset();
    rig.words(FOUR_LINE, "c11 c29");
    assert!(rig.bench().look().display_enabled);
}

#[test]
fn the_second_lane_brings_a_pixel_s_second_byte_and_no_parameter() {
    let mut rig = BusRig::new(jd9852(), 0b1_0101);
    rig.select();
    for word in [0x011, 0x029, 0x03a, 0x155, 0x02c] {
        rig.clock_in(9, word, 0x1a5);
    }
    rig.clock_in(9, 0x1f8, 0x01f);
    rig.clock_in(9, 0x107, 0x1e0);
    assert_eq!(rig.first_pixels(3), "ff00ff 00ff00 000000");
}

#[test]
fn sixteen_bit_words_address_any_parameter_and_read_with_no_dummy_clock() {
    let mut rig = BusRig::new(st7102(), 0b101);
    rig.send("99 71 02 a2; 99 71 02 a3; 99 71 02 a4; b1 01 02 03; b2 04 05 06");
    rig.select();
    for word in [0x2011, 0x0000, 0x20b1, 0x0002, 0x4077, 0x0000, 0x4055] {
        rig.clock_in(16, word, 0);
    }
    // A break after the header.
    rig.clock_in(8, 0x40, 0);
    rig.deselect();
    rig.select();
    for word in [0x20f4, 0x0001] {
        rig.clock_in(16, word, 0);
    }
    rig.clock_in(8, 0xc0, 0);
    assert_eq!(rig.clock_out(8, true), "00100011");
    rig.deselect();
    assert!(rig.bench().look().awake);
    assert_eq!(rig.ask(0xb1, 4), "55 02 77 00");
    assert_eq!(rig.ask(0xb2, 3), "04 05 06");
}

#[test]
fn each_of_the_st7102_s_ports_takes_its_own_clock_edge() {
    for im in [0b011, 0b100, 0b101, 0b110] {
        for stops_on_last_bit in [false, true] {
            let mut link = strapped(st7102(), im);
            assert_eq!(link.port.falling_edge, im == 0b110);
            link.stops_on_last_bit = stops_on_last_bit;
            let mut rig = BusRig::on(st7102(), link);
            assert_eq!(rig.ask(0xf4, 2), "71 23", "{link:?}");
            assert_eq!(rig.send("36 0b").ask(0x0b, 1), "0b", "{link:?}");
        }
    }
}

#[test]
fn a_capture_is_replayed_with_its_reads_though_data_and_clock_change_together() {
    let mut pins = BusPins::IDLE;
    (pins.csx, pins.scl) = (false, false);
    let mut samples = vec![pins];
    for (byte, is_data) in [(0x11, false), (0x0a, false), (0x00, true)] {
        for bit in (0..8).rev() {
            (pins.scl, pins.sda, pins.dcx) = (true, byte >> bit & 1 == 1, is_data);
            samples.push(pins);
            pins.scl = false;
            samples.push(pins);
        }
    }
    // At 2 MHz, and so slowly that time is skipped between the edges.
    for gap in [250 * NS, 20 * US] {
        let mut rig = BusRig::over_dsi(jd9852());
        let timed = (0..).zip(&samples).map(|(at, &pins)| (at * gap, pins, 1));
        let port = strapped(jd9852(), FOUR_LINE).port;
        replay_bus(rig.bench(), port, 0, timed.map(Ok::<_, Infallible>)).unwrap();
        assert_eq!(rig.bench().look().replies[0].to_string(), "98");
    }
}
