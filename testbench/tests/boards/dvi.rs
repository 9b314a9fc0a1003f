//! The ULX3S's DVI output.

use ddic_protocol::{Blanking, Mode, PixelFormat, Porches};
use ddic_sim::{MS, US, Video};
use ddic_testbench::board::{Timing, Traffic};
use ddic_testbench::{at_depth, noise};
use ddic_tools::Silent;
use image::{RgbImage, imageops};

use crate::ecp5::{Build, WAKE_NT35590};

/// VESA's 640x480 at 60 Hz.
pub const VGA: Timing = Timing {
    across: [96, 48, 640, 16],
    down: [2, 33, 480, 10],
};
/// At the 25 MHz that the PLL makes.
pub const VGA_FRAME: u64 = 800 * 525 * 40_000;

pub fn centred(picture: &RgbImage) -> RgbImage {
    let mut screen = RgbImage::new(640, 480);
    imageops::replace(&mut screen, &at_depth(picture, [6; 3]), 200, 80);
    screen
}

fn jd9852() -> Build {
    Build::new("ulx3s", "jd9852", 550, |_| ())
}

#[test]
#[ignore = "long"]
fn a_small_panel_sits_in_the_middle_of_a_standard_mode_and_answers_a_read() {
    let build = jd9852();
    let picture = noise(build.config.size, 1);
    let mut host = build.traffic(100 * US);
    host.write("11; 29; 3a 77");
    host.draw(&picture, PixelFormat::Rgb888);
    host.lp("06 0a");
    host.listen(12 * US);
    let now = host.bench().now();
    host.idle(2 * VGA_FRAME - now);

    let recording = build.simulator.play(&mut host);
    // Booster, awake, normal mode and display on.
    assert_eq!(recording.replies(), ["21 9c 00 1e"]);
    assert_eq!(recording.faults(), "");
    let frames = recording.dvi_frames(true);
    assert_eq!(
        (frames[0].timing, frames[0].picoseconds),
        (Some(VGA), VGA_FRAME)
    );
    assert!(frames[0].picture == centred(&picture));
    assert!(
        recording
            .rgb_frames()
            .iter()
            .all(|frame| frame.picture == at_depth(&picture, [6; 3]))
    );
}

#[test]
#[ignore = "long"]
fn a_standard_mode_stays_steady_through_sleep_waking_video_and_reset() {
    let build = jd9852();
    let picture = noise(build.config.size, 2);
    let mut host = build.traffic(35 * MS);
    host.write("11; 29");
    let video = Video::new(
        Mode::Burst,
        PixelFormat::Rgb888,
        build.config.profile.panel.blanking,
        6_100_000,
    );
    host.send_video(&picture, &video, 4, &Silent);
    host.reset();
    host.idle(2 * VGA_FRAME);

    let recording = build.simulator.play(&mut host);
    assert_eq!(recording.faults(), "");
    let frames = recording.dvi_frames(true);
    assert!(
        frames
            .iter()
            .all(|frame| (frame.timing, frame.picoseconds) == (Some(VGA), VGA_FRAME))
    );
    let shown: Vec<_> = frames
        .iter()
        .map(|frame| frame.picture == centred(&picture))
        .collect();
    assert_eq!(shown, [false, false, true, true, true, false, false]);
    assert!(
        [0, 6]
            .iter()
            .all(|&dark| frames[dark].picture == RgbImage::new(640, 480))
    );
}

/// Sends video with 10 blank lines and lines of this length, and returns the pixel clocks in one.
/// `pixel_hz` is the board's clock, left alone.
fn follow(
    build: &Build,
    mut host: Traffic,
    mode: Mode,
    line_ns: u32,
    frames: u32,
    pixel_hz: f64,
) -> usize {
    let picture = noise(build.config.size, 3);
    let porches = |sync, back, front| Porches { sync, back, front };
    // At 200 MHz, so that the front porch sets the line's length finely.
    let front = (line_ns / 5 - picture.width() - 60) as u16;
    let blanking = Blanking {
        horizontal: porches(20, 40, front),
        vertical: porches(2, 5, 3),
    };
    let video = Video::new(mode, PixelFormat::Rgb888, blanking, 200_000_000);
    let start = host.bench().now();
    host.send_video(&picture, &video, frames, &Silent);
    let host_frame = (host.bench().now() - start) / u64::from(frames);
    host.idle(MS / 4);

    let recording = build.simulator.play(&mut host);
    assert_eq!(recording.faults(), "");
    let all = recording.dvi_frames(false);

    let lines = picture.height() as usize + 10;
    // The first frame is measured, and the second's length is learnt at its start.
    let locked = &all[all.len() + 2 - frames as usize..];
    for frame in locked {
        assert_eq!(frame.timing, locked[0].timing);
        assert_eq!(frame.timing.unwrap().down.iter().sum::<usize>(), lines);
        assert!(frame.picture == picture);
    }
    let clocks: usize = locked[0].timing.unwrap().across.iter().sum();
    let left_alone = (1e12 * (clocks * lines) as f64 / pixel_hz) as u64;
    let slip = all.last().unwrap().picoseconds.abs_diff(host_frame);
    assert!(
        3 * slip < left_alone.abs_diff(host_frame),
        "{slip} ps a frame, where {left_alone} would be {host_frame}"
    );
    clocks
}

#[test]
fn the_pixel_clock_locks_to_a_host_that_is_slower_or_faster() {
    let build = Build::strip();

    for (mode, line_ns, clocks) in [
        (Mode::Burst, 18_005, 900),
        (Mode::Burst, 17_595, 880),
        (Mode::SyncEvent, 17_600, 880),
    ] {
        let mut host = build.traffic(MS / 2);
        host.write(WAKE_NT35590);
        assert_eq!(follow(&build, host, mode, line_ns, 6, 50e6), clocks);
    }
}

#[test]
#[ignore = "long"]
fn the_jd9165_goes_out_at_1024x600() {
    let build = Build::new("ulx3s", "jd9165", 500, |_| ());
    let mut host = build.traffic(100 * US);
    host.write("11; 29");
    follow(&build, host, Mode::Burst, 26_880, 4, 51.25e6);
}
