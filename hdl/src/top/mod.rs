//! The top module `ddic`: its ports, and the blocks that put the stages together.

mod datasheet;
mod dsi_port;
mod optional;
mod panel;
mod pins;
mod touch;

use std::ops::Range;

use ddic_cells::sources::{Sources, VerilogOptions};
use ddic_cells::top_module::Optional;
use ddic_cells::verilog::Design;
use ddic_cells::{ConfigError, ResetSource, simulated_top_module};
use ddic_link::phy::{DphyIn, DphyOut};
use optional::*;
use panel::Panel;
pub use touch::DdicTouch;

use crate::bus::{BusInputs, BusLayer, BusOutputs};
use crate::config::Config;
use crate::debug::DebugLayer;
use crate::memory::{GramAnswer, GramFetch, GramRequest, GramWord, MemoryLayer};
use crate::output::OutputPins;
use crate::output::drive::DriveStraps;
use crate::prelude::*;

simulated_top_module! {
    /// The whole chip, from deserialised DSI lanes to parallel RGB.
    Ddic from Config
    inputs {
        /// Always running, at the frequency above, and never slower than byte_clk.
        core_clk: Signal[Clock],
        /// Clocks the video output.
        pixel_clk: Signal[Clock],
        /// The HS clock divided by four. May stop between bursts.
        byte_clk: Optional[Clock] if Config::has_dsi,
        /// Reset, active low. The chip also resets at power-up.
        resx: Signal[Bit],
        /// The clock lane's positive LP comparator.
        clk_lp_p: Optional[Bit] if Config::has_dsi,
        /// The clock lane's negative LP comparator.
        clk_lp_n: Optional[Bit] if Config::has_dsi,
        /// The data lanes' positive LP comparators.
        lp_p: Optional[Bits<4>] if Config::has_dsi,
        /// The data lanes' negative LP comparators.
        lp_n: Optional[Bits<4>] if Config::has_dsi,
        /// On byte_clk: lane n in bits 8n+7 to 8n, earliest bit lowest, at any bit offset.
        hs_data: Optional[Bits<32>] if Config::has_dsi,
        /// High while lane 0's wires disagree with lp_out_p and lp_out_n. Else tie low.
        contention: Optional[Bit] if Config::has_dsi,
        /// Straps: the lanes in use, less one.
        lane_select: Optional[Bits<2>] if Config::has_dsi,
        /// Straps: the order of the lanes, on a chip that has them.
        lane_swap: Optional[Bits<2>] if Config::has_dsi,
        /// Strap: the polarity of every pair, on a chip that has it.
        pn_swap: Optional[Bit] if Config::has_dsi,
        /// On core_clk: chooses the counter on error_count, by its bit in errors.
        error_select: Signal[Bits<5>],
        /// The right half's byte_clk.
        b_byte_clk: Optional[Clock] if Config::two_ports,
        /// The right half's clk_lp_p.
        b_clk_lp_p: Optional[Bit] if Config::two_ports,
        /// The right half's clk_lp_n.
        b_clk_lp_n: Optional[Bit] if Config::two_ports,
        /// The right half's lp_p.
        b_lp_p: Optional[Bits<4>] if Config::two_ports,
        /// The right half's lp_n.
        b_lp_n: Optional[Bits<4>] if Config::two_ports,
        /// The right half's hs_data.
        b_hs_data: Optional[Bits<32>] if Config::two_ports,
        /// The right half's contention.
        b_contention: Optional[Bit] if Config::two_ports,
        /// Straps: the layout of the panel, from the list above.
        glass_layout: Optional[Bits<3>] if has_drive,
        /// Straps: the inversion, from the list above.
        glass_inversion: Optional[Bits<3>] if has_drive,
        /// Strap: the first pixel of a line goes to the right of the panel, as with SHLR.
        glass_shlr: Optional[Bit] if has_drive,
        /// Strap: the first line goes to the bottom of the panel, as with UPDN.
        glass_updn: Optional[Bit] if has_drive,
        /// Strap: the panel is white with no voltage, so every level in glass_data is inverted.
        glass_nbw: Optional[Bit] if has_normally_white,
        /// Standby, active low: the display stops as in sleep, and every register is kept.
        stbyb: Optional[Bit] if has_standby_pin,
        /// Straps: 0 for no external supply, 1 for a positive one, and 2 for both.
        boostm: Optional[Bits<2>] if has_supply_enables,
        /// Shows the self-test's patterns in place of the picture, with no need of a host.
        bist_enable: Optional[Bit] if has_bist,
        /// 1 to 12 keeps that pattern up. Tie low for all twelve in turn.
        bist_hold: Optional[Bits<4>] if has_bist,
        /// On core_clk: each change moves dimming on by one of its 256 steps.
        dimming_pace: Optional[Bit] if has_dimming_pace,
        /// Straps: the chip's IM pins, which choose the host port.
        bus_im: Optional[Bits<5>] if has_bus,
        /// Straps: MDT, which chooses how 18-bit pixels lie on a wide port. If in doubt, 0.
        bus_mdt: Optional[Bits<2>] if has_bus,
        /// SPI's SCL, up to 5/8 of core_clk. May stop.
        spi_clk: Optional[Bit] if has_spi,
        /// On spi_clk: SPI's chip select, active low. It also clocks one flip-flop.
        spi_csx: Optional[Bit] if has_spi,
        /// On spi_clk: D/CX, or the second data lane.
        spi_dcx: Optional[Bit] if has_spi,
        /// On spi_clk: data from the host.
        spi_sda: Optional[Bit] if has_spi,
        /// On spi_clk: quad SPI's lines 3 and 2. Line 0 is spi_sda, and line 1 spi_dcx.
        qspi_upper: Optional[Bits<2>] if has_qspi,
        /// The 8080 port's WRX, whose rising edge takes a write.
        i80_wr_clk: Optional[Clock] if has_i80,
        /// Its read strobe, active low.
        i80_rdx: Optional[Bit] if has_i80,
        /// On i80_wr_clk: its chip select, active low.
        i80_csx: Optional[Bit] if has_i80,
        /// On i80_wr_clk: low for a command.
        i80_dcx: Optional[Bit] if has_i80,
        /// On i80_wr_clk: the levels of DB17 to DB0.
        i80_db: Optional[Bits<18>] if has_i80,
        /// The level of I2C's clock.
        i2c_scl: Optional[Bit] if has_i2c,
        /// The level of I2C's data.
        i2c_sda: Optional[Bit] if has_i2c,
        /// The RGB input's PCLK, slower than core_clk.
        dpi_clk: Optional[Clock] if has_dpi,
        /// On dpi_clk.
        dpi_vsync: Optional[Bit] if has_dpi,
        /// On dpi_clk.
        dpi_hsync: Optional[Bit] if has_dpi,
        /// On dpi_clk. Unused in HV mode.
        dpi_de: Optional[Bit] if has_dpi,
        /// On dpi_clk: D23 to D0, with red in the top byte.
        dpi_data: Optional[Bits<24>] if has_dpi,
        /// The debug port's UART, towards the chip.
        debug_rx: Optional[Bit] if has_debug,
        /// On core_clk: the clocks that a simulator left out before this one. Tie low.
        debug_skipped: Optional[Bits<32>] if has_debug,
    }
    outputs {
        /// Turns the clock lane's termination on.
        clk_term: Optional[Bit] if Config::has_dsi,
        /// Turns each data lane's termination on.
        hs_term: Optional[Bits<4>] if Config::has_dsi,
        /// Drives this lane's LP wires with the two levels below.
        lp_drive: Optional[Bits<4>] if Config::has_dsi,
        /// The level for the positive wire.
        lp_out_p: Optional[Bit] if Config::has_dsi,
        /// The level for the negative wire.
        lp_out_n: Optional[Bit] if Config::has_dsi,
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
        /// On pixel_clk: the lines of this frame belong on the panel from the bottom up.
        scan_up: Signal[Bit],
        /// On pixel_clk: the tearing effect.
        te: Signal[Bit],
        /// The chip is awake and the display on. The panel must be black while this is low.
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
        b_clk_term: Optional[Bit] if Config::two_ports,
        /// The right half's hs_term.
        b_hs_term: Optional[Bits<4>] if Config::two_ports,
        /// The right half's lp_drive.
        b_lp_drive: Optional[Bits<4>] if Config::two_ports,
        /// The right half's lp_out_p.
        b_lp_out_p: Optional[Bit] if Config::two_ports,
        /// The right half's lp_out_n.
        b_lp_out_n: Optional[Bit] if Config::two_ports,
        /// On pixel_clk: red for the pixel half a line further right.
        right_red: Optional[Bits<8>] if has_right_half,
        /// On pixel_clk: its green.
        right_green: Optional[Bits<8>] if has_right_half,
        /// On pixel_clk: its blue.
        right_blue: Optional[Bits<8>] if has_right_half,
        /// On pixel_clk: the levels of three sources, the lowest-numbered in the low byte.
        glass_data: Optional[Bits<24>] if has_drive,
        /// On pixel_clk: glass_data holds the next three sources, from source 0 after each latch.
        glass_shift: Optional[Bit] if has_drive,
        /// On pixel_clk: a pulse, at which the sources take their levels and polarity.
        glass_latch: Optional[Bit] if has_drive,
        /// On pixel_clk: the even sources are positive, and the odd ones negative.
        glass_polarity: Optional[Bit] if has_drive,
        /// On pixel_clk: the 1:3 multiplexer's phases, for red, green and blue from bit 0.
        glass_mux: Optional[Bits<3>] if has_drive,
        /// On pixel_clk: the gate start pulse, which spans the rise of a frame's first gate clock.
        glass_stv: Optional[Bit] if has_drive,
        /// On pixel_clk: the gate clocks. Gate line n from the top takes bit n modulo their number.
        glass_ckv: Optional[Bits<8>] if has_drive,
        /// On pixel_clk: the gates open from the bottom up.
        glass_gate_up: Optional[Bit] if has_drive,
        /// On pixel_clk: the words of glass_data come from the last to the first.
        glass_shift_left: Optional[Bit] if Config::shifts_either_way,
        /// On pixel_clk: a pulse in each row of multiplexed glass, for a touch controller.
        fte1: Optional[Bit] if has_strobe,
        /// Enables the backlight's driver.
        ledon: Optional[Bit] if has_led_enable,
        /// Enables the external positive supply.
        extsdb_p: Optional[Bit] if has_supply_enables,
        /// Enables the external negative supply.
        extsdb_n: Optional[Bit] if has_supply_enables,
        /// The backlight is lit while this is high.
        ledpwm: Optional[Bit] if has_backlight,
        /// A pulse: a period of ledpwm starts, whatever its duty.
        ledpwm_start: Optional[Bit] if has_backlight,
        /// The backlight is on its way to a new brightness.
        ledpwm_dimming: Optional[Bit] if has_backlight,
        /// SPI data to the host.
        spi_out: Optional[Bit] if has_spi,
        /// Drives SDA with spi_out.
        spi_sda_drive: Optional[Bit] if has_spi,
        /// Drives SDO with spi_out.
        spi_sdo_drive: Optional[Bit] if has_spi,
        /// The 8080 port's data to the host.
        i80_out: Optional[Bits<18>] if has_i80,
        /// Drives DB with i80_out.
        i80_drive: Optional[Bit] if has_i80,
        /// Pulls I2C's data low.
        i2c_sda_low: Optional[Bit] if has_i2c,
        /// The debug port's UART, from the chip.
        debug_tx: Optional[Bit] if has_debug,
        /// The steps by which the data lanes' pads are to be delayed against the clock lane's.
        debug_input_delay: Optional[Bits<7>] if has_debug,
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
        #[doc(hidden)]
        pub delay_is_set: Vec<Signal<Out, Bit>>,
        #[doc(hidden)]
        pub lane_delays: Vec<Signal<In, Bits<32>>>,
        panel: Panel,
        resets: ResetSource,
        bus: Vec<BusLayer>,
        debug: Vec<DebugLayer>,
        pads: Signal<Local, DphyIn>,
        drivers: Signal<Local, DphyOut>,
        straps: Signal<Local, DriveStraps>,
        output_pins: Signal<Local, OutputPins>,
        bus_pins: Signal<Local, BusInputs>,
        bus_drivers: Signal<Local, BusOutputs>,
        no_pads: Const<DphyIn>,
        no_output_pins: Const<OutputPins>,
        no_bus_pins: Const<BusInputs>,
        no_bus_drivers: Const<BusOutputs>,
        // rust-hdl has no `if` on a configuration, so each optional group of pins is a loop of one
        // round or none.
        _right: Range<usize>,
        _drive: Range<usize>,
        _shift_left: Range<usize>,
        _led_enable: Range<usize>,
        _standby_pin: Range<usize>,
        _supply_enables: Range<usize>,
        _normally_white: Range<usize>,
        _strobe: Range<usize>,
        _bist: Range<usize>,
        _dimming: Range<usize>,
        _ledpwm: Range<usize>,
        _dsi: Range<usize>,
        _spi: Range<usize>,
        _qspi: Range<usize>,
        _i80: Range<usize>,
        _i2c: Range<usize>,
        _dpi: Range<usize>,
    }
}

