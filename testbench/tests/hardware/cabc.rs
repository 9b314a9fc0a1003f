//! Content-adaptive backlight control, against the datasheets' targets and worked tables.

use ddic_protocol::{Mode, PixelFormat, Size};
use ddic_sim::MS;
use ddic_testbench::{Chip, Rig};
use image::{Rgb, RgbImage};

use crate::backlight::{assert_near, pwm_after};

/// Seeded pixels that give up to this share of white's light, and one that gives all that.
fn scene(size: Size, light: f64) -> RgbImage {
    let brightest = (255.0 * light.powf(1.0 / 2.2)) as u8;
    let mut random = fastrand::Rng::with_seed(7);
    RgbImage::from_fn(size.width, size.height, |x, y| {
        let mut pixel = [(); 3].map(|()| random.u8(..=brightest));
        if x % 4 == 0 {
            pixel[y as usize % 3] = brightest;
        }
        Rgb(pixel)
    })
}

/// Shows a picture until the backlight is steady, and returns the duty and the last frame.
pub fn steady(rig: &mut Rig, picture: &RgbImage) -> (f64, RgbImage) {
    let show = |rig: &mut Rig| {
        rig.stream(picture, Mode::Burst, PixelFormat::Rgb888);
        let frame = rig.look().frame;
        (rig.bench().settle_backlight().unwrap().settled.duty, frame)
    };
    show(rig);
    show(rig)
}

fn saving(rig: &mut Rig, mode: u8, picture: &RgbImage) -> f64 {
    rig.write(&format!("51 ff; 53 24; 55 {mode}"));
    1.0 - steady(rig, picture).0
}

#[test]
fn each_mode_meets_its_target_on_a_dim_picture_and_saves_nothing_on_white() {
    for chip in [Chip::Generic, Chip::St7102, Chip::Nt35590] {
        let mut rig = Rig::new(chip).lit();
        rig.write("ba 03");
        let (dim, white) = (scene(rig.size(), 0.4), scene(rig.size(), 1.0));
        let [off, ui, still, moving] = [0, 1, 2, 3].map(|mode| saving(&mut rig, mode, &dim));
        assert_eq!(off, 0.0);
        assert!(ui > 0.09 && ui <= 0.1, "{chip:?} {ui}");
        // The NT35590's sheet has the still mode end at 40%.
        assert!(still > 0.3 && still <= 0.4, "{chip:?} {still}");
        assert!(moving > still, "{chip:?} {moving}");
        for mode in 1..4 {
            assert_eq!(saving(&mut rig, mode, &white), 0.0);
        }
    }
}

/// Tables 8.2 and 8.3 of the JD9852's sheet, which the ST7102's repeats. All is in per cent.
#[test]
fn the_worked_tables_of_brightness_come_out() {
    let mut rig = Rig::new(Chip::St7102).lit();
    for (manual, ratio, minimum, output) in [
        (85.0, 80.0, "00", 68.0),
        (60.0, 70.0, "00", 42.0),
        (85.0, 90.0, "00", 76.5),
        (50.0, 70.0, "33", 35.0),
        (20.0, 70.0, "33", 20.0),
        // The minimum limits CABC alone, not the manual brightness.
        (10.0, 70.0, "33", 10.0),
    ] {
        let level = f64::round(manual * 2.55) as u8;
        rig.write(&format!("53 24; 55 02; 51 {level:02x}; 5e {minimum}"));
        let picture = scene(rig.size(), ratio / 100.0);
        assert_near(100.0 * steady(&mut rig, &picture).0, output, 0.5);
    }
    assert_eq!(pwm_after(&mut rig, "53 04").duty, 0.0);
}

