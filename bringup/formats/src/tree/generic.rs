//! The nodes of two kernels' generic DSI drivers: Raspberry Pi's `panel-dsi`, and ROCKNIX's.

use ddic_protocol::PixelFormat;

use super::panel::{self, Panel, Vendor};
use crate::choice::Choice;
use crate::fault::{Fault, quoted};
use crate::init_file::InitFile;
use crate::{link, rocknix};

pub const RASPBERRY_PI: Vendor = Vendor {
    claims: |node| {
        node.property("compatible")
            .is_some_and(|it| it.strings().any(|it| it == "panel-dsi"))
    },
    merit: |_| 0,
    timings: panel::standard_timings,
    takes_stray_timings: false,
    read: read_panel_dsi,
};

pub const ROCKNIX: Vendor = Vendor {
    claims: |node| node.has("panel_description"),
    merit: |_| 0,
    timings: |_| Vec::new(),
    takes_stray_timings: false,
    read: |panel, choice, init| {
        let strings = panel
            .property("panel_description")
            .into_iter()
            .flat_map(|it| it.strings_with_lines());
        rocknix::read(strings, choice, init)
    },
};

fn read_panel_dsi(panel: Panel, choice: &Choice, init: &mut InitFile) -> Result<(), Fault> {
    choice.sequence_among(false, &[], init)?;
    init.is_raspberry_pi = true;
    panel.read_standard_timing(init)?;
    if let Some(format) = panel.property("dsi-color-format") {
        let names = ["RGB888", "RGB666", "RGB666_PACKED", "RGB565"];
        let formats: Vec<(_, PixelFormat)> = names.into_iter().zip(link::FORMATS).collect();
        (init.format, init.lines.format) = (Some(format.one_of(&formats)?), Some(format.line));
    }
    if let Some(mode) = panel.property("mode") {
        let flag = |name: String| {
            let flag = link::constant(&format!("MIPI_DSI_{name}"));
            flag.ok_or_else(|| mode.fault(format!("{} is not a mode flag", quoted(&name))))
        };
        let flags = mode
            .strings()
            .try_fold(0, |all, name| Ok::<_, Fault>(all | flag(name)?))?;
        link::apply_flags(flags, mode.line, init);
    }
    let mut nodes = panel.node.children();
    while let Some(node) = nodes.pop() {
        if let Some(lanes) = node.property("data-lanes") {
            link::set_lanes(lanes.cells()?.len() as u32, lanes.line, init)
                .map_err(|cause| lanes.fault(cause))?;
        }
        nodes.extend(node.children());
    }
    init.note(
        panel.node.line(),
        "`panel-dsi` sends no commands, so the panel must start by itself",
    );
    Ok(())
}
