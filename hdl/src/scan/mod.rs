//! The timing controller: HSYNC, VSYNC, DE and RGB, and the tearing effect.

mod card;
mod crossing;
mod effects;
mod mapper;
mod pairing;
mod raster;
mod tearing;

use card::TestCard;
use crossing::StateCrossing;
use ddic_cells::{Delay, WordSync};
use effects::DisplayModes;
use mapper::Mapper;
use pairing::LinePairing;
pub use raster::{Raster, RasterPosition};
use tearing::Tearing;

use crate::command::{AddressMode, Areas, Modes, Routing, Settings};
use crate::geometry::Geometry;
use crate::memory::{Fetch, HostLine, NextRow};
use crate::prelude::*;

/// The clocks that a host's line needs after its last pixel: the mapper's, and four to free it.
const VIDEO_LINE_TAIL: u32 = Mapper::LATENCY as u32 + 4;

/// The fewest pixel clocks in which a video line can be sent on.
pub fn video_line_clocks(geometry: &Geometry) -> u32 {
    let (size, blanking) = geometry.raster();
    blanking.horizontal.lead() + size.width + VIDEO_LINE_TAIL
}

/// What decides the scan.
pub struct ScanConfig {
    pub geometry: Geometry,
    /// The core clock.
    pub rate: Hertz,
    /// The pixel clocks from a fetch to its pixel.
    pub memory_latency: usize,
    pub external_gram: bool,
    pub areas_on_core_clock: bool,
    pub has_card: bool,
    /// The glass itself swaps red and blue, or shows a negative.
    pub bgr_glass: bool,
    pub inverted_glass: bool,
    /// All-pixels-on lights the glass even while the display is off.
    pub all_on_while_off: bool,
    /// With ML set, GRAM goes out from the bottom up.
    pub follows_refresh_order: bool,
    /// What eight colours add to the front porch of GRAM's scan.
    pub idle_extra_lines: u32,
    /// The number that the TE line has for the first active line, if it counts from there.
    pub first_active_line: Option<u16>,
}

/// What the scan needs to know of the chip's state.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct DisplayState {
    pub awake: Bit,
    pub video: Bit,
    pub left_on: Bit,
    pub right_on: Bit,
    pub partial: Bit,
    pub scrolling: Bit,
    pub inverted: Bit,
    pub all_off: Bit,
    pub all_on: Bit,
    pub eight_colours: Bit,
    pub bgr: Bit,
    pub flip_x: Bit,
    pub flip_y: Bit,
    pub refresh_upwards: Bit,
    pub test_card: Bit,
}

/// What the core clock may know of the scan.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct ScanStatus {
    /// 0 is the first line of VSYNC.
    pub line: Position,
    /// Flips at each tearing event.
    pub tear_toggle: Bit,
}

/// The signals that go with each pixel to the panel.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Syncs {
    pub hsync: Bit,
    pub vsync: Bit,
    pub de: Bit,
    pub scan_up: Bit,
}

