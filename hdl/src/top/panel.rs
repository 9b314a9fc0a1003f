use ddic_link::Counters;
use ddic_link::packet::Packets;
use ddic_link::phy::{DphyIn, DphyOut, SwapStraps, settle_clocks};

use super::dsi_port::DsiPort;
use crate::bus::{FromBus, ToBus};
use crate::config::Config;
use crate::debug::{DebugControls, Taps};
use crate::memory::{GramAnswer, GramFetch, GramRequest, GramWord};
use crate::output::drive::{DrivePulses, SourceData};
use crate::output::{Enables, LedPwm, OutputLayer, OutputPins};
use crate::prelude::*;
use crate::scan::{ScanLayer, Syncs};

/// The first port's state, as the top module's status pins show it.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct PanelStatus {
    pub display_enable: Bit,
    pub awake: Bit,
    pub video_mode: Bit,
    pub standby: Bit,
    pub ultra_low_power: Bits<2>,
    pub pixel_seen: Bit,
}

/// Joins one or two DSI ports, the scan and the output stages: the display driver without its pins.
///
/// Core clock up to the memories, and pixel clock behind them. A list of ports has an entry for
/// each DSI port, or none if the part that it serves is left out.
#[derive(LogicBlock, Default)]
pub struct Panel {
    pub clock: Signal<In, Clock>,
    pub phy_clock: Signal<In, Clock>,
    pub resx: Signal<In, Bit>,
    /// RESX has been low for long enough to be a reset.
    pub resx_pulsed: Signal<Out, Bit>,
    pub byte_clocks: Vec<Signal<In, Clock>>,
    pub pads: Vec<Signal<In, DphyIn>>,
    pub drivers: Vec<Signal<Out, DphyOut>>,
    pub lane_straps: Signal<In, Bits<2>>,
    pub swap_straps: Signal<In, SwapStraps>,
    pub packets: Signal<Out, Packets>,
    pub status: Signal<Out, PanelStatus>,
    pub busy: Signal<Out, Bit>,
    pub errors: Signal<Out, FaultBits>,
    pub error_select: Signal<In, Bits<5>>,
    pub error_count: Signal<Out, Bits<16>>,

    pub pixel_clock: Signal<In, Clock>,
    pub frame_gate: Signal<In, Bit>,
    pub output_pins: Signal<In, OutputPins>,
    pub syncs: Signal<Out, Syncs>,
    pub rgb: Signal<Out, Rgb>,
    pub right_rgb: Signal<Out, Rgb>,
    pub te: Signal<Out, Bit>,
    pub led: Signal<Out, LedPwm>,
    pub sources: Signal<Out, SourceData>,
    pub pulses: Signal<Out, DrivePulses>,
    pub strobe: Signal<Out, Bit>,
    pub enables: Signal<Out, Enables>,

    pub gram_request: Vec<Signal<Out, GramRequest>>,
    pub gram_answer: Vec<Signal<In, GramAnswer>>,
    pub gram_scan: Vec<Signal<Out, GramFetch>>,
    pub gram_scanned: Vec<Signal<In, GramWord>>,
    pub from_bus: Vec<Signal<In, FromBus>>,
    pub to_bus: Vec<Signal<Out, ToBus>>,
    pub taps: Vec<Signal<Out, Taps>>,
    pub debug_controls: Vec<Signal<In, DebugControls>>,

    ports: Vec<DsiPort>,
    scan: ScanLayer,
    output_stages: OutputLayer,
    counters: Counters,
    raised: DFF<FaultBits>,
    raised_twice: DFF<FaultBits>,
    bus: Signal<Local, FromBus>,
    controls: Signal<Local, DebugControls>,
    all_faults: Signal<Local, FaultBits>,
    any_busy: Signal<Local, Bit>,
    no_answer: Const<GramAnswer>,
    no_bus: Const<FromBus>,
    no_controls: Const<DebugControls>,
}

impl Panel {
    pub fn new(config: &Config) -> Self {
        fn signals<D: Direction, T: Synth>(count: impl Into<usize>) -> Vec<Signal<D, T>> {
            several(count, |_| Signal::default())
        }
        let ports = config.profile.link.ports;
        let external_grams = ports * u8::from(config.external_gram);
        Self {
            byte_clocks: signals(ports),
            pads: signals(ports),
            drivers: signals(ports),
            gram_request: signals(external_grams),
            gram_answer: signals(external_grams),
            gram_scan: signals(external_grams),
            gram_scanned: signals(external_grams),
            from_bus: signals(config.built_ports().any()),
            to_bus: signals(config.built_ports().any()),
            taps: signals(config.debug.is_some()),
            debug_controls: signals(config.debug.is_some()),
            ports: several(ports, |_| DsiPort::new(config)),
            scan: ScanLayer::new(&config.scan()),
            output_stages: OutputLayer::new(&config.output()),
            counters: Counters::new(config.debug.map_or(16, |port| port.count_bits)),
            no_controls: Const::new(DebugControls {
                settle: bits(settle_clocks(&config.link())),
                ..Default::default()
            }),
            ..Default::default()
        }
    }
}

