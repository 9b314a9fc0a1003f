//! Refuses a profile that cannot be built, and finds the line to blame.

mod buses;

use std::path::Path;

use serde::Deserialize;
use toml::de::{DeTable, DeValue};

use super::{Command, Field, Opcode, Profile, Read, Status, Vendor, WaitStart};
use crate::{InputError, MAX_LANES, Mode, dcs};

const FORMAT: u32 = 1;

/// A broken rule, and the dotted key that breaks it.
pub(super) struct Fault {
    key: String,
    cause: String,
}

pub(super) fn parse(file: &Path, text: &str) -> Result<Profile, InputError> {
    #[derive(Deserialize)]
    struct Versioned {
        format: u32,
    }

    let at = |offset: usize, cause: &str| {
        let line = text
            .bytes()
            .take(offset)
            .filter(|&byte| byte == b'\n')
            .count()
            + 1;
        InputError::at(file, line, cause)
    };
    let syntax =
        |error: toml::de::Error| at(error.span().map_or(0, |span| span.start), error.message());
    let blame = |Fault { key, cause }| at(offset_of(text, &key), &format!("`{key}` {cause}"));

    // A newer format's unknown keys would hide the real cause.
    let Versioned { format } = toml::from_str(text).map_err(syntax)?;
    require(
        format == FORMAT,
        "format",
        format!("is {format}, but this version of ddic reads {FORMAT}"),
    )
    .map_err(blame)?;
    let profile = toml::from_str(text).map_err(syntax)?;
    check(&profile).map_err(blame)?;
    Ok(profile)
}

/// Where the value of a dotted key starts, or that of as much of the key as exists.
fn offset_of(text: &str, key: &str) -> usize {
    let Ok(root) = DeTable::parse(text) else {
        return 0;
    };
    let root = DeValue::Table(root.into_inner());
    let (mut value, mut offset) = (&root, 0);
    for part in key.split('.') {
        let child = value
            .get(part)
            .or_else(|| value.get(part.to_ascii_uppercase().as_str()))
            .or_else(|| value.get(part.parse::<usize>().ok()?));
        let Some(child) = child else { break };
        (value, offset) = (child.get_ref(), child.span().start);
    }
    offset
}

pub(super) fn require(holds: bool, key: &str, cause: impl Into<String>) -> Result<(), Fault> {
    if holds {
        Ok(())
    } else {
        Err(Fault {
            key: key.to_owned(),
            cause: cause.into(),
        })
    }
}

pub(super) fn within<T: Into<u64>>(value: T, low: u64, high: u64, key: &str) -> Result<(), Fault> {
    let value = value.into();
    require(
        (low..=high).contains(&value),
        key,
        format!("is {value}, but must be {low} to {high}"),
    )
}

