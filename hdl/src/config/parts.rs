//! What each stage needs of a [`Config`].

use ddic_cells::Hertz;
use ddic_link::{LinkConfig, PadSwaps, ReplyConfig};
use ddic_protocol::profile::{Pins, Status};
use ddic_protocol::{Profile, dcs};

use super::Config;
use crate::command::CommandConfig;
use crate::geometry::Geometry;
use crate::host_ports::HostPorts;
use crate::memory::{MemoryConfig, MemoryLayer};
use crate::output::OutputConfig;
use crate::scan::ScanConfig;

impl Config {
    pub(crate) fn core(&self) -> Hertz {
        Hertz(self.core_hz)
    }

    pub(crate) fn two_ports(&self) -> bool {
        self.geometry().two_ports()
    }

    pub(crate) fn built_ports(&self) -> HostPorts {
        HostPorts(self.host_ports().collect())
    }

    pub(crate) fn built_pins(&self) -> Pins {
        let mut pins = match self.extra_pins {
            true => self.profile.pins.clone(),
            false => Pins::default(),
        };
        pins.normally_white &= self.drive;
        pins.strobe = pins.strobe.filter(|_| self.drive);
        pins
    }

    fn follows_refresh_order(&self) -> bool {
        self.drive && self.profile.drive.iter().any(|it| it.follows_refresh_order)
    }

    /// Sources that shift in from the right need a port to say so.
    pub(crate) fn shifts_either_way(&self) -> bool {
        self.extra_pins && self.follows_refresh_order()
    }

    /// The blank lines that slow a scan to idle mode's rate. With a frame gate, the board sets the rate.
    pub(crate) fn idle_extra_lines(&self) -> u32 {
        let panel = &self.profile.panel;
        let Some(idle_hz) = panel.idle_refresh_hz.filter(|_| !self.gated_frames) else {
            return 0;
        };
        let lines = self.size.height + panel.blanking.vertical.total();
        (lines * u32::from(panel.refresh_hz) / u32::from(idle_hz.max(1))).saturating_sub(lines)
    }

    pub(crate) fn geometry(&self) -> Geometry {
        Geometry {
            size: self.size,
            memory: self.memory_size(),
            offset: self.profile.panel.offset,
            ports: self.profile.link.ports,
            side_by_side: self.side_by_side,
            blanking: self.profile.panel.blanking,
            coordinate_bits: self.coordinate_bits,
        }
    }

    pub(crate) fn link(&self) -> LinkConfig {
        let Profile { link, errors, .. } = &self.profile;
        let panel = &self.profile.panel;
        let slowest_hz = panel.idle_refresh_hz.unwrap_or(panel.refresh_hz);
        let frame_ns = 1_000_000_000 / u64::from(slowest_hz.max(1));
        LinkConfig {
            lanes: self.lanes,
            detects_lanes: link.detects_lanes,
            ppi: false,
            all_data_types: link.all_data_types,
            all_channels: false,
            core: self.core(),
            phy: self.phy_hz.map(Hertz),
            deserializer_latency: self.deserializer_latency,
            tunable_settle: self.debug.is_some_and(|port| port.measures),
            swaps: link.straps.as_ref().map(|straps| PadSwaps {
                lanes: straps.lane_swap,
                straight_pn_swap: straps.straight_pn_swap,
            }),
            lp_ns: link.lp_ns,
            timeout_ms: link.timeout_ms,
            payload_restarts_timeout: link.payload_restarts_timeout,
            accept_zero_checksum: link.accept_zero_checksum,
            require_eotp: link.require_eotp,
            injection: self.debug.is_some_and(|port| port.injected_bytes > 0),
            replies: ReplyConfig {
                answers_reads: true,
                reported: errors.reported,
                last_packet_only: errors.last_packet_only,
                data_before_report: errors.data_before_report,
                tear_trigger: self.profile.tearing.trigger,
                tear_timeout_ns: (2 * frame_ns).min(500_000_000),
            },
        }
    }

    pub(crate) fn commands(&self) -> CommandConfig<'_> {
        CommandConfig {
            profile: &self.profile,
            geometry: self.geometry(),
            rate: self.core(),
            lanes: self.lanes,
            has_dsi: self.has_dsi(),
            host_ports: self.built_ports(),
            pages_by_low_bits: self.pages_by_low_bits,
            video_via_gram: self.video_via_gram,
        }
    }

    pub(crate) fn memory(&self) -> MemoryConfig {
        let Profile { memory, reads, .. } = &self.profile;
        let mut statuses = reads.values().filter_map(|read| read.status);
        MemoryConfig {
            geometry: self.geometry(),
            rate: self.core(),
            channel_bits: self.profile.panel.channel_bits,
            paired_pixels: self.lanes > 2,
            takes_any_size: self.profile.panel.takes_any_size,
            has_gram: memory.is_some(),
            half_ram: memory.as_ref().is_some_and(|memory| memory.half_ram),
            lost_in_sleep: memory.as_ref().is_some_and(|memory| memory.lost_in_sleep),
            external_gram: self.external_gram,
            readable: statuses.any(|it| matches!(it, Status::Memory | Status::MemoryContinue)),
            video_via_gram: self.video_via_gram,
        }
    }

    pub(crate) fn scan(&self) -> ScanConfig {
        ScanConfig {
            geometry: self.geometry(),
            rate: self.core(),
            memory_latency: MemoryLayer::latency(&self.memory()),
            external_gram: self.external_gram,
            areas_on_core_clock: self.areas_on_core_clock,
            bgr_glass: self.profile.panel.bgr,
            inverted_glass: self.profile.panel.inverted,
            all_on_while_off: self.profile.panel.all_on_while_off,
            follows_refresh_order: self.follows_refresh_order(),
            idle_extra_lines: self.idle_extra_lines(),
            has_card: self.debug.is_some_and(|port| port.picture_runs > 0),
            first_active_line: self.profile.tearing.first_active_line,
        }
    }

    pub(crate) fn output(&self) -> OutputConfig<'_> {
        let profile = &self.profile;
        let cabc_modes = profile
            .command(dcs::SET_CABC)
            .and_then(|it| it.mask.first());
        let step_ns = self.dimming_step().as_nanos() as u64;
        OutputConfig {
            profile,
            geometry: self.geometry(),
            rate: self.core(),
            effects: self.effects,
            backlight: profile.backlight.as_ref().filter(|_| self.backlight),
            cabc: self.backlight && self.cabc && cabc_modes.is_some_and(|mask| mask & 3 != 0),
            dimming_step_ns: (!self.external_dimming_pace).then_some(step_ns),
            bist: profile.bist.as_ref().filter(|_| self.bist),
            drive: profile.drive.as_ref().filter(|_| self.drive),
            pins: self.built_pins(),
            shifts_either_way: self.shifts_either_way(),
            pixel_hz: self.pixel_hz(),
        }
    }
}
