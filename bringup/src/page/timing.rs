//! The link and the video as measured, beside what the chip takes.

use ddic_protocol::profile::{AxisLimits, Bounds, PorchLimits};
use ddic_protocol::{Mode, Porches};
use ddic_sim::trace::{Frame, Line, Timing};
use ddic_sim::{NS, Picoseconds};
use serde::Serialize;

use super::text;
use ddic_lint::setup::{OtherBus, Setup};

#[derive(Serialize)]
pub struct Table {
    rows: Vec<Row>,
    method: &'static str,
}

#[derive(Serialize)]
struct Row {
    name: &'static str,
    value: String,
    limit: String,
    beyond: bool,
}

impl Row {
    fn new(name: &'static str, value: impl ToString) -> Self {
        Self {
            name,
            value: value.to_string(),
            limit: String::new(),
            beyond: false,
        }
    }

    /// Adds a limit to any that the row has.
    fn against(mut self, limit: impl AsRef<str>, beyond: bool) -> Self {
        if !self.limit.is_empty() {
            self.limit += "; ";
        }
        self.limit += limit.as_ref();
        self.beyond |= beyond;
        self
    }

    /// With no value to judge, the bounds are only shown.
    fn within(self, bounds: Bounds, unit: &str, value: Option<u32>) -> Self {
        if bounds == Bounds::default() {
            return self;
        }
        let beyond = value.is_some_and(|value| !bounds.contains(value));
        self.against(format!("{bounds} {unit}"), beyond)
    }

    fn lasting(self, least_ns: u32, time: Picoseconds) -> Self {
        match u64::from(least_ns) * NS {
            0 => self,
            least => self.against(format!("at least {}", text::duration(least)), time < least),
        }
    }
}

pub fn of(setup: &Setup, video: Option<&Timing>) -> Table {
    let profile = &setup.profile;
    let (lanes, run_at) = (setup.link.lanes, setup.link.lane_mbps);
    let rate = setup.stated_mbps().unwrap_or(run_at);
    let clamped = (rate != run_at).then(|| format!(", simulated at {run_at}"));
    let (max_lanes, mut rates) = (profile.link.max_lanes, profile.limits.lane_mbps);
    rates.max = Some(setup.max_lane_mbps().0);
    let mut rows = vec![
        Row::new("Lanes", lanes).against(format!("at most {max_lanes}"), lanes > max_lanes),
        Row::new(
            "Lane rate",
            format!("{rate} Mb/s{}", clamped.unwrap_or_default()),
        )
        .within(rates, "Mb/s", Some(rate)),
    ];
    if let Some(other) = &setup.bus {
        rows.retain(|_| setup.uses_dsi());
        rows.splice(..0, bus(setup, other));
        if !setup.uses_dsi() {
            let method = match other.wires {
                Some(_) => "The clock is measured in the capture, over its fastest 256 cycles.",
                None => "ddic's host writes at the highest rate that the chip takes.",
            };
            return Table { rows, method };
        }
    }
    rows.extend(video.into_iter().flat_map(stream));
    let Some(frame) = video.and_then(|video| video.frame.as_ref()) else {
        let method = match video {
            Some(_) => "No VSYNC was followed by pixels, so there is no frame to time.",
            None => "No video reached the chip, so there is no video timing.",
        };
        return Table { rows, method };
    };

    let limits = profile.limits.porches_for(setup.size);
    let limits = limits.copied().unwrap_or_default();
    rows.extend(whole_frame(frame, setup));
    rows.extend(vertical(frame, limits.vertical));
    // A burst does not show the pixel clock, so porches in pixels are known only if ddic sent them.
    let sent_here = setup.sends_picture() && setup.video.mode != Mode::Command;
    if let Some(line) = &frame.line {
        rows.extend(horizontal(
            line,
            sent_here.then_some(setup.video.blanking.horizontal),
            &limits,
        ));
    }
    let method = if sent_here {
        "Times and lines are measured over one frame, as the chip receives the packets. \
        Porches in pixels are the host's settings."
    } else {
        "These are measured over one frame, as the chip receives the packets. \
        The link does not carry the pixel clock, so limits in pixels are not judged."
    };
    Table { rows, method }
}

fn bus(setup: &Setup, other: &OtherBus) -> Vec<Row> {
    let (least, seen) = (
        other.shortest_cycle(&setup.profile),
        other.wires.as_ref().map(|it| &it.observed),
    );
    let clock = seen.map_or(Some(least), |it| it.cycle_ps).map(|cycle| {
        let limit = format!("at most {}", OtherBus::clock(least));
        Row::new("Write clock", OtherBus::clock(cycle))
            .against(limit, other.is_too_fast(&setup.profile))
    });
    let size = seen.and_then(|it| it.video).map(|size| {
        Row::new("Active size", size).against(setup.size.to_string(), size != setup.size)
    });
    [Some(Row::new("Host port", other.port.port)), clock, size]
        .into_iter()
        .flatten()
        .collect()
}

