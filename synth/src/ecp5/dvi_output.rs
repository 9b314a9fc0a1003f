use ddic_cells::prelude::*;
use ddic_hdl::Config;
use ddic_video::dvi::{Dvi, PanelTiming, Raster, Serializer};

use super::dividers::Dividers;
use super::primitives::{DdrOutput, Pll};
use crate::module::section;
use crate::plan::CommonPlan;
use crate::shell::Shell;

/// Two bits leave on each clock, and a pixel takes ten.
pub const SERIAL_CLOCKS_A_PIXEL: u64 = 5;

/// What the DVI blocks need to know of the core.
pub fn panel_timing(core: &Config) -> PanelTiming {
    PanelTiming {
        size: core.size,
        blanking: core.profile.panel.blanking,
        refresh_hz: core.profile.panel.refresh_hz,
        has_gram: core.profile.memory.is_some(),
        takes_any_size: core.profile.panel.takes_any_size,
        min_line_clocks: core.video_line_clocks(),
        effects_latency: core.effects_latency(),
    }
}

/// Sends the core's video to the four TMDS pads, and makes the pixel clock.
///
/// Serial clock, and the pixel clock that is a fifth of it.
#[derive(LogicBlock, Default)]
pub struct DviPins {
    /// The true pads of blue, green, red and the clock.
    pub tmds: [Signal<Out, Bits<4>>; 1],
    serial_clk: Signal<Local, Clock>,
    video_pll: Pll,
    dvi: Dvi,
    serializer: Serializer,
    drivers: [DdrOutput; 4],
    pair: Signal<Local, Bits<2>>,
    driven: Signal<Local, Bits<4>>,
    /// Only DSI brings video that the raster must follow.
    has_dsi: Const<Bit>,
    _base: Option<Box<Shell>>,
}

section!(DviPins of Shell);

impl DviPins {
    pub fn new(raster: &Raster, plan: &CommonPlan, serial_pll: Dividers) -> Self {
        let steps_a_pixel = serial_pll.phase_steps() * SERIAL_CLOCKS_A_PIXEL as u32;
        Self {
            video_pll: Pll::steerable(serial_pll),
            dvi: Dvi::new(raster, &panel_timing(&plan.config), steps_a_pixel),
            has_dsi: Const::new(plan.spi.is_none()),
            ..Default::default()
        }
    }
}

impl Logic for DviPins {
    #[hdl_gen]
    fn update(&mut self) {
        self.video_pll.reference.next = self.osc_clk.val();
        self.video_pll.step[0].next = self.dvi.step.val();
        self.video_pll.step_earlier[0].next = self.dvi.step_earlier.val();
        self.serial_clk.next = self.video_pll.clock.val();
        self.ready.next = self.ready.val() && self.video_pll.locked.val();

        clock!(self, serial_clk, serializer);
        self.pixel_clk.next = self.serializer.pixel_clk.val();
        clock!(self, pixel_clk, dvi);
        self.dvi.vsync.next = self.core.vsync.val();
        self.dvi.de.next = self.core.de.val();
        self.dvi.rgb.next = bit_cast::<24, 8>(self.core.red.val())
            | (bit_cast::<24, 8>(self.core.green.val()) << 8)
            | (bit_cast::<24, 8>(self.core.blue.val()) << 16);
        self.dvi.video_mode.next = self.core.video_mode.val() && self.has_dsi.val();
        self.core.frame_gate[0].next = self.dvi.frame_gate.val();
        for channel in 0..3 {
            self.serializer.symbols[channel].next = self.dvi.symbols[channel].val();
        }
        self.driven.next = 0.into();
        for pad in 0..4 {
            self.pair.next = self.serializer.pairs[pad].val();
            self.drivers[pad].clock.next = self.serial_clk.val();
            self.drivers[pad].first.next = self.pair.val().get_bit(0);
            self.drivers[pad].second.next = self.pair.val().get_bit(1);
            self.driven.next = self
                .driven
                .val()
                .replace_bit(pad, self.drivers[pad].pad.val());
        }
        self.tmds[0].next = self.driven.val();
    }
}
