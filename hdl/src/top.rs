use std::ops::Range;

use crate::bist::SelfTest;
use crate::burst::Injected;
use crate::bus::{BusInputs, BusLayer, BusOutputs, FromBus, has_pins};
use crate::debug::{DebugLayer, Inquiry, Meddling};
use crate::drive::{self, GlassPulses, GlassStraps, PanelDrive};
use crate::dsi_port::DsiPort;
use crate::faults::Counters;
use crate::light::Light;
use crate::memory::{GramAnswer, GramFetch, GramRequest, GramWord};
use crate::phy::{Comparators, Drivers, Straps};
use crate::prelude::*;
use crate::scan::{ScanLayer, Syncs};
use crate::top_module::{Optional, exists, simulated_top_module};
use crate::{ConfigError, emit};

simulated_top_module! {
    /// The whole chip, from deserialised DSI lanes to parallel RGB.
    Ddic
    inputs {
        /// Always running, at the frequency above, and never slower than byte_clk.
        core_clk: Signal[Clock],
        /// Clocks the video output.
        pixel_clk: Signal[Clock],
        /// The HS clock divided by four. May stop between bursts.
        byte_clk: Signal[Clock],
        /// Reset, active low. The chip also resets at power-up.
        resx: Signal[Bit],
        /// The clock lane's positive LP comparator.
        clk_lp_p: Signal[Bit],
        /// The clock lane's negative LP comparator.
        clk_lp_n: Signal[Bit],
        /// The data lanes' positive LP comparators.
        lp_p: Signal[Bits<4>],
        /// The data lanes' negative LP comparators.
        lp_n: Signal[Bits<4>],
        /// On byte_clk: lane n in bits 8n+7 to 8n, earliest bit lowest, at any bit offset.
        hs_data: Signal[Bits<32>],
        /// High while lane 0's wires disagree with lp_out_p and lp_out_n. Else tie low.
        contention: Signal[Bit],
        /// Straps: the lanes in use, less one.
        lane_select: Signal[Bits<2>],
        /// Straps: the order of the lanes, on a chip that has them.
        lane_swap: Signal[Bits<2>],
        /// Strap: the polarity of every pair, on a chip that has it.
        pn_swap: Signal[Bit],
        /// On core_clk: chooses the counter on error_count, by its bit in errors.
        error_select: Signal[Bits<5>],
        /// The right half's byte_clk.
        b_byte_clk: Optional[Clock],
        /// The right half's clk_lp_p.
        b_clk_lp_p: Optional[Bit],
        /// The right half's clk_lp_n.
        b_clk_lp_n: Optional[Bit],
        /// The right half's lp_p.
        b_lp_p: Optional[Bits<4>],
        /// The right half's lp_n.
        b_lp_n: Optional[Bits<4>],
        /// The right half's hs_data.
        b_hs_data: Optional[Bits<32>],
        /// The right half's contention.
        b_contention: Optional[Bit],
        /// Straps: the layout of the glass, from the list above.
        glass_layout: Optional[Bits<3>],
        /// Straps: the inversion, from the list above.
        glass_inversion: Optional[Bits<3>],
        /// Strap: the first pixel of a line goes to the right of the glass, as with SHLR.
        glass_shlr: Optional[Bit],
        /// Strap: the first line goes to the bottom of the glass, as with UPDN.
        glass_updn: Optional[Bit],
        /// Shows the self-test's patterns in place of the picture, with no need of a host.
        bist_enable: Optional[Bit],
        /// 1 to 12 keeps that pattern up. Tie low for all twelve in turn.
        bist_hold: Optional[Bits<4>],
        /// On core_clk: each change moves dimming on by one of its 256 steps.
        dimming_pace: Optional[Bit],
        /// Straps: the chip's IM pins, which choose the host port.
        bus_im: Optional[Bits<5>],
        /// Straps: MDT, which chooses how 18-bit pixels lie on a wide port. If in doubt, 0.
        bus_mdt: Optional[Bits<2>],
        /// SPI's SCL, up to 5/8 of core_clk. May stop.
        spi_clk: Optional[Bit],
        /// On spi_clk: SPI's chip select, active low. It also clocks one flip-flop.
        spi_csx: Optional[Bit],
        /// On spi_clk: D/CX, or the second data lane.
        spi_dcx: Optional[Bit],
        /// On spi_clk: data from the host.
        spi_sda: Optional[Bit],
        /// The 8080 port's WRX, whose rising edge takes a write.
        i80_wr_clk: Optional[Clock],
        /// Its read strobe, active low.
        i80_rdx: Optional[Bit],
        /// On i80_wr_clk: its chip select, active low.
        i80_csx: Optional[Bit],
        /// On i80_wr_clk: low for a command.
        i80_dcx: Optional[Bit],
        /// On i80_wr_clk: the levels of DB17 to DB0.
        i80_db: Optional[Bits<18>],
        /// The level of I2C's clock.
        i2c_scl: Optional[Bit],
        /// The level of I2C's data.
        i2c_sda: Optional[Bit],
        /// The RGB input's PCLK, slower than core_clk.
        dpi_clk: Optional[Clock],
        /// On dpi_clk.
        dpi_vsync: Optional[Bit],
        /// On dpi_clk.
        dpi_hsync: Optional[Bit],
        /// On dpi_clk. Unused in HV mode.
        dpi_de: Optional[Bit],
        /// On dpi_clk: D23 to D0, with red in the top byte.
        dpi_data: Optional[Bits<24>],
        /// The debug port's UART, towards the chip.
        debug_rx: Optional[Bit],
        /// On core_clk: the clocks that a simulator left out before this one. Tie low.
        debug_skipped: Optional[Bits<32>],
    }
    outputs {
        /// Turns the clock lane's termination on.
        clk_term: Signal[Bit],
        /// Turns each data lane's termination on.
        hs_term: Signal[Bits<4>],
        /// Drives this lane's LP wires with the two levels below.
        lp_drive: Signal[Bits<4>],
        /// The level for the positive wire.
        lp_out_p: Signal[Bit],
        /// The level for the negative wire.
        lp_out_n: Signal[Bit],
        /// On pixel_clk, active high.
        hsync: Signal[Bit],
        /// On pixel_clk, active high.
        vsync: Signal[Bit],
        /// On pixel_clk: red, green and blue hold a pixel.
        de: Signal[Bit],
        /// On pixel_clk.
        red: Signal[Bits<8>],
        /// On pixel_clk.
        green: Signal[Bits<8>],
        /// On pixel_clk.
        blue: Signal[Bits<8>],
        /// On pixel_clk: the lines of this frame belong on the glass from the bottom up.
        scan_up: Signal[Bit],
        /// On pixel_clk: the tearing effect.
        te: Signal[Bit],
        /// The chip is awake and the display on. The glass must be black while this is low.
        display_enable: Signal[Bit],
        /// The chip is awake.
        sleep_out: Signal[Bit],
        /// The output follows the host's video, not GRAM.
        video_mode: Signal[Bit],
        /// The chip is in deep standby.
        standby: Signal[Bit],
        /// The ultra-low-power state: lane 0 in bit 0, the clock lane in bit 1.
        ulps: Signal[Bits<2>],
        /// Work or a timer is under way. While it is low, core_clk only watches the pins.
        busy: Signal[Bit],
        /// A pulse: the packet that started last is over.
        packet_end: Signal[Bit],
        /// With packet_end: it was whole, and its checksum right.
        packet_good: Signal[Bit],
        /// A pulse: a packet for virtual channel 0 starts.
        packet_start: Signal[Bit],
        /// Its data type.
        packet_type: Signal[Bits<6>],
        /// Its word count, or a short packet's two bytes.
        packet_word: Signal[Bits<16>],
        /// High while pixels arrive, in video or in a memory write.
        pixel_seen: Signal[Bit],
        /// A pulse for each kind of fault, numbered as in DSI's error report.
        errors: Signal[FaultBits],
        /// The faults of the chosen kind since power-up, up to 65,535.
        error_count: Signal[Bits<16>],
        /// The right half's clk_term.
        b_clk_term: Optional[Bit],
        /// The right half's hs_term.
        b_hs_term: Optional[Bits<4>],
        /// The right half's lp_drive.
        b_lp_drive: Optional[Bits<4>],
        /// The right half's lp_out_p.
        b_lp_out_p: Optional[Bit],
        /// The right half's lp_out_n.
        b_lp_out_n: Optional[Bit],
        /// On pixel_clk: red for the pixel half a line further right.
        right_red: Optional[Bits<8>],
        /// On pixel_clk: its green.
        right_green: Optional[Bits<8>],
        /// On pixel_clk: its blue.
        right_blue: Optional[Bits<8>],
        /// On pixel_clk: the levels of three sources, the lowest-numbered in the low byte.
        glass_data: Optional[Bits<24>],
        /// On pixel_clk: glass_data holds the next three sources, from source 0 after each latch.
        glass_shift: Optional[Bit],
        /// On pixel_clk: a pulse, at which the sources take their levels and polarity.
        glass_latch: Optional[Bit],
        /// On pixel_clk: the even sources are positive, and the odd ones negative.
        glass_polarity: Optional[Bit],
        /// On pixel_clk: the 1:3 multiplexer's phases, for red, green and blue from bit 0.
        glass_mux: Optional[Bits<3>],
        /// On pixel_clk: the gate start pulse, which spans the rise of a frame's first gate clock.
        glass_stv: Optional[Bit],
        /// On pixel_clk: the gate clocks. Gate line n from the top takes bit n modulo their number.
        glass_ckv: Optional[Bits<8>],
        /// On pixel_clk: the gates open from the bottom up.
        glass_gate_up: Optional[Bit],
        /// The backlight is lit while this is high.
        ledpwm: Optional[Bit],
        /// A pulse: a period of ledpwm starts, whatever its duty.
        ledpwm_start: Optional[Bit],
        /// The backlight is on its way to a new brightness.
        ledpwm_dimming: Optional[Bit],
        /// SPI data to the host.
        spi_out: Optional[Bit],
        /// Drives SDA with spi_out.
        spi_sda_drive: Optional[Bit],
        /// Drives SDO with spi_out.
        spi_sdo_drive: Optional[Bit],
        /// The 8080 port's data to the host.
        i80_out: Optional[Bits<18>],
        /// Drives DB with i80_out.
        i80_drive: Optional[Bit],
        /// Pulls I2C's data low.
        i2c_sda_low: Optional[Bit],
        /// The debug port's UART, from the chip.
        debug_tx: Optional[Bit],
        /// The steps by which the data lanes' pads are to be delayed against the clock lane's.
        debug_input_delay: Optional[Bits<7>],
    }
    parts {
        // Ports for a board's top. Each list is empty unless `Config` asks for it.
        #[doc(hidden)]
        pub gram_request: Vec<Signal<Out, GramRequest>>,
        #[doc(hidden)]
        pub gram_answer: Vec<Signal<In, GramAnswer>>,
        #[doc(hidden)]
        pub gram_scan: Vec<Signal<Out, GramFetch>>,
        #[doc(hidden)]
        pub gram_scanned: Vec<Signal<In, GramWord>>,
        #[doc(hidden)]
        pub frame_gate: Vec<Signal<In, Bit>>,
        #[doc(hidden)]
        pub phy_clk: Vec<Signal<In, Clock>>,
        lp_clk: Signal<Local, Clock>,
        no_answer: Const<GramAnswer>,
        ports: Vec<DsiPort>,
        bus: Vec<BusLayer>,
        bus_pins: Signal<Local, BusInputs>,
        bus_drivers: Signal<Local, BusOutputs>,
        no_bus: Const<FromBus>,
        no_bus_pins: Const<BusInputs>,
        no_bus_drivers: Const<BusOutputs>,
        // Loops of one round for the groups of pins that exist.
        _spi: Range<usize>,
        _i80: Range<usize>,
        _i2c: Range<usize>,
        _dpi: Range<usize>,
        scan: ScanLayer,
        self_test: Vec<SelfTest>,
        panel_drive: Vec<PanelDrive>,
        glass_straps: Signal<Local, GlassStraps>,
        no_straps: Const<GlassStraps>,
        pulses: Signal<Local, GlassPulses>,
        no_pulses: Const<GlassPulses>,
        syncs: Signal<Local, Syncs>,
        rgb: Signal<Local, Rgb>,
        light: Light,
        // Empty where the port of that name is left out.
        _paced: std::ops::Range<usize>,
        _lamp: std::ops::Range<usize>,
        debug: Vec<DebugLayer>,
        no_meddling: Const<Meddling>,
        no_injection: Const<Injected>,
        no_inquiry: Const<Inquiry>,
        counters: Counters,
        raised: DFF<FaultBits>,
        lp: Signal<Local, Comparators>,
        drivers: Signal<Local, Drivers>,
        straps: Signal<Local, Straps>,
        all_faults: Signal<Local, FaultBits>,
        any_busy: Signal<Local, Bit>,
        right_rgb: Signal<Local, Rgb>,
    }
}

