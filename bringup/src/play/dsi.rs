//! Plays a run over DSI.

use ddic_protocol::{InputError, Mode};
use ddic_sim::{Host, US};
use ddic_tools::Progress;

use super::reported;
use crate::read::Input;
use crate::setup::Setup;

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
        let samples = reported(capture.samples()?, capture.sample_count(), progress);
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
