//! Ports an input to another format: its steps, with the settings that a run would have.

use std::time::Duration;

use ddic_formats::write::{self, Panel, Target};
use ddic_formats::{InitFile, Note};
use ddic_protocol::{Action, Mode, Packet, Speed, Step, dcs};

use crate::sequence::{Chip, History};
use crate::setup::{Setup, read_steps};
use crate::{Error, Options, traffic};

/// The file, and notes on what was not read, what was assumed and what the format cannot hold.
pub fn port(options: &Options, target: Target) -> Result<(String, Vec<Note>), Error> {
    let (path, steps, mut notes) = read_steps(options)?;
    let (setup, silent) = (Setup::new(options)?, InitFile::default());
    let init = setup.init().unwrap_or(&silent);
    let mut off = options.clone();
    off.choice.sequence = Some("off".into());
    let off = read_steps(&off).ok().map(|(_, steps, _)| steps);

    let is_video = setup.video.mode != Mode::Command;
    let is_written = target != Target::PanelMipiDbi && (is_video || target != Target::EspIdf);
    let settings = [
        ("the size", options.size.or(init.size).is_some()),
        ("the lanes", options.lanes.or(init.lanes).is_some()),
        ("the mode", options.mode.or(init.mode).is_some()),
        ("the pixel format", options.format.or(init.format).is_some()),
        ("the porches", init.blanking.is_some()),
        (
            "the pixel clock",
            init.pixel_hz.is_some() || init.refresh_hz.is_some(),
        ),
        (
            "the rate",
            setup.stated_mbps().is_some() || target != Target::EspIdf,
        ),
        (
            "EoTp and the clock's flag",
            init.eotp.is_some() || target == Target::EspIdf,
        ),
        (
            "the power-off sequence",
            off.is_some() || target == Target::EspIdf,
        ),
    ];
    let assumed: Vec<_> = settings
        .iter()
        .filter(|it| is_written && !it.1)
        .map(|it| it.0)
        .collect();
    let has_reset = steps.iter().any(|step| step.action == Action::Reset);
    let remarks = [
        (has_reset && target == Target::PanelMipiDbi)
            .then(|| "this format cannot hold the reset; its driver pulses the pin itself".into()),
        (!assumed.is_empty()).then(|| {
            format!(
                "ddic chose what the input does not give: {}",
                assumed.join(", ")
            )
        }),
        (init.ports > Some(1))
            .then(|| "this format cannot hold two ports; one has the whole width".into()),
        (init.compression.as_ref()).map(|it| {
            format!(
                "this format cannot hold {} compression; it is left out",
                it.name
            )
        }),
        (!is_written && init.size.is_some())
            .then(|| "this format cannot hold the size, the timing or the link's settings".into()),
        (is_written && !setup.uses_dsi() && target != Target::EspIdf).then(|| {
            format!(
                "the input is for {}, but this format is for DSI",
                setup.bus_name()
            )
        }),
    ];
    notes.extend(
        remarks
            .into_iter()
            .flatten()
            .map(|message| Note { line: 0, message }),
    );

    let mut link = setup.link.clone();
    link.lane_mbps = setup.stated_mbps().unwrap_or(link.lane_mbps);
    let name = match setup.register_map.guessed {
        true => path
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .into(),
        false => setup.profile.name.clone(),
    };
    let panel = Panel {
        source: path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into(),
        on: with_standard(&setup, steps),
        off: with_standard(&setup, off.unwrap_or_else(usual_power_off)),
        steps_before_video: init.steps_before_video,
        size: options.size.or(init.size).unwrap_or(setup.size),
        has_rate: setup.stated_mbps().is_some(),
        video: setup.video,
        video_flags: init.video_flags.clone().unwrap_or_default(),
        name,
        link,
        assumed,
    };
    let (text, losses) = write::write(&panel, target)
        .map_err(|cause| ddic_protocol::InputError::whole(path, cause))?;
    Ok((text, [notes, losses].concat()))
}

/// A vendor's register may have a standard command's opcode, but must not get its name.
fn with_standard(setup: &Setup, steps: Vec<Step>) -> Vec<(Step, bool)> {
    let chip = Chip {
        profile: &setup.profile,
        map: &setup.register_map,
        lanes: None,
    };
    let events = traffic::of_steps(&steps, 0, &setup.profile);
    let mut steps: Vec<_> = steps.into_iter().map(|step| (step, false)).collect();
    for moment in History::new(&events, chip).moments() {
        if let Some(index) = moment.event.at.step {
            steps[index].1 = moment.standard().is_some();
        }
    }
    steps
}

fn usual_power_off() -> Vec<Step> {
    let send = |opcode| Action::Send(Speed::Lp, Packet::command(opcode, &[]));
    let actions = [
        send(dcs::DISPLAY_OFF),
        send(dcs::SLEEP_IN),
        Action::Wait(Duration::from_millis(120)),
    ];
    actions.map(|action| Step::new(action, 0)).into()
}
