//! Writes a panel as a driver, a device tree or a command file. Each format is one template.

mod rows;

use ddic_protocol::host::{Link, Video};
use ddic_protocol::{Mode, Size, Step};
use minijinja::value::Serde;
use minijinja::{Environment, UndefinedBehavior, context};

use crate::init_file::{InitFile, Note};
use crate::link;

/// A format that ddic writes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// A DRM panel driver for Linux.
    Linux,
    /// An overlay for the `simple-panel-dsi` driver of Rockchip's kernel.
    Rockchip,
    /// A source file for ESP-IDF.
    EspIdf,
    /// The text from which `mipi-dbi-cmd` makes the firmware file of Linux's `panel-mipi-dbi`.
    PanelMipiDbi,
}

/// All that a driver says of its panel.
pub struct Panel {
    /// The chip, or else any text.
    pub name: String,
    /// The file that it was read from.
    pub source: String,
    /// Each step, and whether it is a standard command and no vendor's register.
    pub on: Vec<(Step, bool)>,
    pub off: Vec<(Step, bool)>,
    /// How many steps of `on` come before video starts.
    pub steps_before_video: Option<usize>,
    pub size: Size,
    pub link: Link,
    pub has_rate: bool,
    pub video: Video,
    pub video_flags: Vec<&'static str>,
    /// The settings that neither the input nor an option gave.
    pub assumed: Vec<&'static str>,
}

/// The file, and the steps that it cannot hold.
pub fn write(panel: &Panel, target: Target) -> Result<(String, Vec<Note>), String> {
    let mut log = InitFile::default();
    let split = panel.steps_before_video.filter(|_| target == Target::Linux);
    let (early, late) = panel
        .on
        .split_at(split.unwrap_or(usize::MAX).min(panel.on.len()));
    let on = rows::of(early, target, &mut log);
    let [late, off] = [late, &panel.off].map(|steps| rows::of(steps, target, &mut log));
    if on.starts_in_hs.is_none() && target != Target::Linux {
        return Err("the sequence has no command that this format can hold".into());
    }
    let (link, video, is_video) = (&panel.link, &panel.video, panel.video.mode != Mode::Command);
    let is_hs = on.starts_in_hs.or(late.starts_in_hs) == Some(true);
    let flags = [
        ("MODE_VIDEO", is_video),
        ("MODE_VIDEO_BURST", video.mode == Mode::Burst),
        ("MODE_VIDEO_SYNC_PULSE", video.mode == Mode::SyncPulse),
        ("MODE_LPM", !is_hs),
        ("MODE_NO_EOT_PACKET", !link.eotp),
        ("CLOCK_NON_CONTINUOUS", !link.continuous_clock),
    ];
    let flags = flags
        .iter()
        .filter(|it| it.1)
        .map(|it| format!("MIPI_DSI_{}", it.0));
    let flags: Vec<_> = flags
        .chain(
            panel
                .video_flags
                .iter()
                .map(|it| format!("MIPI_DSI_MODE_{it}")),
        )
        .collect();
    let format = link::FORMATS
        .iter()
        .position(|&it| it == video.format)
        .unwrap_or(0);
    let axes = [
        ("h", panel.size.width, video.blanking.horizontal),
        ("v", panel.size.height, video.blanking.vertical),
    ];
    let axes = axes.map(|(name, active, it)| context! { name, active, sync => it.sync, back => it.back, front => it.front });
    let is_dpi = target == Target::EspIdf && is_video;
    let is_split = panel
        .steps_before_video
        .is_some_and(|it| it < panel.on.len())
        && is_video;
    for (is_lost, what) in [
        (
            is_dpi && link.lanes > 2,
            "more than 2 lanes on an ESP32-P4; the count is written all the same",
        ),
        (
            is_dpi && video.mode != Mode::Burst,
            "non-burst video; it becomes burst mode",
        ),
        (
            is_dpi && format == 1,
            "loose RGB666; it becomes the packed format",
        ),
        (
            is_split && target != Target::Linux,
            "commands that follow the start of video; they go before it",
        ),
        (
            link::FORMATS[format] != video.format && target != Target::PanelMipiDbi,
            "RGB444; it gets RGB888",
        ),
    ] {
        if is_lost {
            log.note(0, format!("this format cannot hold {what}"));
        }
    }

    let values = context! {
        id => identifier(&panel.name),
        source => plain(&panel.source, "._-", '_'),
        assumed => panel.assumed.clone(),
        changes_speed => [&on, &late, &off].iter().flat_map(|it| &it.rows).any(|row| !row.bytes.is_empty() && row.is_hs != is_hs),
        has_reset => on.has_reset || late.has_reset || off.has_reset,
        on => Serde(&on), late => Serde(&late), off => Serde(&off),
        flag_bits => format!("{:#x}", flags.iter().filter_map(|it| link::constant(it)).sum::<u32>()),
        format_name => ["RGB888", "RGB666", "RGB666_PACKED", "RGB565"][format],
        lanes => link.lanes, mbps => link.lane_mbps, has_rate => panel.has_rate, pixel_hz => video.pixel_hz,
        axes => axes.to_vec(), flags, format, is_video,
    };
    let template = match target {
        Target::Linux => include_str!("linux.c.jinja"),
        Target::Rockchip => include_str!("rockchip.dts.jinja"),
        Target::EspIdf => include_str!("esp-idf.c.jinja"),
        Target::PanelMipiDbi => include_str!("panel-mipi-dbi.jinja"),
    };
    let mut templates = Environment::new();
    templates.set_undefined_behavior(UndefinedBehavior::Strict);
    let syntax = templates.syntax().to_builder().trim_blocks(true).build();
    templates.set_syntax(syntax.map_err(|error| error.to_string())?);
    let text = templates
        .render_str(template, values)
        .map_err(|error| error.to_string())?;
    Ok((text.trim_end().to_owned() + "\n", log.notes))
}

/// A user's text, with nothing left that means something in any of the formats.
fn plain(text: &str, kept: &str, other: char) -> String {
    let safe = |c: char| {
        if c.is_ascii_alphanumeric() || kept.contains(c) {
            c
        } else {
            other
        }
    };
    text.chars().map(safe).take(40).collect()
}

/// A part number is safe as the prefix of C's names. Any other word may be the kernel's own.
fn identifier(name: &str) -> String {
    let name = format!("{:.16}", plain(name, "", '_').to_ascii_lowercase());
    let is_part =
        name.starts_with(char::is_alphabetic) && name.matches(char::is_numeric).count() > 3;
    format!("{}{name}", if is_part { "" } else { "my_" })
}
