//! The self-test. The JD9165's datasheet gives the patterns' names, order and levels, and
//! `docs/reference/glass.md` their shapes.

use ddic_protocol::profile::BistPattern::{self, *};
use ddic_protocol::{Mode, PixelFormat, Size};
use ddic_testbench::{Chip, Rig, noise};
use image::{Rgb, RgbImage};

pub const IN_ORDER: [BistPattern; 12] = [
    White,
    Black,
    Red,
    Green,
    Blue,
    ColourBars,
    HorizontalGreys,
    VerticalGreys,
    Crosstalk,
    Chessboard,
    Grey,
    Outline,
];

pub fn expected(pattern: BistPattern, Size { width, height }: Size) -> RgbImage {
    let bars = [
        0xffffff, 0xffff00, 0x00ffff, 0x00ff00, 0xff00ff, 0xff0000, 0x0000ff, 0,
    ];
    let grey = |level: u32| level * 0x01_0101;
    let white_if = |lit: bool, otherwise: u32| if lit { 0xff_ffff } else { otherwise };
    RgbImage::from_fn(width, height, |x, y| {
        let in_middle = |place: u32, length: u32| (1..3).contains(&(4 * place / length));
        let colour = match pattern {
            White => 0xff_ffff,
            Black => 0,
            Red => 0xff_0000,
            Green => 0x00_ff00,
            Blue => 0x00_00ff,
            ColourBars => bars[(8 * x / width) as usize],
            HorizontalGreys => grey(256 * x / width),
            VerticalGreys => grey(256 * y / height),
            Crosstalk => white_if(in_middle(x, width) && in_middle(y, height), grey(128)),
            Chessboard => white_if((8 * x / width + 8 * y / height) % 2 == 0, 0),
            Grey => grey(128),
            _ => white_if(x % (width - 1) == 0 || y % (height - 1) == 0, 0),
        };
        let [_, red, green, blue] = colour.to_be_bytes();
        Rgb([red, green, blue])
    })
}

#[test]
fn each_pattern_can_be_held_with_no_host_and_the_chip_asleep() {
    let mut rig = Rig::new(Chip::BareGlass);
    for pattern in IN_ORDER {
        rig.bench().set_bist(true, Some(pattern));
        let outcome = rig.look();
        assert!(outcome.frame == expected(pattern, rig.size()), "{pattern}");
        assert!(outcome.display_enabled && !outcome.awake);
    }
    rig.bench().set_bist(false, None);
    assert!(rig.frame() == expected(Black, rig.size()));
}

#[test]
fn the_patterns_take_turns_in_the_datasheet_s_order_and_start_again_from_white() {
    let mut rig = Rig::new(Chip::BareGlass);
    let (size, frame) = (rig.size(), rig.bench().config().frame_clocks() as usize);
    for _ in 0..2 {
        rig.bench().set_bist(true, None);
        let samples = rig.bench().sample_scan(42 * frame);
        let levels: Vec<_> = (samples.iter().filter(|pins| pins.de != 0))
            .flat_map(|pins| [pins.red as u8, pins.green as u8, pins.blue as u8])
            .collect();
        let turns = IN_ORDER.iter().cycle().flat_map(|&pattern| [pattern; 3]);
        let frames: Vec<_> = levels.chunks_exact(3 * 43 * 18).zip(turns).collect();
        assert_eq!(frames.len(), 42);
        for (index, (shown, pattern)) in frames.into_iter().enumerate() {
            assert!(
                *shown == *expected(pattern, size),
                "frame {index} is not {pattern}"
            );
        }
        rig.bench().set_bist(false, None);
        rig.bench().sample_scan(8);
    }
}

#[test]
fn the_patterns_hide_the_host_s_picture_which_comes_back_unharmed() {
    let mut rig = Rig::new(Chip::BareGlass).lit();
    let picture = noise(rig.size(), 1);
    rig.bench().set_bist(true, Some(Chessboard));
    rig.draw(&picture, PixelFormat::Rgb888);
    assert!(rig.frame() == expected(Chessboard, rig.size()));
    rig.bench().set_bist(false, Some(Chessboard));
    assert!(rig.frame() == picture);

    rig.bench().set_bist(true, Some(Red));
    rig.stream(&picture, Mode::Burst, PixelFormat::Rgb888);
    assert!(rig.frame() == expected(Red, rig.size()));
    rig.bench().set_bist(false, None);
    rig.stream(&picture, Mode::Burst, PixelFormat::Rgb888);
    assert!(rig.frame() == picture);
}