impl Logic for Panel {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(
            self,
            clock,
            scan,
            output_stages,
            counters,
            raised,
            raised_twice
        );
        self.controls.next = self.no_controls.val();
        for only in 0..self.taps.len() {
            self.taps[only].next = self.ports[0].taps.val();
            self.controls.next = self.debug_controls[only].val();
        }
        self.bus.next = self.no_bus.val();
        for only in 0..self.from_bus.len() {
            self.to_bus[only].next = self.ports[0].to_bus.val();
            self.bus.next = self.from_bus[only].val();
        }
        for port in 0..self.gram_request.len() {
            self.gram_request[port].next = self.ports[port].gram_request.val();
            self.ports[port].gram_answer.next = self.gram_answer[port].val();
            self.gram_scan[port].next = self.ports[port].gram_scan.val();
            self.ports[port].gram_scanned.next = self.gram_scanned[port].val();
        }
        for port in self.gram_request.len()..self.ports.len() {
            self.ports[port].gram_answer.next = self.no_answer.val();
            self.ports[port].gram_scanned.next = 0.into();
        }

        self.ports[0].from_bus.next = self.bus.val();
        self.all_faults.next = self.bus.val().faults;
        self.any_busy.next =
            self.bus.val().busy || self.scan.busy.val() || self.output_stages.busy.val();
        for port in 0..self.ports.len() {
            self.ports[port].clock.next = self.clock.val();
            self.ports[port].phy_clock.next = self.phy_clock.val();
            self.ports[port].byte_clock.next = self.byte_clocks[port].val();
            self.ports[port].pixel_clock.next = self.pixel_clock.val();
            self.ports[port].resx.next = self.resx.val();
            self.ports[port].pads.next = self.pads[port].val();
            self.drivers[port].next = self.ports[port].drivers.val();
            self.ports[port].lane_straps.next = self.lane_straps.val();
            self.ports[port].swap_straps.next = self.swap_straps.val();
            self.ports[port].controls.next = self.controls.val();
            self.ports[port].scan.next = self.scan.status.val();
            self.ports[port].duty.next = self.output_stages.led.val().duty;
            self.ports[port].line_done.next = self.scan.line_done[port].val();
            self.ports[port].fetch.next = self.scan.fetch[port].val();
            self.ports[port].from_line.next = self.scan.from_line.val();
            self.ports[port].row_ahead.next = self.scan.row_ahead.val();
            self.scan.lines[port].next = self.ports[port].line.val();
            self.scan.no_line[port].next = self.ports[port].no_line.val();
            self.scan.fetched[port].next = self.ports[port].fetched.val();
            self.all_faults.next = self.all_faults.val() | self.ports[port].faults.val();
            self.any_busy.next = self.any_busy.val() || self.ports[port].busy.val();
        }
        self.raised_twice.d.next = 0.into();
        for right in 1..self.ports.len() {
            self.raised_twice.d.next = self.ports[0].faults.val() & self.ports[right].faults.val();
            self.ports[right].from_bus.next = self.no_bus.val();
            self.scan.right_modes.next = self.ports[right].modes.val();
        }
        // A lone port stands in for the second, and so always agrees with it.
        for missing in self.ports.len()..2 {
            self.scan.right_modes.next = self.ports[0].modes.val();
            self.scan.fetched[missing].next = 0.into();
            self.scan.lines[missing].next = self.ports[0].line.val();
            self.scan.no_line[missing].next = self.ports[0].no_line.val();
        }

        self.scan.pixel_clock.next = self.pixel_clock.val();
        self.scan.frame_gate.next = self.frame_gate.val();
        self.scan.modes.next = self.output_stages.shown_modes.val();
        self.scan.routing.next = self.ports[0].routing.val();
        self.scan.address_mode.next = self.output_stages.strapped_mode.val();
        self.scan.settings.next = self.ports[0].settings.val();
        self.scan.areas.next = self.ports[0].areas.val();
        self.scan.changing.next = self.ports[0].changing.val();
        self.scan.test_card.next = self.controls.val().test_card;
        self.te.next = self.scan.te.val();

        self.output_stages.write.next = self.ports[0].write.val();
        self.output_stages.settings.next = self.ports[0].settings.val();
        self.output_stages.modes.next = self.ports[0].modes.val();
        self.output_stages.address_mode.next = self.ports[0].address_mode.val();
        self.output_stages.scan_enabled.next = self.scan.display_enable.val();
        self.output_stages.pins.next = self.output_pins.val();
        self.output_stages.pixel_clock.next = self.pixel_clock.val();
        self.output_stages.scanned_syncs.next = self.scan.syncs.val();
        self.output_stages.scanned.next = self.scan.rgb.val();
        self.output_stages.right_scanned.next = self.scan.right_rgb.val();
        self.syncs.next = self.output_stages.syncs.val();
        self.rgb.next = self.output_stages.rgb.val();
        self.right_rgb.next = self.output_stages.right_rgb.val();
        self.led.next = self.output_stages.led.val();
        self.sources.next = self.output_stages.sources.val();
        self.pulses.next = self.output_stages.pulses.val();
        self.strobe.next = self.output_stages.strobe.val();
        self.enables.next = self.output_stages.enables.val();

        self.resx_pulsed.next = self.ports[0].resx_pulsed.val();
        self.packets.next = self.ports[0].packets.val();
        self.status.next.display_enable = self.output_stages.display_enable.val();
        self.status.next.awake = self.ports[0].modes.val().awake;
        self.status.next.video_mode = self.ports[0].routing.val().video_through;
        self.status.next.standby = self.ports[0].standby.val();
        self.status.next.ultra_low_power = self.ports[0].ultra_low_power.val();
        self.status.next.pixel_seen = self.ports[0].pixel_seen.val();
        self.busy.next = self.any_busy.val();
        self.raised.d.next = self.all_faults.val();
        self.errors.next = self.raised.q.val();
        self.counters.faults.next = self.raised.q.val();
        self.counters.twice.next = self.raised_twice.q.val();
        self.counters.select.next = self.error_select.val();
        self.counters.clear.next = self.controls.val().clear_counters;
        self.error_count.next = self.counters.count.val();
    }
}
