//! The profile `bridge`, which shows a host's video whatever else the host does.

use ddic_protocol::{Mode, PixelFormat, Size, Speed};
use ddic_sim::{Bench, Link, Wiring};
use ddic_testbench::{Chip, Rig, noise, packet};
use image::{RgbImage, imageops};

/// Its straps say four lanes, whatever the host uses.
fn bridge(lanes: u8) -> Rig {
    let model = Chip::named("bridge").model();
    let bench = Bench::new(model, Wiring::straight(&model.config().profile, 4));
    Rig::around(bench, Link::new(lanes, 600))
}

fn send(rig: &mut Rig, width: u32, height: u32) -> RgbImage {
    let picture = noise(Size::new(width, height).unwrap(), width.into());
    rig.stream(&picture, Mode::SyncEvent, PixelFormat::Rgb888);
    picture
}

#[test]
fn video_is_shown_on_any_lanes_with_no_command_before_or_after_a_reset() {
    for lanes in 1..=4 {
        let mut rig = bridge(lanes);
        if lanes > 2 {
            rig.reset();
        }
        let picture = send(&mut rig, 48, 16);
        assert!(rig.frame() == picture, "{lanes} lanes");
    }
}

/// At 80 Mb/s the next burst starts while such a burst is still in the byte clock's pipeline.
#[test]
fn a_burst_of_one_word_keeps_its_lanes_when_the_next_starts_on_fewer() {
    let mut link = Link::new(4, 80);
    (link.continuous_clock, link.skew_ui) = (true, [0, 16, 2, 15]);
    let mut rig = Rig::on(Chip::named("bridge"), link);
    for _ in 0..20 {
        rig.raw(Speed::Hs, &packet("05 00"));
    }
    assert_eq!(rig.errors(), []);
}

#[test]
fn commands_are_acknowledged_and_change_nothing() {
    let mut rig = bridge(2);
    for command in ["10", "28", "21", "36 c8", "ff 98 81 03", "01"] {
        rig.write(command);
        assert_eq!(rig.ask(), ["ack"], "{command}");
    }
    let picture = send(&mut rig, 48, 16);
    assert!(rig.frame() == picture);
}

#[test]
fn a_narrower_picture_is_centred() {
    for (width, left) in [(40, 4), (7, 20)] {
        let (mut rig, mut expected) = (bridge(4), RgbImage::new(48, 16));
        imageops::replace(&mut expected, &send(&mut rig, width, 16), left, 0);
        assert!(rig.frame() == expected, "{width}");
    }
}

#[test]
fn a_picture_of_fewer_lines_is_centred_once_the_next_frame_starts() {
    let (mut rig, mut expected) = (bridge(4), RgbImage::new(48, 16));
    send(&mut rig, 40, 9);
    imageops::replace(&mut expected, &send(&mut rig, 40, 9), 4, 3);
    assert!(rig.frame() == expected);
}

#[test]
fn a_larger_picture_is_cropped_and_counted_once_a_frame() {
    for (width, height) in [(49, 16), (48, 17), (64, 20)] {
        let mut rig = bridge(4);
        send(&mut rig, width, height);
        let picture = send(&mut rig, width, height);
        assert!(rig.look().frame == imageops::crop_imm(&picture, 0, 0, 48, 16).to_image());
        assert_eq!(rig.errors(), [("overflow", 2)], "{width}x{height}");
    }
}