/// Scans one or two ports' memories out to the panel.
///
/// Pixel clock, but for the chip's state and `status`. The first port's state rules both halves,
/// but each half is black unless its own port has the display on.
#[derive(LogicBlock, Default)]
pub struct ScanLayer {
    pub clock: Signal<In, Clock>,
    pub modes: Signal<In, Modes>,
    pub right_modes: Signal<In, Modes>,
    pub routing: Signal<In, Routing>,
    pub address_mode: Signal<In, AddressMode>,
    pub settings: Signal<In, Settings>,
    pub areas: Signal<In, Areas>,
    pub changing: Signal<In, Bit>,
    /// Shows the test card, whatever the chip's state. Video must then not be routed through.
    pub test_card: Signal<In, Bit>,
    pub status: Signal<Out, ScanStatus>,
    pub display_enable: Signal<Out, Bit>,
    pub busy: Signal<Out, Bit>,
    pub pixel_clock: Signal<In, Clock>,
    pub lines: [Signal<In, HostLine>; 2],
    pub no_line: [Signal<In, Bit>; 2],
    pub line_done: [Signal<Out, Bit>; 2],
    pub fetch: [Signal<Out, Fetch>; 2],
    pub from_line: Signal<Out, Bit>,
    pub row_ahead: Signal<Out, NextRow>,
    pub frame_gate: Signal<In, Bit>,
    pub fetched: [Signal<In, Rgb>; 2],
    pub syncs: Signal<Out, Syncs>,
    pub rgb: Signal<Out, Rgb>,
    /// The right half, if the two leave side by side, or else black.
    pub right_rgb: Signal<Out, Rgb>,
    pub te: Signal<Out, Bit>,
    state: StateCrossing,
    pairing: LinePairing,
    raster: Raster,
    mapper: Mapper,
    /// Runs a line ahead of `mapper`, for a GRAM outside the core.
    lookahead: Vec<Mapper>,
    next_fetch: Signal<Local, Fetch>,
    no_fetch: Const<Fetch>,
    lit: Delay<Bit>,
    effects: DisplayModes,
    right_lit: Vec<Delay<Bit>>,
    right_effects: Vec<DisplayModes>,
    card: Vec<TestCard>,
    late_card: Vec<Delay<Rgb>>,
    late_syncs: Delay<Syncs>,
    tearing: Tearing,
    status_sync: WordSync<ScanStatus>,
    half_fetch: Signal<Local, Fetch>,
    side_by_side: Const<Bit>,
}

impl ScanLayer {
    pub fn new(config: &ScanConfig) -> Self {
        let ScanConfig {
            ref geometry,
            memory_latency,
            has_card,
            ..
        } = *config;
        let latency = Mapper::LATENCY + memory_latency + 1;
        Self {
            state: StateCrossing::new(config),
            pairing: LinePairing::new(geometry.two_ports(), config.rate),
            raster: Raster::new(geometry, config.idle_extra_lines),
            mapper: Mapper::new(config),
            lookahead: several(config.external_gram, |_| Mapper::new(config)),
            lit: Delay::new(memory_latency),
            right_lit: several(geometry.side_by_side, |_| Delay::new(memory_latency)),
            right_effects: several(geometry.side_by_side, |_| DisplayModes::default()),
            side_by_side: Const::new(geometry.side_by_side),
            card: several(has_card, |_| TestCard::new(geometry.size)),
            late_card: several(has_card, |_| Delay::new(latency - TestCard::LATENCY)),
            late_syncs: Delay::new(latency),
            tearing: Tearing::new(config.first_active_line),
            ..Default::default()
        }
    }
}