impl Ddic {
    /// The chip that `config` describes.
    pub fn new(config: &Config) -> Result<Self, ConfigError> {
        config.check()?;
        let outside = config.profile.link.ports * u8::from(config.external_gram);
        let pins = |prefix| 0..usize::from(has_pins(prefix, config) == Some(true));
        let parts = Parts {
            gram_request: several(outside, |_| Signal::default()),
            gram_answer: several(outside, |_| Signal::default()),
            gram_scan: several(outside, |_| Signal::default()),
            gram_scanned: several(outside, |_| Signal::default()),
            phy_clk: several(config.phy_hz.is_some(), |_| Signal::default()),
            frame_gate: several(config.gated_frames, |_| Signal::default()),
            ports: several(config.profile.link.ports, |_| DsiPort::new(config)),
            bus: several(config.has_bus(), |_| BusLayer::new(config)),
            _spi: pins("spi"),
            _i80: pins("i80"),
            _i2c: pins("i2c"),
            _dpi: pins("dpi"),
            scan: ScanLayer::new(config),
            self_test: several(config.bist, |_| SelfTest::new(config)),
            panel_drive: several(config.drive, |_| PanelDrive::new(config)),
            light: Light::new(config),
            _paced: 0..exists("dimming_pace", config).into(),
            _lamp: 0..exists("ledpwm", config).into(),
            debug: Vec::from_iter(config.debug.map(|port| DebugLayer::new(config, &port))),
            no_meddling: Meddling::none(config),
            counters: Counters::new(config),
            ..Default::default()
        };
        Ok(Self::from_parts(parts, config))
    }

