use ddic_protocol::{BusPins, PixelFormat};
use ddic_sim::NS;
use ddic_testbench::{hex, noise};
use image::{Rgb, RgbImage};

use super::{BusRig, SIZE, is_black, st7102, strapped};

const RGB_AND_SPI9: u8 = 0b011;
const UNLOCK: &str = "99 71 02 a2; 99 71 02 a3; 99 71 02 a4";

/// One frame as these tests drive it, at 50 MHz.
#[derive(Clone, Copy, Default)]
pub(super) struct Drive {
    pub syncs_high: bool,
    pub de_low: bool,
    pub without_de: bool,
    pub falling_edge: bool,
}

fn lines_of(picture: &RgbImage) -> impl Fn(u32, u32) -> u32 {
    |x, y| {
        let [red, green, blue] = picture[(x, y)].0;
        u32::from_be_bytes([0, red, green, blue])
    }
}

impl BusRig {
    /// A frame with syncs of 2 clocks and 2 lines, and back porches of 5 and 4 after them. Outside
    /// the picture, and at the wrong clock edge, the lines are all high.
    fn scan_in(&mut self, drive: Drive, lines: impl Fn(u32, u32) -> u32) {
        self.scan_in_beside(drive, lines, |_| {});
    }

    /// The same, with other pins changed once a clock.
    fn scan_in_beside(
        &mut self,
        drive: Drive,
        lines: impl Fn(u32, u32) -> u32,
        mut meanwhile: impl FnMut(&mut BusPins),
    ) {
        let (columns, rows) = (7 + SIZE.width + 40, 6 + SIZE.height + 2);
        self.bench()
            .expect_video_lines(u64::from(columns) * 20 * NS);
        for y in [rows - 1].into_iter().chain(0..rows) {
            for x in 0..columns {
                let (column, row) = (x.wrapping_sub(7), y.wrapping_sub(6));
                let is_active = column < SIZE.width && row < SIZE.height;
                self.pins(5, |pins| {
                    meanwhile(pins);
                    pins.hsync = (x < 2) == drive.syncs_high;
                    pins.vsync = (y < 2) == drive.syncs_high;
                    pins.de = (is_active && !drive.without_de) != drive.de_low;
                    pins.rgb = if is_active {
                        lines(column, row)
                    } else {
                        0xff_ffff
                    };
                });
                self.pins(5, |pins| pins.pclk = !drive.falling_edge);
                self.pins(5, |pins| pins.rgb = 0xff_ffff);
                self.pins(5, |pins| pins.pclk = drive.falling_edge);
            }
        }
    }

    /// Whether a frame driven in this way shows as it was sent.
    pub(super) fn shows(&mut self, drive: Drive) -> bool {
        let picture = noise(SIZE, 4);
        self.scan_in(drive, lines_of(&picture));
        self.dsi().idle(2_000 * NS);
        self.bench().look().frame == picture
    }
}

#[test]
fn a_picture_over_rgb_gives_the_frame_that_dsi_gives() {
    use PixelFormat::*;
    let picture = noise(SIZE, 5);
    for (format, mdt) in [(Rgb565, 0), (Rgb666, 0), (Rgb666, 1), (Rgb888, 0)] {
        let over_dsi = BusRig::over_dsi(st7102())
            .stream(&picture, format, 20_000_000)
            .frame();
        assert!(!is_black(&over_dsi));
        // The profile's porches are 40 clocks and 10 lines.
        for (im, control) in [
            (0b011, "c3 00"),
            (0b100, "c3 80 28 0a"),
            (0b101, "c3 8f 28 0a"),
            (0b110, "c3 0f"),
        ] {
            let mut link = strapped(st7102(), im);
            link.mdt = mdt;
            let mut rig = BusRig::on(st7102(), link);
            rig.send(UNLOCK).send(control);
            let frame = rig.stream(&picture, format, 66_000_000).frame();
            assert!(frame == over_dsi, "{format} after {control} on {link:?}");
        }
    }
}

