//! The Colorlight i5, the OrangeCrab and the HX8K breakout board, each with a small glass.

use ddic_hdl::Config;
use ddic_protocol::{PixelFormat, Porches, Profile};
use ddic_sim::{Link, MS, US};
use ddic_synth::Request;
use ddic_testbench::board::{Recording, Simulator, Traffic};
use ddic_testbench::noise;
use image::RgbImage;

use crate::ecp5::{Build, size};
use crate::ice40;

/// Draws a picture, reads the power mode with no error to report, and waits for whole frames.
fn draw(simulator: &Simulator, mut host: Traffic) -> (RgbImage, Recording) {
    let picture = noise(host.size(), 5);
    host.write("11; 29; 3a 77");
    host.draw(&picture, PixelFormat::Rgb888);
    host.lp("06 0a");
    host.listen(20 * US);
    host.idle(5 * MS / 2);
    let recording = simulator.play(&mut host);
    // Booster, awake, normal mode and display on.
    assert_eq!(recording.replies(), ["21 9c 00 1e"]);
    (picture, recording)
}

/// The bytes of the picture, with only the bits that have pins.
fn on_the_pins(picture: &RgbImage, masks: [u8; 3]) -> Vec<u8> {
    let masked = picture.iter().zip(masks.iter().cycle());
    masked.map(|(level, mask)| level & mask).collect()
}

#[test]
#[ignore = "long"]
fn the_colorlight_i5_shows_four_lanes_on_dvi() {
    // Too wide for a standard mode, whose frames take minutes: 25 lines of 1,000 clocks at 25 MHz.
    let build = Build::new("colorlight-i5", "generic", 600, |request| {
        let blanking = &mut request.profile.panel.blanking;
        let porches = |sync, back, front| Porches { sync, back, front };
        (blanking.horizontal, blanking.vertical) = (porches(8, 16, 144), porches(2, 3, 4));
        (request.size, request.lanes) = (size(832, 16), Some(4));
        request.profile.panel.refresh_hz = 1000;
    });
    let (picture, recording) = draw(&build.simulator, build.traffic(200 * US));
    assert!(recording.dvi_frames(false).pop().unwrap().picture == picture);
}

#[test]
#[ignore = "long"]
fn the_orangecrab_shows_one_lane_on_its_four_pins_of_colour() {
    let build = Build::new("orangecrab", "generic", 800, |request| {
        (request.size, request.lanes) = (size(48, 16), Some(1));
        request.profile.panel.refresh_hz = 1000;
    });
    let (picture, recording) = draw(&build.simulator, build.traffic(200 * US));
    // It has no pins for the syncs.
    let (shown, wanted) = (
        recording.rgb_pixels(),
        on_the_pins(&picture, [0x80, 0xc0, 0x80]),
    );
    assert!(shown.windows(wanted.len()).any(|frame| frame == wanted));
}

#[test]
#[ignore = "long"]
fn the_hx8k_breakout_shows_one_lane_in_18_bits() {
    let mut request = Request::new("hx8k-breakout", &Profile::built_in("generic").unwrap());
    (request.size, request.lanes, request.lane_mbps) = (size(48, 16), Some(1), Some(300));
    request.profile.panel.refresh_hz = 1000;
    let (mut config, mut link) = (Config::new(&request.profile), Link::new(1, 300));
    (config.size, link.noise) = (request.size.unwrap(), true);
    let simulator = ice40::simulator(&ddic_synth::verilog(&request).unwrap(), &["HX8K"]);
    let (picture, recording) = draw(&simulator, Traffic::new(&config, link, 200 * US));
    assert_eq!(recording.faults(), "");
    let shown = recording.rgb_frames().pop().unwrap().picture;
    assert!(*shown.as_raw() == on_the_pins(&picture, [0xfc; 3]));
}