    /// One self-contained file, whose top module is `ddic`.
    pub fn verilog(config: &Config) -> Result<String, ConfigError> {
        let Config {
            profile,
            size,
            lanes,
            core_hz,
            ..
        } = config;
        let summary = [
            format!("ddic: a MIPI DSI display driver that behaves as {}, {size}, up to {lanes} lane(s).", profile.name),
            format!("core_clk must be {core_hz} Hz. A pixel_clk of {} Hz gives {} Hz from GRAM.", config.pixel_hz(), profile.panel.refresh_hz),
            format!("In video mode, each of the host's lines must last {} pixel clocks or more.", config.video_line_clocks()),
            "Inputs may come from any clock, and outputs are on core_clk, unless the list says otherwise.".to_owned(),
        ];
        let summary = [&summary[..], &drive::summary(config)].concat();
        let ports: Vec<_> = Self::PORTS
            .iter()
            .filter(|port| port.exists_in(config))
            .copied()
            .collect();
        Ok(emit::header(&summary, &ports) + &emit("ddic", &mut Self::new(config)?)?)
    }
}

impl Logic for Ddic {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, core_clk, scan, light, counters, raised);
        self.ports[0].byte_clock.next = self.byte_clk.val();
        self.lp.next.clock_p = self.clk_lp_p.val();
        self.lp.next.clock_n = self.clk_lp_n.val();
        self.lp.next.data_p = self.lp_p.val();
        self.lp.next.data_n = self.lp_n.val();
        self.ports[0].lp.next = self.lp.val();
        self.drivers.next = self.ports[0].drivers.val();
        self.ports[0].hs_data.next = self.hs_data.val();
        self.ports[0].contention.next = self.contention.val();
        self.clk_term.next = self.drivers.val().clock_term;
        self.hs_term.next = self.drivers.val().data_term;
        self.lp_drive.next = self.drivers.val().enable;
        self.lp_out_p.next = self.drivers.val().p;
        self.lp_out_n.next = self.drivers.val().n;
        for b in 1..self.ports.len() {
            self.ports[b].byte_clock.next = self.b_byte_clk.val();
            self.lp.next.clock_p = self.b_clk_lp_p.val();
            self.lp.next.clock_n = self.b_clk_lp_n.val();
            self.lp.next.data_p = self.b_lp_p.val();
            self.lp.next.data_n = self.b_lp_n.val();
            self.ports[b].lp.next = self.lp.val();
            self.drivers.next = self.ports[b].drivers.val();
            self.ports[b].hs_data.next = self.b_hs_data.val();
            self.ports[b].contention.next = self.b_contention.val();
            self.b_clk_term.next = self.drivers.val().clock_term;
            self.b_hs_term.next = self.drivers.val().data_term;
            self.b_lp_drive.next = self.drivers.val().enable;
            self.b_lp_out_p.next = self.drivers.val().p;
            self.b_lp_out_n.next = self.drivers.val().n;
            self.scan.right_modes.next = self.ports[b].modes.val();
        }
        // A lone port stands in for the second, and so always agrees with it.
        for missing in self.ports.len()..2 {
            self.scan.right_modes.next = self.ports[0].modes.val();
            self.scan.fetched[missing].next = 0.into();
            self.scan.lines[missing].next = self.ports[0].line.val();
            self.scan.no_line[missing].next = self.ports[0].no_line.val();
        }

        self.straps.next.lane_select = self.lane_select.val();
        self.straps.next.lane_swap = self.lane_swap.val();
        self.straps.next.pn_swap = self.pn_swap.val();
        self.lp_clk.next = self.core_clk.val();
        for only in 0..self.phy_clk.len() {
            self.lp_clk.next = self.phy_clk[only].val();
        }
        self.all_faults.next = 0.into();
        self.any_busy.next = self.scan.busy.val() || self.light.busy.val();
        for port in 0..self.ports.len() {
            self.ports[port].clock.next = self.core_clk.val();
            self.ports[port].phy_clock.next = self.lp_clk.val();
            self.ports[port].pixel_clock.next = self.pixel_clk.val();
            self.ports[port].resx.next = self.resx.val();
            self.ports[port].straps.next = self.straps.val();
            self.ports[port].scan.next = self.scan.status.val();
            self.ports[port].line_done.next = self.scan.line_done[port].val();
            self.ports[port].fetch.next = self.scan.fetch[port].val();
            self.ports[port].from_line.next = self.scan.from_line.val();
            self.ports[port].upcoming.next = self.scan.upcoming.val();
            self.ports[port].gram_answer.next = self.no_answer.val();
            self.ports[port].gram_scanned.next = 0.into();
            self.ports[port].meddling.next = self.no_meddling.val();
            self.ports[port].injected.next = self.no_injection.val();
            self.ports[port].inquiry.next = self.no_inquiry.val();
            self.scan.lines[port].next = self.ports[port].line.val();
            self.scan.no_line[port].next = self.ports[port].no_line.val();
            self.all_faults.next = self.all_faults.val() | self.ports[port].faults.val();
            self.any_busy.next = self.any_busy.val() || self.ports[port].busy.val();
            self.scan.fetched[port].next = self.ports[port].fetched.val();
        }

        // A part's input is set only once: Icarus would see a default as a change, and never settle.
        for port in self.bus.len()..self.ports.len() {
            self.ports[port].from_bus.next = self.no_bus.val();
        }
        self.bus_pins.next = self.no_bus_pins.val();
        self.bus_drivers.next = self.no_bus_drivers.val();
        for only in 0..self.bus.len() {
            self.bus[only].clock.next = self.core_clk.val();
            self.bus[only].from_chip.next = self.ports[0].to_bus.val();
            self.ports[0].from_bus.next = self.bus[only].to_chip.val();
            self.bus_pins.next.im = self.bus_im.val();
            self.bus_pins.next.mdt = self.bus_mdt.val();
            self.bus_drivers.next = self.bus[only].drivers.val();
            self.all_faults.next = self.all_faults.val() | self.bus[only].faults.val();
            self.any_busy.next = self.any_busy.val() || self.bus[only].busy.val();
        }
        for only in self._spi.start..self._spi.end {
            self.bus[only].spi_scl.next = self.spi_clk.val();
            self.bus[only].spi_csx.next = self.spi_csx.val();
            self.bus_pins.next.spi_dcx = self.spi_dcx.val();
            self.bus_pins.next.spi_sda = self.spi_sda.val();
            self.spi_out.next = self.bus_drivers.val().spi_out;
            self.spi_sda_drive.next = self.bus_drivers.val().spi_sda_drive;
            self.spi_sdo_drive.next = self.bus_drivers.val().spi_sdo_drive;
        }
        for only in self._i80.start..self._i80.end {
            self.bus[only].i80_wrx.next = self.i80_wr_clk.val();
            self.bus_pins.next.i80_rdx = self.i80_rdx.val();
            self.bus_pins.next.i80_csx = self.i80_csx.val();
            self.bus_pins.next.i80_dcx = self.i80_dcx.val();
            self.bus_pins.next.i80_db = self.i80_db.val();
            self.i80_out.next = self.bus_drivers.val().i80_out;
            self.i80_drive.next = self.bus_drivers.val().i80_drive;
        }
        for _only in self._i2c.start..self._i2c.end {
            self.bus_pins.next.i2c_scl = self.i2c_scl.val();
            self.bus_pins.next.i2c_sda = self.i2c_sda.val();
            self.i2c_sda_low.next = self.bus_drivers.val().i2c_sda_low;
        }
        for only in self._dpi.start..self._dpi.end {
            self.bus[only].pclk.next = self.dpi_clk.val();
            self.bus_pins.next.dpi_vsync = self.dpi_vsync.val();
            self.bus_pins.next.dpi_hsync = self.dpi_hsync.val();
            self.bus_pins.next.dpi_de = self.dpi_de.val();
            self.bus_pins.next.dpi_data = self.dpi_data.val();
        }
        for only in 0..self.bus.len() {
            self.bus[only].pins.next = self.bus_pins.val();
        }
        for only in self._spi.end..self.bus.len() {
            self.bus[only].spi_scl.next = false;
            self.bus[only].spi_csx.next = true;
        }
        for only in self._i80.end..self.bus.len() {
            self.bus[only].i80_wrx.next = false.into();
        }
        for only in self._dpi.end..self.bus.len() {
            self.bus[only].pclk.next = false.into();
        }

        for port in 0..self.gram_request.len() {
            self.gram_request[port].next = self.ports[port].gram_request.val();
            self.ports[port].gram_answer.next = self.gram_answer[port].val();
            self.gram_scan[port].next = self.ports[port].gram_scan.val();
            self.ports[port].gram_scanned.next = self.gram_scanned[port].val();
        }
        self.scan.frame_gate.next = true;
        for only in 0..self.frame_gate.len() {
            self.scan.frame_gate.next = self.frame_gate[only].val();
        }

        self.scan.pixel_clock.next = self.pixel_clk.val();
        self.scan.modes.next = self.ports[0].modes.val();
        self.scan.routing.next = self.ports[0].routing.val();
        self.scan.address_mode.next = self.ports[0].address_mode.val();
        self.scan.settings.next = self.ports[0].settings.val();
        self.scan.areas.next = self.ports[0].areas.val();
        self.scan.changing.next = self.ports[0].changing.val();

        self.light.write.next = self.ports[0].write.val();
        self.light.settings.next = self.ports[0].settings.val();
        self.light.modes.next = self.ports[0].modes.val();
        self.light.display_enable.next = self.scan.display_enable.val();
        self.light.pixel_clock.next = self.pixel_clk.val();
        self.light.scanned_syncs.next = self.scan.syncs.val();
        self.light.scanned.next = self.scan.rgb.val();
        self.light.right_scanned.next = 0.into();
        self.light.pace.next = false;
        for _only in self._paced.start..self._paced.end {
            self.light.pace.next = self.dimming_pace.val();
        }
        for _only in self._lamp.start..self._lamp.end {
            self.ledpwm.next = self.light.lamp.val().lit;
            self.ledpwm_start.next = self.light.lamp.val().period_starts;
            self.ledpwm_dimming.next = self.light.lamp.val().dimming;
        }
        self.syncs.next = self.light.syncs.val();
        self.rgb.next = self.light.rgb.val();
        self.display_enable.next = self.scan.display_enable.val();
        self.glass_straps.next = self.no_straps.val();
        self.pulses.next = self.no_pulses.val();
        for only in 0..self.panel_drive.len() {
            self.glass_straps.next.layout = self.glass_layout.val();
            self.glass_straps.next.inversion = self.glass_inversion.val();
            self.glass_straps.next.leftwards = self.glass_shlr.val();
            self.glass_straps.next.upwards = self.glass_updn.val();
            self.panel_drive[only].clock.next = self.core_clk.val();
            self.panel_drive[only].straps.next = self.glass_straps.val();
            self.panel_drive[only].address_mode.next = self.ports[0].address_mode.val();
            self.scan.address_mode.next = self.panel_drive[only].strapped_mode.val();
            self.glass_straps.next = self.panel_drive[only].pixel_straps.val();
        }
        for only in 0..self.self_test.len() {
            self.self_test[only].clock.next = self.core_clk.val();
            self.self_test[only].enable.next = self.bist_enable.val();
            self.self_test[only].hold.next = self.bist_hold.val();
            self.self_test[only].pixel_clock.next = self.pixel_clk.val();
            self.self_test[only].leftwards.next = self.glass_straps.val().leftwards;
            self.self_test[only].upwards.next = self.glass_straps.val().upwards;
            self.self_test[only].scan_syncs.next = self.syncs.val();
            self.self_test[only].scan_rgb.next = self.rgb.val();
            self.syncs.next = self.self_test[only].syncs.val();
            self.rgb.next = self.self_test[only].rgb.val();
            self.display_enable.next =
                self.scan.display_enable.val() || self.self_test[only].enabled.val();
        }
        for only in 0..self.panel_drive.len() {
            self.panel_drive[only].pixel_clock.next = self.pixel_clk.val();
            self.panel_drive[only].syncs.next = self.syncs.val();
            self.panel_drive[only].rgb.next = self.rgb.val();
            self.glass_data.next = self.panel_drive[only].data.val();
            self.glass_shift.next = self.panel_drive[only].shifts.val();
            self.glass_polarity.next = self.panel_drive[only].polarity.val();
            self.pulses.next = self.panel_drive[only].pins.val();
            self.glass_latch.next = self.pulses.val().latch;
            self.glass_mux.next = self.pulses.val().mux;
            self.glass_stv.next = self.pulses.val().gate_start;
            self.glass_ckv.next = self.pulses.val().gate_clock;
            self.glass_gate_up.next = self.pulses.val().gate_up;
        }
        self.hsync.next = self.syncs.val().hsync;
        self.vsync.next = self.syncs.val().vsync;
        self.de.next = self.syncs.val().de;
        self.scan_up.next = self.syncs.val().scan_up;
        self.red.next = self.rgb.val().get_bits::<8>(0);
        self.green.next = self.rgb.val().get_bits::<8>(8);
        self.blue.next = self.rgb.val().get_bits::<8>(16);
        self.right_rgb.next = 0.into();
        for only in 0..self.scan.right_rgb.len() {
            self.light.right_scanned.next = self.scan.right_rgb[only].val();
            self.right_rgb.next = self.light.right_rgb.val();
            self.right_red.next = self.right_rgb.val().get_bits::<8>(0);
            self.right_green.next = self.right_rgb.val().get_bits::<8>(8);
            self.right_blue.next = self.right_rgb.val().get_bits::<8>(16);
        }
        self.te.next = self.scan.te.val();

        self.sleep_out.next = self.ports[0].modes.val().awake;
        self.video_mode.next = self.ports[0].routing.val().video_through;
        self.standby.next = self.ports[0].standby.val();
        self.ulps.next = self.ports[0].ultra_low_power.val();
        self.busy.next = self.any_busy.val();
        self.packet_end.next = self.ports[0].packets.val().ends;
        self.packet_good.next = self.ports[0].packets.val().good;
        self.packet_start.next = self.ports[0].packets.val().starts;
        self.packet_type.next = self.ports[0].packets.val().data_type;
        self.packet_word.next = self.ports[0].packets.val().word;
        self.pixel_seen.next = self.ports[0].pixel_seen.val();
        self.raised.d.next = self.all_faults.val();
        self.errors.next = self.raised.q.val();
        self.counters.faults.next = self.raised.q.val();
        self.counters.select.next = self.error_select.val();
        self.counters.clear.next = false;
        self.error_count.next = self.counters.count.val();

        self.scan.test_card.next = false;
        for only in 0..self.debug.len() {
            self.debug[only].clock.next = self.core_clk.val();
            self.debug[only].byte_clock.next = self.byte_clk.val();
            self.debug[only].pixel_clock.next = self.pixel_clk.val();
            self.debug[only].rx.next = self.debug_rx.val();
            self.debug[only].skipped.next = self.debug_skipped.val();
            self.debug_tx.next = self.debug[only].tx.val();
            self.debug_input_delay.next = self.debug[only].input_delay.val();
            self.busy.next = self.any_busy.val() || self.debug[only].busy.val();
            self.debug[only].observed.next = self.ports[0].observed.val();
            self.debug[only].lp.next = self.ports[0].lanes.val();
            self.debug[only].drivers.next = self.ports[0].terminations.val();
            self.debug[only].starts.next = self.ports[0].starts.val();
            self.debug[only].packets.next = self.ports[0].packets.val();
            self.debug[only].modes.next = self.ports[0].modes.val();
            self.debug[only].routing.next = self.ports[0].routing.val();
            self.debug[only].lookup.next = self.ports[0].lookup.val();
            self.debug[only].standby.next = self.ports[0].standby.val();
            self.debug[only].syncs.next = self.syncs.val();
            self.debug[only].rgb.next = self.rgb.val();
            self.debug[only].count.next = self.counters.count.val();
            self.ports[0].meddling.next = self.debug[only].meddling.val();
            self.ports[0].injected.next = self.debug[only].injected.val();
            self.ports[0].inquiry.next = self.debug[only].inquiry.val();
            self.scan.test_card.next = self.debug[only].test_card.val();
            self.counters.clear.next = self.debug[only].clear_counters.val();
            if self.debug[only].reads_counter.val() {
                self.counters.select.next = self.debug[only].counter.val();
            }
        }
    }
}