#[test]
fn each_format_has_its_bits_on_the_datasheet_s_lines() {
    for (format, mdt, lines, pixel) in [
        ("70", 0, 0xc7_699e, [0xc7, 0x69, 0x9e]),
        ("60", 0, 0b11_110001_11_011010_11_100111, [0xc7, 0x69, 0x9e]),
        ("60", 1, 0b111111_110001_011010_100111, [0xc7, 0x69, 0x9e]),
        ("50", 0, 0b111_11000_11_011010_111_10011, [0xc6, 0x69, 0x9c]),
    ] {
        let mut link = strapped(st7102(), RGB_AND_SPI9);
        link.mdt = mdt;
        let mut rig = BusRig::on(st7102(), link);
        // F9h makes narrow channels repeat their own top bits.
        rig.send(&format!("11; 29; f9 02; 3a {format}"));
        rig.scan_in(Drive::default(), |_, _| lines);
        let expected = RgbImage::from_pixel(SIZE.width, SIZE.height, Rgb(pixel));
        assert!(rig.frame() == expected, "{format}, MDT {mdt}");
    }
}

#[test]
fn the_mode_the_porches_and_each_polarity_follow_their_register() {
    let drive = |change: fn(&mut Drive)| {
        let mut drive = Drive::default();
        change(&mut drive);
        drive
    };
    let hv = drive(|drive| drive.without_de = true);
    for (control, drive, shows) in [
        ("00", Drive::default(), true),
        ("00", hv, false),
        ("80 05 04", hv, true),
        ("80 06 04", hv, false),
        ("80 05 03", hv, false),
        (
            "8c 05 04",
            Drive {
                syncs_high: true,
                ..hv
            },
            true,
        ),
        (
            "80 05 04",
            Drive {
                syncs_high: true,
                ..hv
            },
            false,
        ),
        ("01", drive(|drive| drive.de_low = true), true),
        ("02", drive(|drive| drive.falling_edge = true), true),
        ("02", Drive::default(), false),
    ] {
        let mut rig = BusRig::new(st7102(), RGB_AND_SPI9);
        rig.send(UNLOCK).send(&format!("c3 {control}; 11; 29"));
        assert_eq!(rig.shows(drive), shows, "{control}");
    }
}

#[test]
fn commands_on_spi_slip_between_the_pixels() {
    let (mut rig, picture) = (BusRig::new(st7102(), RGB_AND_SPI9), noise(SIZE, 10));
    rig.send(UNLOCK).send("11; 29").select();
    let parameters: Vec<u8> = (1..=60).collect();
    let words = [0x0b1]
        .into_iter()
        .chain(parameters.iter().map(|&byte| 0x100 | u32::from(byte)));
    let bits = words.flat_map(|word| (0..9).rev().map(move |bit| word >> bit & 1 == 1));
    let mut levels = bits.flat_map(|sda| [(false, sda), (true, sda)]);
    rig.scan_in_beside(Drive::default(), lines_of(&picture), |pins| {
        (pins.scl, pins.sda) = levels.next().unwrap_or((true, true))
    });
    assert!(rig.frame() == picture);
    assert_eq!(hex(&rig.ask_over_dsi(0, 0xb1)), parameters);
}

#[test]
fn rgb_is_ignored_while_the_straps_choose_dsi() {
    let mut rig = BusRig::over_dsi(st7102());
    rig.send("11; 29")
        .scan_in(Drive::default(), |_, _| 0xff_ffff);
    assert!(is_black(&rig.frame()));
}

#[test]
fn a_pixel_clock_that_outruns_the_core_counts_an_overflow() {
    let mut rig = BusRig::new(st7102(), RGB_AND_SPI9);
    rig.stream(&noise(SIZE, 6), PixelFormat::Rgb888, 200_000_000);
    let errors = rig.bench().look().link_errors;
    assert!(errors.keys().any(|error| error.name() == "overflow"));
}
