//! The rules of `[link]`.

use super::{Fault, require, within};
use crate::{MAX_LANES, Mode, Profile};

pub(super) fn check(profile: &Profile) -> Result<(), Fault> {
    let Profile { panel, link, .. } = profile;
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
    Ok(())
}
