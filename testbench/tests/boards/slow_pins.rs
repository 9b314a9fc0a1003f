//! The ULX3S's LEDs, TE pin and LEDPWM pin.

use ddic_protocol::{Mode, PixelFormat};
use ddic_sim::{MS, Picoseconds, US};
use ddic_testbench::board::Recording;
use ddic_testbench::noise;

use crate::ecp5::{Build, size};

/// Bits of `pins.txt`. The LEDs are in the order of `docs/reference/ecp5.md`.
const READY: u8 = 1 << 0;
const AWAKE: u8 = 1 << 2;
const DISPLAY_ON: u8 = 1 << 3;
const VIDEO: u8 = 1 << 4;
const TE: u8 = 1 << 6;
const LEDPWM: u8 = 1 << 7;

/// When these pins changed, and their new levels.
fn changes(recording: &Recording, pins: u8) -> Vec<(Picoseconds, u8)> {
    let change = |line: &str| {
        let (time, levels) = line.split_once(' ').unwrap();
        (time.parse().unwrap(), levels.parse::<u8>().unwrap() & pins)
    };
    let mut changes = vec![(0, 0)];
    changes.extend(recording.text("pins.txt").lines().map(change));
    changes.dedup_by_key(|(_, levels)| *levels);
    changes.split_off(1)
}

/// The period and the high time of a pin's last whole pulse before this time.
fn last_pulse(recording: &Recording, pin: u8, before: Picoseconds) -> (f64, f64) {
    let mut changes = changes(recording, pin);
    changes.retain(|(time, _)| *time < before);
    changes.pop_if(|(_, level)| *level == 0);
    let [.., (rose, _), (fell, _), (rose_again, _)] = changes[..] else {
        panic!("{pin:02x} has no whole pulse: {changes:?}")
    };
    ((rose_again - rose) as f64, (fell - rose) as f64)
}

#[test]
#[ignore = "long"]
fn the_leds_te_and_ledpwm_follow_the_chip() {
    let build = Build::new("ulx3s", "jd9852", 550, |request| {
        request.video = Some(ddic_synth::VideoOutput::Rgb);
        (request.size, request.profile.panel.refresh_hz) = (size(48, 16), 2000);
        (request.backlight, request.without_debug) = (true, true);
    });
    let mut host = build.traffic(200 * US);
    host.write("11");
    host.write("29; 35 00; 53 24; 51 40");
    host.idle(2 * MS);
    let steady = host.bench().now();
    host.stream(
        &noise(build.config.size, 1),
        Mode::Burst,
        PixelFormat::Rgb888,
    );
    host.write("28");
    host.pulse_resx(10 * US);
    host.idle(20 * US);
    let recording = build.simulator.play(&mut host);

    let leds = changes(&recording, READY | AWAKE | DISPLAY_ON | VIDEO);
    let mut lit = READY;
    let toggled = [0, AWAKE, DISPLAY_ON, VIDEO, DISPLAY_ON].map(|led| {
        lit ^= led;
        lit
    });
    let levels = Vec::from_iter(leds.iter().map(|(_, levels)| *levels));
    assert!(levels.starts_with(&toggled), "{levels:02x?}");
    assert_eq!(levels.last(), Some(&READY));

    let is_near = |measured: f64, expected: f64| (measured / expected - 1.0).abs() < 0.03;
    let (frame, blanking) = last_pulse(&recording, TE, steady);
    let porches = build.config.profile.panel.blanking.vertical;
    let blank_lines = f64::from(porches.sync + porches.back + porches.front);
    assert!(is_near(frame, MS as f64 / 2.0), "{frame}");
    assert!(
        is_near(blanking / frame, blank_lines / (blank_lines + 16.0)),
        "{blanking}"
    );
    // The JD9852 counts 255 steps at 5.1 MHz.
    let (period, high) = last_pulse(&recording, LEDPWM, steady);
    assert!(is_near(period, 50.0 * US as f64), "{period}");
    assert!(is_near(high / period, 64.0 / 255.0), "{high}");
}
