//! The rules of `[panel]`.

use super::{Fault, require, within};
use crate::Profile;

pub(super) fn check(profile: &Profile) -> Result<(), Fault> {
    let panel = &profile.panel;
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
    Ok(())
}