impl Logic for ScanLayer {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, state);
        clock!(
            self,
            pixel_clock,
            pairing,
            raster,
            mapper,
            lit,
            effects,
            late_syncs,
            tearing,
            status_sync
        );
        self.state.modes.next = self.modes.val();
        self.state.right_modes.next = self.right_modes.val();
        self.state.routing.next = self.routing.val();
        self.state.address_mode.next = self.address_mode.val();
        self.state.settings.next = self.settings.val();
        self.state.areas.next = self.areas.val();
        self.state.test_card.next = self.test_card.val();
        self.state.changing.next = self.changing.val();
        self.state.pixel_clock.next = self.pixel_clock.val();
        self.state.frame_opening.next = self.raster.frame_opening.val();
        self.display_enable.next = self.state.display_enable.val();
        self.busy.next = self.state.busy.val();

        for port in 0..2 {
            self.pairing.lines[port].next = self.lines[port].val();
            self.pairing.no_line[port].next = self.no_line[port].val();
            self.line_done[port].next = self.pairing.done[port].val();
        }
        self.pairing.core_clock.next = self.clock.val();
        self.pairing.line_done.next = self.raster.line_done.val();
        self.raster.picture.next = self.state.live.val();
        self.raster.frame_gate.next = self.frame_gate.val();
        self.raster.line.next = self.lines[0].val();
        self.raster.has_line.next = self.pairing.has_line.val();

        self.mapper.picture.next = self.state.framed.val();
        self.mapper.areas.next = self.state.framed_areas.val();
        self.mapper.position.next = self.raster.position.val();
        self.half_fetch.next = self.mapper.fetch.val();
        self.half_fetch.next.wanted =
            self.mapper.fetch.val().wanted && !self.mapper.right_half.val();
        self.fetch[0].next = self.half_fetch.val();
        self.half_fetch.next.wanted = self.mapper.fetch.val().wanted
            && (self.mapper.right_half.val() || self.side_by_side.val());
        self.fetch[1].next = self.half_fetch.val();
        self.from_line.next = self.mapper.from_line.val();
        self.lit.now.next = self.mapper.lit.val()
            && ((self.state.framed.val().left_on && !self.mapper.right_half.val())
                || (self.state.framed.val().right_on && self.mapper.right_half.val()));

        self.next_fetch.next = self.no_fetch.val();
        for only in 0..self.lookahead.len() {
            self.lookahead[only].clock.next = self.pixel_clock.val();
            self.lookahead[only].picture.next = self.state.framed.val();
            self.lookahead[only].areas.next = self.state.framed_areas.val();
            self.lookahead[only].position.next = self.raster.next_position.val();
            self.next_fetch.next = self.lookahead[only].fetch.val();
        }
        self.row_ahead.next.announces = self.next_fetch.val().wanted;
        self.row_ahead.next.opens_frame = !self.raster.on_active_line.val();
        self.row_ahead.next.y = self.next_fetch.val().y;

        self.effects.picture.next = self.state.framed.val();
        self.effects.stored.next = self.fetched[0].val() | self.fetched[1].val();
        self.effects.lit.next = self.lit.later.val();
        self.rgb.next = self.effects.rgb.val();
        for only in 0..self.card.len() {
            self.card[only].clock.next = self.pixel_clock.val();
            self.card[only].position.next = self.raster.position.val();
            self.late_card[only].clock.next = self.pixel_clock.val();
            self.late_card[only].now.next = self.card[only].rgb.val();
            if self.state.framed.val().test_card && self.late_syncs.later.val().de {
                self.rgb.next = self.late_card[only].later.val();
            }
        }
        for _missing in self.right_effects.len()..1 {
            self.right_rgb.next = 0.into();
        }
        for only in 0..self.right_effects.len() {
            self.right_lit[only].clock.next = self.pixel_clock.val();
            self.right_effects[only].clock.next = self.pixel_clock.val();
            self.right_effects[only].picture.next = self.state.framed.val();
            self.right_effects[only].lit.next = self.right_lit[only].later.val();
            self.right_rgb.next = self.right_effects[only].rgb.val();
            // A mirrored picture has each port's half on the other's side.
            if self.state.framed.val().flip_x {
                self.effects.stored.next = self.fetched[1].val();
                self.lit.now.next = self.mapper.lit.val() && self.state.framed.val().right_on;
                self.right_effects[only].stored.next = self.fetched[0].val();
                self.right_lit[only].now.next =
                    self.mapper.lit.val() && self.state.framed.val().left_on;
            } else {
                self.effects.stored.next = self.fetched[0].val();
                self.right_effects[only].stored.next = self.fetched[1].val();
                self.right_lit[only].now.next =
                    self.mapper.lit.val() && self.state.framed.val().right_on;
            }
        }
        self.late_syncs.now.next.hsync = self.raster.position.val().hsync;
        self.late_syncs.now.next.vsync = self.raster.position.val().vsync;
        self.late_syncs.now.next.de = self.raster.position.val().active;
        self.late_syncs.now.next.scan_up =
            self.raster.position.val().hosted && self.state.framed.val().flip_y;
        if self.mapper.from_bottom.val() {
            self.late_syncs.now.next.scan_up = true;
        }
        self.syncs.next = self.late_syncs.later.val();

        self.tearing.setup.next = self.state.tear_setup.val();
        self.tearing.position.next = self.raster.position.val();
        self.tearing.scan_line.next = self.raster.scan_line.val();
        self.tearing.vertical_blank.next = self.raster.vertical_blank.val();
        self.te.next = self.tearing.te.val();
        self.status_sync.value.next.line = self.raster.scan_line.val();
        self.status_sync.value.next.tear_toggle = self.tearing.toggle.val();
        self.status_sync.hold.next = false;
        self.status_sync.far_clock.next = self.clock.val();
        self.status.next = self.status_sync.far_value.val();
    }
}