fn stream(video: &Timing) -> Vec<Row> {
    let formats: Vec<_> = video.formats.iter().map(ToString::to_string).collect();
    let ends = match video.sync_ends {
        true => ", with sync end packets",
        false => "",
    };
    let (vsyncs, hsyncs) = (text::grouped(video.vsyncs), text::grouped(video.hsyncs));
    let mut rows = vec![Row::new(
        "Syncs",
        format!("{vsyncs} VSYNC, {hsyncs} HSYNC{ends}"),
    )];
    if !formats.is_empty() {
        rows.push(Row::new("Pixel format", formats.join(", ")));
    }
    let strays = [
        ("Pixels with no VSYNC", video.without_vsync),
        ("Pixels with no HSYNC", video.without_hsync),
    ];
    for (name, packets) in strays.into_iter().filter(|&(_, packets)| packets > 0) {
        rows.push(Row::new(name, text::count(packets, "packet")).against("none", true));
    }
    if let Some((fewest, most)) = video.widths.filter(|(fewest, most)| fewest != most) {
        rows.push(Row::new(
            "Line widths",
            format!("{fewest} to {most} pixels"),
        ));
    }
    rows
}

fn whole_frame(frame: &Frame, setup: &Setup) -> Vec<Row> {
    let (profile, port) = (&setup.profile, setup.port_size());
    let each = if profile.link.ports > 1 {
        " a port"
    } else {
        ""
    };
    let fits = (frame.width, frame.height) == (port.width, port.height);
    let size = Row::new("Active size", format!("{}x{}", frame.width, frame.height));
    let mut rows = vec![size.against(format!("{port}{each}"), !fits)];
    rows.extend(frame.rate_hz().map(|hz| {
        let row = Row::new("Frame rate", format!("{hz:.1} Hz"));
        row.within(profile.limits.refresh_hz, "Hz", Some(hz.round() as u32))
    }));
    rows.push(Row::new("Frame", text::count(frame.lines.into(), "line")));
    rows
}

/// The bounds of the sync pulse and the back porch together, for where they cannot be told apart.
fn lead_bounds(axis: AxisLimits) -> Bounds {
    let (mut lead, sync, back) = (axis.lead, axis.sync, axis.back);
    let least = sync.min.unwrap_or(0).saturating_add(back.min.unwrap_or(0));
    lead.min = lead.min.max((least > 0).then_some(least));
    lead.max = lead.max.or(sync
        .max
        .zip(back.max)
        .map(|(sync, back)| sync.saturating_add(back)));
    lead
}

fn vertical(frame: &Frame, limits: AxisLimits) -> Vec<Row> {
    // With no VSYNC after it, the frame's end may be missing.
    let ended = frame.period.is_some();
    let row = |name, lines: u32, bounds, whole: bool| {
        let more = if whole { "" } else { " or more" };
        let value = text::count(lines.into(), "line") + more;
        Row::new(name, value).within(bounds, "lines", whole.then_some(lines))
    };
    let (lead, front) = (frame.lead_lines, frame.front_lines);
    let mut rows = Vec::new();
    if let Some(sync) = frame.sync_lines {
        rows.push(row("VSYNC", sync, limits.sync, true));
        rows.push(row(
            "V back porch",
            lead.saturating_sub(sync),
            limits.back,
            true,
        ));
    }
    if frame.sync_lines.is_none() || limits.lead != Bounds::default() {
        rows.push(row("VSYNC + back porch", lead, lead_bounds(limits), true));
    }
    rows.push(row("V front porch", front, limits.front, ended));
    if limits.total != Bounds::default() {
        rows.push(row(
            "V blanking",
            lead.saturating_add(front),
            limits.total,
            ended,
        ));
    }
    rows
}

fn horizontal(line: &Line, set: Option<Porches>, limits: &PorchLimits) -> Vec<Row> {
    let axis = limits.horizontal;
    let row = |name, time: Picoseconds, pixels: Option<u32>, bounds| {
        let in_pixels = pixels.map(|pixels| format!(", {}", text::count(pixels.into(), "pixel")));
        let value = text::duration(time) + &in_pixels.unwrap_or_default();
        Row::new(name, value).within(bounds, "pixels", pixels)
    };
    let mut rows = vec![Row::new("Line", text::duration(line.period()))];
    if let Some(sync) = line.sync {
        let back = line.lead.saturating_sub(sync);
        rows.push(row(
            "HSYNC",
            sync,
            set.map(|set| set.sync.into()),
            axis.sync,
        ));
        rows.push(row(
            "H back porch",
            back,
            set.map(|set| set.back.into()),
            axis.back,
        ));
    }
    let lead = row(
        "HSYNC + back porch",
        line.lead,
        set.map(|set| set.lead()),
        lead_bounds(axis),
    );
    rows.push(lead.lasting(limits.min_lead_ns, line.lead));
    let front = row(
        "H front porch",
        line.front,
        set.map(|set| set.front.into()),
        axis.front,
    );
    rows.push(front.lasting(limits.min_front_ns, line.front));
    if axis.total != Bounds::default() {
        rows.push(row(
            "H blanking",
            line.lead + line.front,
            set.map(|set| set.total()),
            axis.total,
        ));
    }
    rows
}
