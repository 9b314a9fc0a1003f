//! The rules of `[limits]`.

use super::Faults;
use crate::Profile;
use crate::profile::{Field, Opcode, Restriction, WaitStart};

pub(super) fn check(profile: &Profile, faults: &mut Faults) {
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
        faults.require(ordered, key, "has a `min` above its `max`");
    }
    for (bus, formats) in &limits.formats {
        faults.require(
            !formats.is_empty(),
            &format!("limits.formats.{bus}"),
            "is empty",
        );
    }
    for wait in &limits.waits {
        let after = match wait.after {
            WaitStart::Command(opcode) => Some(opcode),
            WaitStart::Reset | WaitStart::Write => None,
        };
        for opcode in after
            .into_iter()
            .chain(wait.before.filter(|it| !profile.reads.contains_key(it)))
        {
            faults.require(
                profile.command(opcode.0).is_some(),
                "limits.waits",
                format!("names {opcode}, which `[commands]` lacks"),
            );
        }
    }
    for (format, &total) in &limits.total_mbps {
        faults.within(total, 80, 10_000, &format!("limits.total_mbps.{format}"));
    }
    for restriction in &limits.restrictions {
        check_restriction(profile, restriction, faults);
    }
}

fn check_restriction(profile: &Profile, it: &Restriction, faults: &mut Faults) {
    let key = "limits.restrictions";
    let has_condition = it.not_in.is_some() || it.not_while.is_some() || !it.after.is_empty();
    faults.require(
        has_condition && !it.opcodes.is_empty(),
        key,
        "needs `opcodes`, and one of `not_in`, `not_while` and `after`",
    );
    let named = it.opcodes.iter().chain(&it.after).chain(&it.again_after);
    for opcode in named.copied().map(Opcode) {
        faults.require(
            profile.commands.contains_key(&opcode) || profile.reads.contains_key(&opcode),
            key,
            format!("names {opcode}, which `[commands]` and `[reads]` lack"),
        );
    }
    let is_listed = |it: Field| it.page == 0 && profile.command(it.opcode).is_some();
    faults.require(
        it.not_while.is_none_or(is_listed),
        key,
        "has a `not_while` that is no field of a listed command",
    );
}
