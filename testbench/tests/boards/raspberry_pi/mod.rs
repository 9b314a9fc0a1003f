//! From a Raspberry Pi's wires to the DVI pins, with the overlay that `ddic build` writes.

mod wires;

use std::fs;

use ddic_protocol::{Porches, Profile};
use ddic_sim::{MS, US};
use ddic_synth::Request;
use ddic_testbench::board::Traffic;
use ddic_testbench::noise;
use ddic_tools::{Outputs, Silent};
use image::{RgbImage, imageops};
use tempfile::TempDir;

use crate::ecp5::{Build, size};
use wires::{Overlay, RaspberryPi};

/// The raster takes two frames to learn a height, and a third to move to it.
const FRAMES_TO_SETTLE: u32 = 4;

fn bridge(width: u32, height: u32, lanes: u8) -> Request {
    let mut request = Request::new("ulx3s", &Profile::built_in("bridge").unwrap());
    (request.size, request.lanes) = (size(width, height), Some(lanes));
    request.lane_mbps = Some(624);
    request
}

/// A bridge with the lines of 720p, but few of them, which is quick to simulate.
fn strip(width: u32, height: u32, lanes: u8, blank_lines: u16) -> Request {
    let mut request = bridge(width, height, lanes);
    let panel = &mut request.profile.panel;
    panel.blanking.vertical = Porches {
        sync: 2,
        back: blank_lines - 5,
        front: 3,
    };
    panel.refresh_hz = 1125;
    request
}

fn overlay(request: &Request) -> Overlay {
    let folder = TempDir::new().unwrap();
    let outputs = Outputs::new(folder.path()).unwrap();
    ddic_synth::sources(request, &outputs, &Silent).unwrap();
    outputs.commit().unwrap();
    Overlay::parse(&fs::read_to_string(folder.path().join("raspberry-pi.dts")).unwrap())
}

/// Once settled, the monitor must get the host's picture in the middle of `rows`, in a steady mode.
fn assert_shown(board: &Request, pi: RaspberryPi, overlay: &Overlay, rows: u32) {
    let build = Build::requested(board);
    let picture = noise(overlay.size, 4);
    let mut host = Traffic::new(&build.config, pi.link(overlay), MS / 2);
    pi.send(&mut host, overlay, &picture, FRAMES_TO_SETTLE + 2);
    host.idle(300 * US);
    let recording = build.simulator.play(&mut host);
    assert_eq!(recording.faults(), "", "{pi:?}");

    let width = build.config.size.width;
    let mut screen = RgbImage::new(width, rows);
    let (left, top) = ((width - picture.width()) / 2, (rows - picture.height()) / 2);
    imageops::replace(&mut screen, &picture, left.into(), top.into());
    let frames = recording.dvi_frames(false);
    let shown = Vec::from_iter(frames.iter().filter(|frame| frame.picture == screen));
    assert!(shown.len() >= 2, "{pi:?} {overlay:?}");
    let [before, last] = shown.last_chunk().unwrap();
    let lines: usize = last.timing.unwrap().down.iter().sum();
    assert_eq!(
        (before.timing, lines as u32),
        (last.timing, overlay.lines())
    );
}

#[test]
fn a_pi_5_fills_the_monitor_and_a_smaller_picture_is_centred() {
    let board = strip(1280, 30, 4, 10);
    assert_shown(&board, RaspberryPi::Five, &overlay(&board), 30);
    // Its frame has as many lines as the board's, so there is room for black ones.
    let smaller = overlay(&strip(1000, 21, 4, 19));
    assert_shown(&board, RaspberryPi::Five, &smaller, 30);
}

#[test]
fn a_pi_4_on_two_lanes_whose_frame_has_too_few_lines_gets_a_shorter_mode() {
    let shorter = overlay(&strip(800, 20, 2, 8));
    assert_shown(&strip(1280, 30, 4, 10), RaspberryPi::Four, &shorter, 20);
}

#[test]
#[ignore = "long"]
fn a_pi_5_is_shown_at_1280x720() {
    let board = bridge(1280, 720, 4);
    assert_shown(&board, RaspberryPi::Five, &overlay(&board), 720);
}

#[test]
#[ignore = "long"]
fn a_pi_4_is_shown_at_800x480() {
    let board = bridge(800, 480, 2);
    assert_shown(&board, RaspberryPi::Four, &overlay(&board), 480);
}
