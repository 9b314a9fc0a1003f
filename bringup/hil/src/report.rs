//! What `ddic hil status --json` prints.

use std::collections::BTreeMap;

use serde::Serialize;

use super::Tuning;

/// One look at a board. What its bitstream does not measure is `None`.
#[derive(Debug, Clone, Serialize)]
#[allow(missing_docs, reason = "docs/reference/debug-port.md lists the fields")]
pub struct Status {
    pub format: u32,
    pub panel: String,
    pub width: u32,
    pub height: u32,
    pub uptime_s: Option<f64>,
    pub clock: ClockLane,
    pub lanes: Vec<DataLane>,
    pub packets: Option<u32>,
    pub link_errors: BTreeMap<&'static str, u32>,
    pub highest_count: u32,
    pub video: Option<Video>,
    pub chip: Chip,
    pub registers: BTreeMap<String, String>,
    pub vendor_registers: BTreeMap<String, String>,
    pub frame_crc: Option<String>,
    pub tuning: Option<Tuning>,
    pub trace: Option<TraceLevel>,
    pub explanations: Vec<String>,
}

#[derive(Debug, Clone, Serialize)]
pub struct ClockLane {
    pub state: String,
    pub running: bool,
    pub ran_in_last_burst: bool,
    pub mhz: Option<f64>,
    pub lane_mbps: Option<f64>,
}

#[derive(Debug, Clone, Serialize)]
pub struct DataLane {
    pub state: String,
    pub in_use: bool,
    pub entered_hs: bool,
    pub saw_sot: bool,
    pub skew_ui: Option<u32>,
}

#[derive(Debug, Clone, Serialize)]
pub struct Video {
    pub running: bool,
    pub frame_hz: f64,
    pub line_us: f64,
    pub width: u32,
    pub height: u32,
    pub pixel_format: Option<String>,
    pub lines: u32,
    pub vsync_lines: Option<u32>,
    pub lines_before_active: u32,
    pub lines_after_active: u32,
    pub sync_to_pixels_us: f64,
}

#[derive(Debug, Clone, Serialize)]
pub struct Chip {
    pub awake: bool,
    pub display_on: bool,
    pub shut_down: bool,
    pub standby: bool,
    pub in_reset: bool,
    pub partial: bool,
    pub scrolling: bool,
    pub inverted: bool,
    pub all_pixels_off: bool,
    pub all_pixels_on: bool,
    pub idle: bool,
    pub tearing: bool,
    pub takes_video: bool,
    pub takes_memory_writes: bool,
    pub lanes: u8,
    pub page: u8,
    pub unlocked: bool,
    pub test_card: bool,
}

#[derive(Debug, Clone, Serialize)]
pub struct TraceLevel {
    pub entries: u32,
    pub capacity: u32,
    pub lost: u32,
}

/// To the hundredth, as every measurement here is given.
pub fn rounded(value: f64) -> f64 {
    (value * 100.0).round() / 100.0
}
