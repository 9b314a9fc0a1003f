//! The `mipidsi` crate, as its users run it.

use ddic_live::{Bus, Panel, Pin, RgbImage};
use embedded_graphics::pixelcolor::Rgb888;
use embedded_graphics::prelude::*;
use image::{Rgb, imageops};
use mipidsi::Builder;
use mipidsi::interface::{
    Generic8BitBus, Interface, InterfacePixelFormat, ParallelInterface, SpiInterface,
};
use mipidsi::models::*;
use mipidsi::options::{Orientation, Rotation};

use crate::support::{faults, folder};

/// The part of the glass that the driver is told to use.
#[derive(Clone, Copy)]
struct Window {
    offset: (u16, u16),
    size: (u16, u16),
}

/// Off centre, so that each orientation needs another offset.
const CORNER: Window = Window {
    offset: (6, 2),
    size: (20, 12),
};

fn whole<M: Model>(_: &M) -> Window {
    Window {
        offset: (0, 0),
        size: M::FRAMEBUFFER_SIZE,
    }
}

/// A colour as a glass of six or eight bits shows it. A narrow channel repeats its top bits.
fn shown<C: RgbColor>(colour: C, glass_bits: u32) -> Rgb<u8> {
    let widen = |value: u8, from: u32, to: u32| value << (to - from) | value >> (2 * from - to);
    let channels = [
        (colour.r(), C::MAX_R),
        (colour.g(), C::MAX_G),
        (colour.b(), C::MAX_B),
    ];
    Rgb(channels.map(|(value, most)| {
        let stored = widen(value, most.count_ones(), glass_bits);
        if glass_bits == 8 {
            stored
        } else {
            widen(stored, glass_bits, 8)
        }
    }))
}

/// Draws new noise in each orientation. Returns the rules of the errors and warnings.
fn draw<M: Model, I: Interface>(
    panel: &Panel,
    interface: I,
    model: M,
    window: Window,
    glass_bits: u32,
) -> Vec<String>
where
    M::ColorFormat: InterfacePixelFormat<I::Word> + From<Rgb888>,
{
    let Window { offset, size } = window;
    let builder = Builder::new(model, interface).reset_pin(panel.reset());
    let builder = builder
        .display_size(size.0, size.1)
        .display_offset(offset.0, offset.1);
    let mut display = builder.init(&mut panel.delay()).unwrap();
    let (mut random, mut expected) = (fastrand::Rng::with_seed(19), panel.picture().unwrap());

    // Rotations are clockwise, and a mirror then swaps the glass's left and right.
    type Turn = fn(&RgbImage) -> RgbImage;
    let turns: [(_, Turn); 4] = [
        (Rotation::Deg0, RgbImage::clone),
        (Rotation::Deg90, imageops::rotate90),
        (Rotation::Deg180, imageops::rotate180),
        (Rotation::Deg270, imageops::rotate270),
    ];
    for mirrored in [false, true] {
        for (rotation, turn) in turns {
            let mut orientation = Orientation::new().rotate(rotation);
            orientation.mirrored = mirrored;
            display.set_orientation(orientation).unwrap();
            let area = display.bounding_box();
            let noise = |_| Rgb888::new(random.u8(..), random.u8(..), random.u8(..)).into();
            let colours: Vec<M::ColorFormat> = area.points().map(noise).collect();
            display
                .fill_contiguous(&area, colours.iter().copied())
                .unwrap();

            let bytes = colours
                .iter()
                .flat_map(|&it| shown(it, glass_bits).0)
                .collect();
            let mut drawn =
                turn(&RgbImage::from_raw(area.size.width, area.size.height, bytes).unwrap());
            if mirrored {
                imageops::flip_horizontal_in_place(&mut drawn);
            }
            imageops::replace(&mut expected, &drawn, offset.0.into(), offset.1.into());
            assert!(panel.picture().unwrap() == expected, "{orientation:?}");
        }
    }
    faults(&panel.finish(folder()).unwrap())
}

fn open<M: Model>(chip: &str, bus: Bus) -> (Panel, u32) {
    let (width, height) = M::FRAMEBUFFER_SIZE;
    let builder = Panel::builder(chip)
        .bus(bus)
        .size(width.into(), height.into());
    (
        builder.open().unwrap(),
        if chip == "rm67162" { 8 } else { 6 },
    )
}

fn over_spi<M: Model>(chip: &str, model: M, window: fn(&M) -> Window) -> Vec<String>
where
    M::ColorFormat: InterfacePixelFormat<u8> + From<Rgb888>,
{
    let ((panel, glass_bits), mut buffer) = (open::<M>(chip, Bus::Spi4), [0; 512]);
    let (interface, window) = (
        SpiInterface::new(panel.device(), panel.dc(), &mut buffer),
        window(&model),
    );
    draw(&panel, interface, model, window, glass_bits)
}

fn over_8080<M: Model>(chip: &str, model: M, window: fn(&M) -> Window) -> Vec<String>
where
    M::ColorFormat: InterfacePixelFormat<u8> + From<Rgb888>,
{
    let (panel, glass_bits) = open::<M>(chip, Bus::Parallel8);
    let lines = Generic8BitBus::new(
        [0, 1, 2, 3, 4, 5, 6, 7]
            .map(|it| panel.pin(Pin::Db(it)))
            .into(),
    );
    let (interface, window) = (
        ParallelInterface::new(lines, panel.dc(), panel.pin(Pin::Wrx)),
        window(&model),
    );
    draw(&panel, interface, model, window, glass_bits)
}

#[test]
fn a_window_is_right_in_every_orientation() {
    assert_eq!(over_spi("st7789", ST7789, |_| CORNER), [""; 0]);
    assert_eq!(over_8080("st7789", ST7789, |_| CORNER), [""; 0]);
}

/// A test of each model on its whole glass, with the errors and warnings that
/// `docs/reference/live.md` lists.
macro_rules! models {
    ($($name:ident: $over:ident($chip:literal, $model:expr) => $faults:expr;)*) => {$(
        #[test]
        #[ignore = "compiles a design, and sends eight whole frames"]
        fn $name() {
            let expected: &[&str] = &$faults;
            assert_eq!($over($chip, $model, whole), expected);
        }
    )*};
}

models! {
    gc9a01: over_spi("gc9a01", GC9A01) => ["locked-register"];
    ili9341_rgb565: over_spi("ili9341", ILI9341Rgb565) => [];
    ili9341_rgb666: over_spi("ili9341", ILI9341Rgb666) => [];
    ili9488_rgb565: over_8080("ili9488", ILI9488Rgb565) => ["delay-too-short"];
    ili9488_rgb666: over_spi("ili9488", ILI9488Rgb666) => ["delay-too-short"];
    rm67162: over_spi("rm67162", RM67162) => ["delay-too-short"; 2];
    st7735s: over_spi("st7735", ST7735s) => [];
    st7789: over_spi("st7789", ST7789) => [];
    st7796: over_spi("st7796", ST7796) => [];
}
