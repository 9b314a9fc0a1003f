use std::num::NonZeroU16;

use ddic_protocol::{InputError, Mode};
use ddic_sim::{Bench, BusHost, Device, Host, Model, US, Wiring};
use ddic_tools::{Outputs, Progress, ToolError};

use crate::read::Input;
use crate::setup::Setup;
use crate::{BacklightReport, Error, Options, Report, page, play_bus};

/// The second frame shows that the chip keeps up from one to the next.
const VIDEO_FRAMES: u16 = 2;

/// Runs the generated Verilog, and stages `frame.png`, both reports and any `waves.fst`.
pub fn simulate(
    options: &Options,
    outputs: &Outputs,
    progress: &dyn Progress,
) -> Result<Report, Error> {
    simulate_with(options, outputs, progress, Model::power_up)
}

/// For benchmarks: the same run, on the device that `power_up` makes of the model.
#[doc(hidden)]
pub fn simulate_with(
    options: &Options,
    outputs: &Outputs,
    progress: &dyn Progress,
    power_up: impl FnOnce(&Model) -> Box<dyn Device>,
) -> Result<Report, Error> {
    let mut setup = Setup::new(options)?;
    let model = Model::load(&setup.config, progress)?;
    let mut bench = Bench::with_device(
        &setup.config,
        power_up(&model),
        Wiring::straight(&setup.config.profile, setup.link.lanes),
    );
    if options.waves {
        bench.record_waves(&outputs.path("waves.fst"))?;
    }
    if options.bist.is_some() {
        bench.set_bist(true, options.bist);
    }
    let mut host = Host::new(bench, setup.link.clone());
    let usual_frames = if setup.video.mode == Mode::Command {
        1
    } else {
        VIDEO_FRAMES
    };
    let frames = u32::from(options.frames.map_or(usual_frames, NonZeroU16::get));
    let (mut host, played) = match setup.bus.clone() {
        None => {
            play_input(&setup, &mut host, progress)?;
            send_picture(&setup, &mut host, frames, progress);
            (AnyHost::Dsi(host), Vec::new())
        }
        Some(mut other) => {
            let (host, played) = play_bus::play(&setup, &mut other, host, frames, progress)?;
            setup.bus = Some(other);
            (AnyHost::Other(host), played)
        }
    };
    progress.stage("Scanning out");
    let mut outcome = host.bench().look();
    host.bench().finish_waves()?;
    let backlight = host.bench().settle_backlight();
    // CABC's gain follows the backlight, so the picture is taken again once that is steady.
    if options.effects && backlight.is_some() {
        if setup.video.mode != Mode::Command {
            host.send_picture(&setup, 1, progress);
        }
        outcome.frame = host.bench().look().frame;
    }

    let mut report = Report::new(&setup, &outcome);
    report.backlight = backlight.as_ref().map(BacklightReport::new);
    let frame_png = page::png(&outcome.frame)?;
    outputs.write("frame.png", &frame_png)?;
    let run = page::Run {
        setup: &setup,
        outcome: &outcome,
        played: &played,
        report: &report,
        frame_png: &frame_png,
    };
    outputs.write("report.html", page::render(&run)?)?;
    outputs.write(
        "report.json",
        serde_json::to_string_pretty(&report).map_err(ToolError::message)? + "\n",
    )?;
    Ok(report)
}

#[allow(clippy::large_enum_variant, reason = "a run has only one")]
enum AnyHost {
    Dsi(Host),
    Other(BusHost),
}

impl AnyHost {
    fn bench(&mut self) -> &mut Bench {
        match self {
            Self::Dsi(host) => host.bench(),
            Self::Other(host) => host.bench(),
        }
    }

    fn send_picture(&mut self, setup: &Setup, frames: u32, progress: &dyn Progress) {
        match self {
            Self::Dsi(host) => send_picture(setup, host, frames, progress),
            Self::Other(host) => play_bus::send_picture(setup, host, frames, progress),
        }
    }
}

pub fn send_picture(setup: &Setup, host: &mut Host, frames: u32, progress: &dyn Progress) {
    let Some(picture) = &setup.picture else {
        return;
    };
    progress.stage("Sending the picture");
    match setup.video.mode {
        Mode::Command => {
            (0..frames).for_each(|_| host.write_picture(picture, setup.video.format, progress))
        }
        _ => host.send_video(picture, &setup.video, frames, progress),
    }
}

pub fn play_input(
    setup: &Setup,
    host: &mut Host,
    progress: &dyn Progress,
) -> Result<(), InputError> {
    if let Some(Input::Capture(capture)) = &setup.input {
        progress.stage("Playing the capture");
        let samples = (0..).zip(capture.samples()?).map(|(done, sample)| {
            if done % 4096 == 0 {
                progress.advance(done, capture.sample_count());
            }
            sample
        });
        if let Some(rate) = capture.lane_mbps() {
            host.bench().expect_any_video(capture.lanes(), rate);
        }
        ddic_sim::replay(host.bench(), samples)?;
        if setup.picture.is_some() {
            host.release_lanes();
        }
    } else {
        progress.stage("Sending the commands");
    }
    for (done, step) in (1..).zip(&setup.steps) {
        host.bench().set_line(Some(step.line));
        host.address(step.port);
        host.perform(&step.action);
        // Errors take a moment to be counted, and belong to this line.
        host.idle(US / 2);
        progress.advance(done, setup.steps.len() as u64);
    }
    host.address(None);
    if setup.picture.is_some() {
        host.bench().set_line(None);
    }
    Ok(())
}
