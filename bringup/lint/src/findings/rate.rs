//! The lanes' rate, against what the video needs and what the chip takes.

use ddic_protocol::Mode;
use ddic_protocol::host::{PI_4_KHZ, RATES};

use super::case::Case;
use super::finding::Draft;
use super::finding::Severity::{Error, Note, Warning};
use crate::rule::Rule;
use crate::setup::needed_mbps;
use crate::wording::plural;

/// A sync packet, and the header and checksum of the pixels.
const LINE_OVERHEAD_BITS: u64 = 8 * 10;

pub fn judge(case: &Case) -> Vec<Draft> {
    let (setup, stated) = (case.setup, case.setup.stated_mbps());
    let compressed =
        setup.withheld.is_some() || case.init().is_some_and(|it| it.compression.is_some());
    let sends_video = setup.sends_picture() && setup.video.mode != Mode::Command;
    let needed = (sends_video && !compressed).then(|| needed_mbps(&setup.video, wires(case)));
    let Some(rate) = stated.or(needed) else {
        return Vec::new();
    };
    let slow = needed.and_then(|needed| too_slow(case, needed, rate));
    let below = stated.and_then(|rate| below_the_chip(case, rate));
    let slowed =
        (case.outcome.is_some() && setup.wires.is_none() && rate > *RATES.end()).then(|| {
            let message = format!(
                "the link is simulated at {} Mb/s a lane, not {rate}",
                RATES.end()
            );
            let fix = "No change is needed. Lines take longer in the simulation, and the picture is the same.";
            Draft::new(Note, Rule::NotModelled, message, fix).at(case.lines().rate)
        });
    let fast = too_fast(case, rate).or_else(|| rounded_up(case).filter(|_| stated.is_none()));
    [slow, fast, below, slowed].into_iter().flatten().collect()
}

/// The lanes of all ports.
fn wires(case: &Case) -> u8 {
    let ports = case.init().and_then(|init| init.ports).unwrap_or(1);
    case.setup.link.lanes * ports.max(case.profile.link.ports)
}

fn sum(case: &Case) -> String {
    let video = &case.setup.video;
    format!(
        "{} MHz x {} bits / {}",
        (video.pixel_hz / 1_000) as f64 / 1e3,
        video.format.video_bits(),
        plural(wires(case), "lane")
    )
}

fn too_slow(case: &Case, needed: u32, rate: u32) -> Option<Draft> {
    // A file's rate is rounded to a whole Mb/s.
    if rate.saturating_add(1) >= needed {
        return None;
    }
    let (setup, video) = (case.setup, &case.setup.video);
    let size = case.init().and_then(|init| init.size).unwrap_or(setup.size);
    let bits = u64::from(video.format.video_bits());
    let line = u64::from(size.width + video.blanking.horizontal.total()) * bits;
    let bare_line = u64::from(size.width) * bits + LINE_OVERHEAD_BITS;
    // A driver that is given its rate makes do by cutting the porches, while any are left.
    let squeezes = setup.options.lane_mbps.is_none()
        && u64::from(rate) * line >= u64::from(needed) * bare_line;
    let effect = match squeezes {
        true => "the host must cut the porches or the frame rate",
        false => "lines arrive late",
    };
    let message = format!(
        "the video needs {needed} Mb/s a lane, but has {rate} ({}), so {effect}",
        sum(case)
    );
    let clock_mhz = u64::from(rate) * u64::from(wires(case)) * 10 / bits;
    let fix = format!(
        "Raise the rate to {needed} Mb/s or more, use more lanes, or lower the pixel clock to {} MHz.",
        clock_mhz as f64 / 10.0
    );
    let lines = case.lines();
    let draft = Draft::new(Error, Rule::LinkTooSlow, message, fix);
    Some(draft.at(lines.rate.or(lines.clock)).doubtful_if(squeezes))
}

fn too_fast(case: &Case, rate: u32) -> Option<Draft> {
    let (profile, lanes) = (case.profile, case.setup.host_lanes());
    let lanes = lanes.min(profile.link.max_lanes);
    let (limit, format) = case.setup.max_lane_mbps();
    let in_format = format.map_or(String::new(), |it| format!(" in {it}"));
    let (claim, line) = match case.setup.stated_mbps() {
        Some(_) => (
            format!("the link runs at {rate} Mb/s a lane"),
            case.lines().rate,
        ),
        None => (
            format!("the video needs {rate} Mb/s a lane ({})", sum(case)),
            case.lines().clock,
        ),
    };
    let message = format!(
        "{claim}, but {} takes at most {limit} on {}{in_format}",
        case.chip(),
        plural(lanes, "lane")
    );
    let fix = format!(
        "Lower the rate to {limit} Mb/s, with a slower pixel clock or more lanes if need be."
    );
    (rate > limit + slack(case, limit))
        .then(|| Draft::new(Warning, Rule::LinkTooFast, message, fix).at(line))
}

/// A Raspberry Pi 4 runs faster than its overlay's mode needs. A Pi 5 does not.
fn rounded_up(case: &Case) -> Option<Draft> {
    let (video, lanes) = (&case.setup.video, u64::from(case.setup.link.lanes));
    let is_for_a_pi = case.init()?.is_raspberry_pi && video.mode != Mode::Command;
    // Its driver counts whole bits a pixel on each lane, and a pixel clock in kHz.
    let bits = u64::from(video.format.video_bits()) / lanes;
    let needed_khz = (video.pixel_hz / 1_000).saturating_mul(bits);
    let source_khz = u64::from(PI_4_KHZ);
    let rate = source_khz.checked_div(source_khz.checked_div(needed_khz)?)?;
    let limit = u64::from(case.setup.max_lane_mbps().0) * 1_000;
    let fitting = source_khz / source_khz.div_ceil(limit.max(1));
    let message = format!(
        "the video needs {} Mb/s a lane ({}), which a Raspberry Pi 4 rounds up to {}, but {} takes at most {}",
        needed_khz.div_ceil(1_000),
        sum(case),
        rate / 1_000,
        case.chip(),
        limit / 1_000
    );
    let fix = format!(
        "For a Pi 4, lower the pixel clock to {} MHz or less, which gives {} Mb/s. A Pi 5 needs no change.",
        (fitting / bits) as f64 / 1e3,
        fitting / 1_000
    );
    (is_for_a_pi && rate > limit)
        .then(|| Draft::new(Warning, Rule::LinkTooFast, message, fix).at(case.lines().clock))
}

fn below_the_chip(case: &Case, rate: u32) -> Option<Draft> {
    let least = case.profile.limits.lane_mbps.min?;
    let message = format!(
        "the link runs at {rate} Mb/s a lane, but {} needs at least {least}",
        case.chip()
    );
    let fix = format!("Raise the rate to {least} Mb/s.");
    (rate + slack(case, least) < least)
        .then(|| Draft::new(Warning, Rule::PhyTiming, message, fix).at(case.lines().rate))
}

/// A capture's rate is a measurement.
fn slack(case: &Case, limit: u32) -> u32 {
    if case.setup.wires.is_some() {
        limit / 100
    } else {
        0
    }
}