impl Ddic {
    /// The chip that `config` describes.
    pub fn new(config: &Config) -> Result<Self, ConfigError> {
        config.check()?;
        let profile = &config.profile;
        let outside = profile.link.ports * u8::from(config.external_gram);
        let rounds = |exists: fn(&Config) -> bool| 0..usize::from(exists(config));
        let lanes_train = config.debug.is_some_and(|port| port.lanes_train);
        let parts = Parts {
            gram_request: several(outside, |_| Signal::default()),
            gram_answer: several(outside, |_| Signal::default()),
            gram_scan: several(outside, |_| Signal::default()),
            gram_scanned: several(outside, |_| Signal::default()),
            phy_clk: several(config.phy_hz.is_some(), |_| Signal::default()),
            frame_gate: several(config.gated_frames, |_| Signal::default()),
            delay_is_set: several(lanes_train, |_| Signal::default()),
            lane_delays: several(lanes_train, |_| Signal::default()),
            panel: Panel::new(config),
            bus: several(has_bus(config), |_| {
                let peek_clocks = MemoryLayer::peek_clocks(&config.memory());
                BusLayer::new(profile, &config.built_ports(), config.core(), peek_clocks)
            }),
            debug: Vec::from_iter(
                config
                    .debug
                    .map(|port| DebugLayer::new(profile, &config.link(), config.size, &port)),
            ),
            _right: rounds(has_right_half),
            _drive: rounds(has_drive),
            _shift_left: rounds(Config::shifts_either_way),
            _led_enable: rounds(has_led_enable),
            _standby_pin: rounds(has_standby_pin),
            _supply_enables: rounds(has_supply_enables),
            _normally_white: rounds(has_normally_white),
            _strobe: rounds(has_strobe),
            _bist: rounds(has_bist),
            _dimming: rounds(has_dimming_pace),
            _ledpwm: rounds(has_backlight),
            _dsi: rounds(Config::has_dsi),
            _spi: rounds(has_spi),
            _qspi: rounds(has_qspi),
            _i80: rounds(has_i80),
            _i2c: rounds(has_i2c),
            _dpi: rounds(has_dpi),
            ..Default::default()
        };
        Ok(Self::from_parts(parts, config))
    }

    /// One self-contained file, whose top module is `ddic`.
    pub fn verilog(config: &Config) -> Result<String, ConfigError> {
        Ok(Self::sources(config, &VerilogOptions::default())?.verilog)
    }

    /// The Verilog and its timing constraints.
    pub fn sources(config: &Config, options: &VerilogOptions) -> Result<Sources, ConfigError> {
        let mut chip = Self::new(config)?;
        datasheet::of(config, Self::PORTS, options).sources(&mut chip, options)
    }

    /// The Verilog without its header, and what ddic's own tools need to know about it.
    #[doc(hidden)]
    pub fn design(config: &Config) -> Result<Design, ConfigError> {
        let (mut chip, options) = (Self::new(config)?, VerilogOptions::default());
        datasheet::of(config, Self::PORTS, &options).design(&mut chip, &options)
    }
}
