//! The rules of `[link]`.

use super::Faults;
use crate::host::RATES;
use crate::{MAX_LANES, Mode, Profile};

pub(super) fn check(profile: &Profile, faults: &mut Faults) {
    let Profile { panel, link, .. } = profile;
    if faults.within(link.max_lanes, 1, MAX_LANES as u64, "link.max_lanes") {
        faults.within(link.lanes, 1, link.max_lanes.into(), "link.lanes");
    }
    let [least, most] = [*RATES.start(), *RATES.end()].map(u64::from);
    faults.within(link.max_mbps, least, most, "link.max_mbps");
    if let Some(total) = link.max_total_mbps {
        let (least, most) = (least * u64::from(link.max_lanes), most * MAX_LANES as u64);
        faults.within(total, least, most, "link.max_total_mbps");
    }
    faults.require(!link.modes.is_empty(), "link.modes", "is empty");
    faults.within(link.ports, 1, 2, "link.ports");
    faults.require(
        link.ports != 2 || panel.size.width.is_multiple_of(2),
        "panel.size",
        "must have an even width for two ports",
    );
    faults.within(link.lp_ns, 50, 500, "link.lp_ns");
    faults.within(link.timeout_ms, 1, 500, "link.timeout_ms");
    faults.require(
        link.modes.contains(&Mode::Command) == profile.memory.is_some(),
        "link.modes",
        "must list `command` if, and only if, there is a `[memory]` table",
    );
    if let Some(register) = link
        .lane_register
        .as_ref()
        .filter(|it| !it.values.is_empty())
    {
        let is_count = |lanes: &u8| (1..=link.max_lanes).contains(lanes);
        faults.require(
            register.values.len() == usize::from(register.count.extract(u8::MAX)) + 1
                && register.values.iter().all(is_count),
            "link.lane_register.values",
            "must list, for each value of `count`, from 1 to `max_lanes` lanes",
        );
    }
    faults.require(
        link.lane_register
            .iter()
            .all(|it| it.enable.is_none() || !it.straps_until_written),
        "link.lane_register.straps_until_written",
        "cannot be given together with `enable`",
    );
    if let Some(straps) = &link.straps {
        let is_order = |pads: &[u8; 4]| (0..4).all(|lane| pads.contains(&lane));
        faults.require(link.max_lanes == 4, "link.straps", "needs `max_lanes = 4`");
        faults.require(
            straps.lane_swap.iter().all(is_order),
            "link.straps.lane_swap",
            "must name lanes 0 to 3 once in each row",
        );
        faults.require(
            straps.straight_lane_swap().is_some(),
            "link.straps.lane_swap",
            "must have a row [0, 1, 2, 3]",
        );
    }
}
