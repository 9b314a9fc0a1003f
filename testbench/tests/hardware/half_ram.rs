use ddic_protocol::{Mode, Packet, PixelFormat, Speed};
use ddic_sim::Link;
use ddic_testbench::{Chip, Rig, noise, psnr};
use image::{Rgb, RgbImage, imageops};

fn nt35590() -> Rig {
    let mut rig = Rig::on(Chip::Nt35590, Link::new(4, 850)).lit();
    rig.write("ba 03; c2 08");
    rig
}

/// Black and white at random, in the left half; greys at random, in the right.
fn text(width: u32, height: u32, seed: u64) -> RgbImage {
    let mut random = fastrand::Rng::with_seed(seed);
    RgbImage::from_fn(width, height, |x, _| {
        Rgb([if x < width / 2 {
            255 * random.u8(..2)
        } else {
            random.u8(..)
        }; 3])
    })
}

#[test]
fn the_full_panel_takes_1_536_000_bytes() {
    let mut config = Chip::Nt35590.config();
    config.size = "800x1280".parse().unwrap();
    let verilog = ddic_hdl::Ddic::verilog(&config).unwrap();
    assert_eq!(
        verilog
            .matches(&format!("reg [47:0] words [0:{}]", 1_536_000 / 6 - 1))
            .count(),
        1
    );
}

#[test]
fn flat_areas_text_and_pure_colours_are_exact() {
    let mut rig = nt35590();
    let colours = noise(rig.size(), 1);
    let flat = RgbImage::from_fn(48, 16, |x, y| colours[(x / 2, y / 2)]);
    let coloured_text = RgbImage::from_fn(48, 16, |x, y| {
        if colours[(x, y)][0] < 128 {
            Rgb([255, 255, 0])
        } else {
            Rgb([0, 0, 255])
        }
    });
    for picture in [RgbImage::new(48, 16), flat, text(48, 16, 1), coloured_text] {
        rig.draw(&picture, PixelFormat::Rgb888);
        assert!(rig.frame() == picture);
    }
}

#[test]
fn smooth_colour_with_edges_and_grain_keeps_38_db() {
    let mut random = fastrand::Rng::with_seed(2);
    let picture = RgbImage::from_fn(48, 16, |x, y| {
        let (grain, edge) = (
            random.u32(..12),
            40 * u32::from(x % 14 < 7) + 30 * u32::from(y > 6),
        );
        Rgb([
            4 * x + grain,
            30 + 2 * x + 3 * y + grain,
            160 - 3 * x + edge + grain,
        ]
        .map(|level| level as u8))
    });
    let mut rig = nt35590();
    rig.draw(&picture, PixelFormat::Rgb888);
    let decibels = psnr(&picture, &rig.frame());
    assert!(decibels > 38.0, "{decibels}");
}

#[test]
fn every_direction_of_writing_gives_the_same_blocks_at_any_size() {
    for (chip, setup) in [(Chip::Nt35590, "ba 03; c2 08"), (Chip::Sampler, "11")] {
        let mut rig = Rig::on(chip, Link::new(4, 750)).lit();
        rig.write(setup);
        let size = rig.size();
        for turn in 0..8_u8 {
            let picture = text(size.width, size.height, turn.into());
            let mut sent = picture.clone();
            if turn & 2 != 0 {
                imageops::flip_horizontal_in_place(&mut sent);
            }
            if turn & 4 != 0 {
                imageops::flip_vertical_in_place(&mut sent);
            }
            if turn & 1 != 0 {
                sent = RgbImage::from_fn(size.height, size.width, |x, y| sent[(y, x)]);
            }
            rig.write(&format!("36 {:x}", turn << 5));
            rig.draw(&sent, PixelFormat::Rgb888);
            assert!(rig.frame() == picture, "{chip:?} turn {turn}");
        }
    }
}

#[test]
fn an_even_window_leaves_the_rest_alone_and_reads_back() {
    let mut rig = nt35590();
    let mut expected = text(48, 16, 3);
    rig.draw(&expected, PixelFormat::Rgb888);
    let patch = text(6, 4, 4);
    imageops::replace(&mut expected, &patch, 10, 2);
    rig.write("2a 00 0a 00 0f; 2b 00 02 00 05");
    rig.send(Speed::Hs, &Packet::command(0x2c, patch.as_raw()));
    assert!(rig.frame() == expected);
    assert_eq!(ddic_testbench::hex(&rig.read(0x2e)), patch.as_raw()[..64]);
}

#[test]
fn c2_switches_between_commands_video_and_video_into_ram_while_running() {
    let mut rig = nt35590();
    let [written, through, kept, refused] = [
        text(48, 16, 1),
        noise(rig.size(), 2),
        text(48, 16, 3),
        text(48, 16, 4),
    ];
    rig.draw(&written, PixelFormat::Rgb888);
    rig.stream(&refused, Mode::Burst, PixelFormat::Rgb888);
    assert!(rig.frame() == written);

    rig.write("c2 03");
    rig.stream(&refused, Mode::Burst, PixelFormat::Rgb888);
    rig.draw(&refused, PixelFormat::Rgb888);
    rig.stream(&through, Mode::Burst, PixelFormat::Rgb888);
    assert!(rig.frame() == through);
    rig.write("c2 08");
    assert!(rig.frame() == written);

    rig.write("c2 0b");
    rig.stream(&kept, Mode::SyncEvent, PixelFormat::Rgb888);
    assert!(rig.frame() == kept);
    rig.write("c2 08");
    assert!(rig.frame() == kept);
}