fn check(profile: &Profile) -> Result<(), Fault> {
    let Profile {
        name, panel, link, ..
    } = profile;
    let plain = |c: char| c.is_ascii_alphanumeric() || c == '-' || c == '_';
    require(
        !name.is_empty() && name.chars().all(plain),
        "name",
        "must be letters, digits, `-` and `_`",
    )?;

    let fits =
        panel.size.width <= panel.max_size.width && panel.size.height <= panel.max_size.height;
    require(fits, "panel.size", "is larger than `max_size`")?;
    require(
        [4, 6, 8].contains(&panel.channel_bits),
        "panel.channel_bits",
        "must be 4, 6 or 8",
    )?;
    within(panel.refresh_hz, 1, 240, "panel.refresh_hz")?;
    for (axis, porches) in [
        ("horizontal", panel.blanking.horizontal),
        ("vertical", panel.blanking.vertical),
    ] {
        for (part, length) in [
            ("sync", porches.sync),
            ("back", porches.back),
            ("front", porches.front),
        ] {
            within(length, 1, 1024, &format!("panel.blanking.{axis}.{part}"))?;
        }
    }

    within(link.max_lanes, 1, MAX_LANES as u64, "link.max_lanes")?;
    within(link.lanes, 1, link.max_lanes.into(), "link.lanes")?;
    within(link.max_mbps, 80, 1000, "link.max_mbps")?;
    within(
        link.max_total_mbps.unwrap_or(4000),
        80 * u64::from(link.max_lanes),
        4000,
        "link.max_total_mbps",
    )?;
    require(!link.modes.is_empty(), "link.modes", "is empty")?;
    within(link.ports, 1, 2, "link.ports")?;
    require(
        panel.size.width.is_multiple_of(link.ports.into()),
        "panel.size",
        "must have an even width for two ports",
    )?;
    within(link.lp_ns, 50, 500, "link.lp_ns")?;
    within(profile.reset.pulse_us, 1, 10_000, "reset.pulse_us")?;
    within(
        profile.tearing.first_active_line.unwrap_or(0),
        0,
        4095,
        "tearing.first_active_line",
    )?;
    require(
        link.modes.contains(&Mode::Command) == profile.memory.is_some(),
        "link.modes",
        "must list `command` if, and only if, there is a `[memory]` table",
    )?;
    if let Some(straps) = &link.straps {
        let is_order = |pads: &[u8; 4]| (0..4).all(|lane| pads.contains(&lane));
        require(link.max_lanes == 4, "link.straps", "needs `max_lanes = 4`")?;
        require(
            straps.lane_swap.iter().all(is_order),
            "link.straps.lane_swap",
            "must name lanes 0 to 3 once in each row",
        )?;
        require(
            straps.straight_lane_swap().is_some(),
            "link.straps.lane_swap",
            "must have a row [0, 1, 2, 3]",
        )?;
    }

    if let Some(touch) = &profile.touch {
        // I2C reserves the rest.
        within(touch.i2c_address, 0x08, 0x77, "touch.i2c_address")?;
    }
    if let Some(vendor) = &profile.vendor {
        check_vendor(profile, vendor)?;
    }
    check_fields(profile)?;
    buses::check(profile)?;
    super::light::check(profile)?;
    check_limits(profile)?;
    profile.drive.iter().try_for_each(super::Drive::check)?;
    profile.bist.iter().try_for_each(super::Bist::check)?;
    profile.grey.iter().try_for_each(|it| it.check(profile))?;
    profile
        .commands
        .iter()
        .try_for_each(|(&opcode, command)| check_command(opcode, command))?;
    profile
        .reads
        .iter()
        .try_for_each(|(&opcode, read)| check_read(profile, opcode, read))?;
    let memory_commands = [dcs::SET_COLUMNS, dcs::SET_ROWS, dcs::WRITE_MEMORY];
    let needed = [dcs::SLEEP_OUT, dcs::DISPLAY_ON].into_iter().chain(
        memory_commands
            .into_iter()
            .filter(|_| profile.memory.is_some()),
    );
    for opcode in needed {
        require(
            profile.command(opcode).is_some(),
            "commands",
            format!("lacks {opcode:02x}, without which there can be no picture"),
        )?;
    }
    Ok(())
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

pub(super) fn check_field(
    profile: &Profile,
    key: &str,
    field: Field,
    bits: u32,
) -> Result<(), Fault> {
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

fn check_limits(profile: &Profile) -> Result<(), Fault> {
    let limits = &profile.limits;
    let porches = limits.porches.iter();
    let axes = porches.flat_map(|porches| [porches.horizontal, porches.vertical]);
    let parts = axes.flat_map(|axis| [axis.sync, axis.back, axis.lead, axis.front, axis.total]);
    for (key, bounds) in [
        ("limits.refresh_hz", limits.refresh_hz),
        ("limits.lane_mbps", limits.lane_mbps),
    ]
    .into_iter()
    .chain(parts.map(|bounds| ("limits.porches", bounds)))
    {
        let ordered = bounds.min.is_none_or(|min| bounds.contains(min));
        require(ordered, key, "has a `min` above its `max`")?;
    }
    for wait in &limits.waits {
        let after = match wait.after {
            WaitStart::Command(opcode) => Some(opcode),
            WaitStart::Reset => None,
        };
        for opcode in after.into_iter().chain(wait.before) {
            require(
                profile.command(opcode.0).is_some(),
                "limits.waits",
                format!("names {opcode}, which `[commands]` lacks"),
            )?;
        }
    }
    Ok(())
}

fn check_command(opcode: Opcode, command: &Command) -> Result<(), Fault> {
    let key = format!("commands.{opcode}");
    let length = command.mask.len();
    require(
        length <= Command::MAX_PARAMETERS,
        &key,
        "has over six parameters: leave it to the vendor registers",
    )?;
    require(
        command.reset.is_empty() || command.reset.len() == length,
        &key,
        "needs as many `reset` bytes as `mask` bytes",
    )?;
    let inside = command
        .reset
        .iter()
        .zip(&command.mask)
        .all(|(reset, mask)| reset & !mask == 0);
    require(inside, &key, "has `reset` bits outside its `mask`")?;
    require(
        command.only.is_empty() || length == 1,
        &key,
        "can use `only` with one parameter alone",
    )?;
    require(
        command
            .fewest_parameters
            .is_none_or(|fewest| usize::from(fewest) <= length)
            && command
                .most_parameters
                .is_none_or(|most| usize::from(most) >= length),
        &key,
        "needs its `mask` to lie between `fewest_parameters` and `most_parameters`",
    )?;
    let standard_length = match opcode.0 {
        dcs::SET_SCROLL_AREA => 6,
        dcs::SET_COLUMNS | dcs::SET_ROWS | dcs::SET_PARTIAL_ROWS => 4,
        dcs::SET_SCROLL_START | dcs::SET_TEAR_LINE => 2,
        dcs::SET_ADDRESS_MODE | dcs::SET_PIXEL_FORMAT | dcs::SET_GAMMA => 1,
        _ => length,
    };
    require(
        length == standard_length,
        &key,
        format!("needs a `mask` of {standard_length} byte(s)"),
    )
}

fn check_read(profile: &Profile, opcode: Opcode, read: &Read) -> Result<(), Fault> {
    let key = format!("reads.{opcode}");
    require(
        read.register.is_none() || read.status.is_none(),
        &key,
        "has both `register` and `status`",
    )?;
    if let Some(register) = read.register {
        let stored = profile
            .command(register)
            .is_some_and(|command| !command.mask.is_empty());
        require(
            stored,
            &key,
            format!("reads {register:02x}, which is not a command with parameters"),
        )?;
    }
    require(
        !read.until_written || profile.vendor.is_some(),
        &key,
        "needs a `[vendor]` table",
    )?;
    let length = read.length(profile);
    let from_memory = matches!(read.status, Some(Status::Memory | Status::MemoryContinue));
    require(
        !from_memory || profile.memory.is_some(),
        &key,
        "needs a `[memory]` table",
    )?;
    require(
        from_memory || (1..=64).contains(&length),
        &key,
        "must return 1 to 64 bytes, from `value`, `register` or `status`",
    )
}
