//! The rules of `[panel]`.

use super::Faults;
use crate::profile::Offset;
use crate::{Profile, Size};

pub(super) fn check(profile: &Profile, faults: &mut Faults) {
    let panel = &profile.panel;
    let fits =
        panel.size.width <= panel.max_size.width && panel.size.height <= panel.max_size.height;
    faults.require(fits, "panel.size", "is larger than `max_size`");
    let memory = profile.memory.as_ref().and_then(|memory| memory.size);
    let Offset { column, row } = panel.offset;
    let is_inside = |memory: Size| {
        u32::from(column) + panel.size.width <= memory.width
            && u32::from(row) + panel.size.height <= memory.height
    };
    if panel.offset != Offset::default() {
        let cause = memory.map_or("needs `memory.size`".to_owned(), |memory| {
            format!(
                "puts a part of the {} panel outside the {memory} memory",
                panel.size
            )
        });
        faults.require(memory.is_some_and(is_inside), "panel.offset", cause);
    }
    faults.require(
        profile.link.ports != 2 || memory.is_none(),
        "link.ports",
        "must be 1 for a chip with `memory.size`",
    );
    faults.require(
        [4, 6, 8].contains(&panel.channel_bits),
        "panel.channel_bits",
        "must be 4, 6 or 8",
    );
    faults.within(panel.refresh_hz, 1, 240, "panel.refresh_hz");
    if let Some(idle_hz) = panel.idle_refresh_hz {
        let usual_hz = u64::from(panel.refresh_hz);
        faults.within(idle_hz, 1, usual_hz.max(1), "panel.idle_refresh_hz");
    }
    for (axis, porches) in [
        ("horizontal", panel.blanking.horizontal),
        ("vertical", panel.blanking.vertical),
    ] {
        for (part, length) in [
            ("sync", porches.sync),
            ("back", porches.back),
            ("front", porches.front),
        ] {
            faults.within(length, 1, 1024, &format!("panel.blanking.{axis}.{part}"));
        }
    }
}