#[test]
fn each_mode_lets_only_its_share_of_pixels_clip() {
    let mut rig = Rig::new(Chip::St7102).lit();
    let Size { width, height } = rig.size();
    // Of 768 pixels: one in 1,024, one in 64 and one in 16. They end or start the frame.
    for (mode, allowed) in [(1, 0), (2, 12), (3, 48)] {
        for (bright, last) in [(allowed, true), (allowed + 1, true), (allowed + 1, false)] {
            let picture = RgbImage::from_fn(width, height, |x, y| {
                let index = y * width + x;
                let place = if last { 767 - index } else { index };
                Rgb([0, 0, if place < bright { 255 } else { 0 }])
            });
            let saves = saving(&mut rig, mode, &picture) > 0.0;
            assert_eq!(saves, bright == allowed, "mode {mode}, {bright} pixels");
        }
    }
}

#[test]
fn the_gain_keeps_each_pixel_s_light() {
    let mut rig = Rig::new(Chip::Sampler).lit();
    for (mode, light) in [(1, 0.5), (2, 0.65), (2, 0.8), (3, 0.5)] {
        rig.write(&format!("51 ff; 53 24; 55 {mode}"));
        let picture = scene(rig.size(), light);
        let (duty, frame) = steady(&mut rig, &picture);
        assert_near(duty, if mode == 1 { 0.9 } else { light }, 0.007);
        for (&sent, &shown) in picture.iter().zip(frame.iter()) {
            let seen = f64::from(shown) * duty.powf(1.0 / 2.2);
            assert_near(seen, sent.into(), 1.0);
        }
    }
    rig.write("55 00");
    let picture = scene(rig.size(), 0.5);
    assert_eq!(steady(&mut rig, &picture), (1.0, picture));
}

#[test]
fn a_picture_in_gram_counts_and_a_partial_update_changes_the_saving() {
    let mut rig = Rig::new(Chip::Tftmd089030).lit();
    let duty = |rig: &mut Rig| {
        rig.frame();
        rig.bench().settle_backlight().unwrap().settled.duty
    };
    rig.write("51 ff; 53 24; 55 02");
    let picture = scene(rig.size(), 0.65);
    rig.draw(&picture, PixelFormat::Rgb888);
    assert_near(duty(&mut rig), 0.65, 0.007);
    rig.draw(
        &RgbImage::from_pixel(8, 4, Rgb([255; 3])),
        PixelFormat::Rgb888,
    );
    assert_eq!(duty(&mut rig), 1.0);
}

#[test]
fn the_saving_comes_gradually_unless_the_chip_lets_dd_govern_it() {
    for (chip, control, gradual) in [
        (Chip::St7102, "24", true),
        (Chip::Nt35590, "24", false),
        (Chip::Nt35590, "2c", true),
    ] {
        let mut rig = Rig::new(chip).lit();
        rig.write(&format!("ba 03; 51 ff; 53 24; 53 {control}; 55 03"));
        let picture = scene(rig.size(), 0.3);
        rig.stream(&picture, Mode::Burst, PixelFormat::Rgb888);
        rig.idle(250 * MS);
        let duty = rig.bench().measure_pwm().unwrap().duty;
        assert_near(duty, if gradual { 0.75 } else { 0.5 }, 0.01);
    }
}

#[test]
fn a_scene_that_changes_every_frame_is_still_followed() {
    let mut rig = Rig::new(Chip::St7102).lit();
    rig.write("51 ff; 53 24; 55 02");
    let pictures = [0.9, 0.95].map(|light| scene(rig.size(), light));
    for picture in pictures.iter().cycle().take(90) {
        rig.stream(picture, Mode::Burst, PixelFormat::Rgb888);
        rig.idle(16 * MS);
    }
    assert_near(rig.bench().measure_pwm().unwrap().duty, 0.925, 0.015);
}

#[test]
fn cabc_rests_while_the_display_is_off_and_on_the_nt35590_outside_normal_mode() {
    let mut rig = Rig::new(Chip::Nt35590).lit();
    rig.write("ba 03");
    let picture = scene(rig.size(), 0.3);
    for (leave, come_back) in [("28", "29"), ("39", "38"), ("12", "13")] {
        assert_near(saving(&mut rig, 3, &picture), 0.5, 0.005);
        assert_eq!(pwm_after(&mut rig, leave).duty, 1.0);
        rig.write(come_back);
    }
}
