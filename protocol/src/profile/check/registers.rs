//! The rules of `[vendor]`, and of every key that names a field of a register.

use super::{Fault, buses, require, within};
use crate::Profile;
use crate::profile::{Field, Vendor};

pub(super) fn check(profile: &Profile) -> Result<(), Fault> {
    if let Some(vendor) = &profile.vendor {
        check_vendor(profile, vendor)?;
    }
    check_fields(profile)
}

fn check_vendor(profile: &Profile, vendor: &Vendor) -> Result<(), Fault> {
    within(vendor.registers, 1, 1024, "vendor.registers")?;
    within(vendor.register_bytes, 1, 128, "vendor.register_bytes")?;
    for (key, commands) in [
        ("unlock", &vendor.unlock),
        ("also_unlock", &vendor.also_unlock),
        ("lock", &vendor.lock),
    ] {
        let sound = commands
            .iter()
            .all(|command| (2..=8).contains(&command.len()));
        require(
            sound,
            &format!("vendor.{key}"),
            "must hold commands of an opcode and 1 to 7 parameters",
        )?;
    }
    let clashes = vendor
        .page_select
        .is_some_and(|opcode| profile.command(opcode).is_some());
    require(
        !clashes,
        "vendor.page_select",
        "is also listed in `[commands]`",
    )
}

pub fn check_field(profile: &Profile, key: &str, field: Field, bits: u32) -> Result<(), Fault> {
    let Field {
        page, opcode, mask, ..
    } = field;
    require(
        mask != 0 && u32::from(field.extract(mask)) < 1 << bits,
        key,
        format!("needs a mask of 1 to {bits} bits"),
    )?;
    let reachable = match &profile.vendor {
        Some(vendor) => page == 0 || vendor.page_select.is_some(),
        None => page == 0 && profile.command(opcode).is_some(),
    };
    require(
        reachable,
        key,
        "names a register that neither `[commands]` nor `[vendor]` gives the chip",
    )
}

fn check_fields(profile: &Profile) -> Result<(), Fault> {
    let lanes = profile.link.lane_register.as_ref();
    let fields = [
        ("panel.widening", profile.panel.widening, 2),
        (
            "link.lane_register.count",
            lanes.map(|register| register.count),
            2,
        ),
        (
            "link.lane_register.enable",
            lanes.and_then(|register| register.enable),
            8,
        ),
        (
            "mode_register.field",
            profile
                .mode_register
                .as_ref()
                .map(|register| register.field),
            8,
        ),
        (
            "standby.enter",
            profile.standby.as_ref().map(|standby| standby.enter),
            8,
        ),
    ];
    let keepers = profile
        .commands
        .iter()
        .map(|(opcode, command)| (format!("commands.{opcode}.kept_by"), command.kept_by, 8));
    for (key, field, bits) in fields
        .map(|(key, field, bits)| (key.to_owned(), field, bits))
        .into_iter()
        .chain(keepers)
        .chain(buses::fields(profile))
    {
        let Some(field) = field else { continue };
        check_field(profile, &key, field, bits)?;
        require(field.parameter == 0, &key, "must be in the first parameter")?;
    }
    if let Some(standby) = &profile.standby {
        within(standby.wake_ms, 1, 100, "standby.wake_ms")?;
    }
    if let Some(register) = &profile.mode_register {
        require(
            profile.memory.is_some(),
            "mode_register",
            "needs a `[memory]` table",
        )?;
        let values = [
            Some(register.command),
            Some(register.video),
            register.video_to_memory,
        ];
        let inside = values
            .into_iter()
            .flatten()
            .all(|value| value & !register.field.mask == 0);
        require(
            inside && register.command != register.video,
            "mode_register",
            "needs different values, within its mask",
        )?;
    }
    Ok(())
}
