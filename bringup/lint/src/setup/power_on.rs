//! The sequence of a host that is given none.

use std::time::Duration;

use ddic_protocol::host::Video;
use ddic_protocol::profile::{Field, Wait};
use ddic_protocol::{Action, Mode, Packet, Profile, Speed, Step, dcs};

/// The bit of 36h that swaps red and blue.
const BGR: u8 = 0x08;

/// Wakes the chip, and sets it up for this link and picture.
pub fn steps(profile: &Profile, lanes: u8, video: &Video) -> Vec<Step> {
    let send =
        |opcode, parameters: &[u8]| Action::Send(Speed::Lp, Packet::command(opcode, parameters));
    let is_for_a_write =
        |wait: &&Wait| wait.before.is_none_or(|it| profile.command(it.0).is_some());
    let waits = profile.limits.waits.iter().filter(is_for_a_write);
    let longest = waits.map(|wait| wait.ms).max();
    let rest = Action::Wait(Duration::from_millis(longest.unwrap_or(0).max(120).into()));
    let mut actions = vec![Action::Reset, rest.clone()];
    let vendor = profile.vendor.as_ref();
    actions.extend(
        vendor
            .iter()
            .flat_map(|vendor| &vendor.unlock)
            .map(|key| send(key[0], &key[1..])),
    );

    let mut settings: Vec<(Field, u8)> = Vec::new();
    if let Some(register) = profile
        .link
        .lane_register
        .as_ref()
        .filter(|register| register.enable.is_none() && !register.straps_until_written)
    {
        let count = register.value_for(lanes);
        settings.extend(count.map(|count| (register.count, count << register.count.shift())));
        settings.extend(register.kept_by.map(|field| (field, field.mask)));
    }
    if let Some(register) = &profile.mode_register {
        settings.push((
            register.field,
            if video.mode == Mode::Command {
                register.command
            } else {
                register.video
            },
        ));
    }
    for (field, bits) in settings {
        let select = |page| {
            let paging = profile.paging().filter(|_| field.page != 0);
            paging.map(|it| send(it.opcode(), &it.select(page)[1..]))
        };
        let write = send(
            field.opcode,
            &[profile.reset_value(field) & !field.mask | bits & field.mask],
        );
        actions.extend(
            select(field.page)
                .into_iter()
                .chain([write])
                .chain(select(0)),
        );
    }

    if profile.command(dcs::SLEEP_OUT).is_some() {
        actions.extend([send(dcs::SLEEP_OUT, &[]), rest]);
    }
    if profile.command(dcs::SET_PIXEL_FORMAT).is_some() {
        actions.push(send(dcs::SET_PIXEL_FORMAT, &[video.format.code() * 0x11]));
    }
    actions.extend(
        profile
            .panel
            .bgr
            .then(|| send(dcs::SET_ADDRESS_MODE, &[BGR])),
    );
    actions.extend(profile.panel.inverted.then(|| send(dcs::INVERSION_ON, &[])));
    actions.extend(
        profile
            .command(dcs::DISPLAY_ON)
            .map(|_| send(dcs::DISPLAY_ON, &[])),
    );
    actions
        .into_iter()
        .map(|action| Step::new(action, 0))
        .collect()
}
