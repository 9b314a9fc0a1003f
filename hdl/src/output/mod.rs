//! The optional stages between the scan and the pins, in the order that the picture takes them:
//! `picture` and `backlight`, which `enhancement` joins, then `bist`, then `drive`.

mod backlight;
mod bist;
mod config;
pub mod drive;
mod enhancement;
mod picture;
mod power_pins;

pub use backlight::LedPwm;
use bist::SelfTest;
pub use config::OutputConfig;
use drive::{DrivePulses, DriveStraps, PanelDrive, SourceData};
use enhancement::Enhancement;
use picture::PictureLayer;
pub use power_pins::Enables;
use power_pins::PowerPins;

use crate::command::{AddressMode, CommandWrite, Modes, Settings};
use crate::prelude::*;
use crate::scan::Syncs;

/// Passes the scanned picture through whichever stages are built. A stage that is left out is only
/// wires, and its outputs are zero.
///
/// Core clock for the registers and the backlight, and pixel clock for the picture. Latency: that
/// of the picture's effects.
#[derive(LogicBlock, Default)]
pub struct OutputLayer {
    pub clock: Signal<In, Clock>,
    pub write: Signal<In, CommandWrite>,
    pub settings: Signal<In, Settings>,
    pub modes: Signal<In, Modes>,
    pub address_mode: Signal<In, AddressMode>,
    /// For the scan: `address_mode`, with each flip turned over by its strap.
    pub strapped_mode: Signal<Out, AddressMode>,
    /// For the scan: `modes`, but asleep while the standby pin says so.
    pub shown_modes: Signal<Out, Modes>,
    pub enables: Signal<Out, Enables>,
    pub scan_enabled: Signal<In, Bit>,
    pub display_enable: Signal<Out, Bit>,
    pub busy: Signal<Out, Bit>,
    pub pins: Signal<In, OutputPins>,
    pub led: Signal<Out, LedPwm>,
    pub pixel_clock: Signal<In, Clock>,
    pub scanned_syncs: Signal<In, Syncs>,
    pub scanned: Signal<In, Rgb>,
    pub right_scanned: Signal<In, Rgb>,
    pub syncs: Signal<Out, Syncs>,
    pub rgb: Signal<Out, Rgb>,
    pub right_rgb: Signal<Out, Rgb>,
    pub sources: Signal<Out, SourceData>,
    pub pulses: Signal<Out, DrivePulses>,
    pub strobe: Signal<Out, Bit>,
    power_pins: Vec<PowerPins>,
    no_enables: Const<Enables>,
    enhancement: Enhancement,
    self_test: Vec<SelfTest>,
    panel_drive: Vec<PanelDrive>,
    pixel_straps: Signal<Local, DriveStraps>,
    no_straps: Const<DriveStraps>,
    no_sources: Const<SourceData>,
    no_pulses: Const<DrivePulses>,
}

/// The inputs of the optional stages. They may come from any clock, but for `dimming_pace`.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct OutputPins {
    pub straps: DriveStraps,
    pub bist_enable: Bit,
    pub bist_hold: Bits<4>,
    pub dimming_pace: Bit,
    pub standby: Bit,
    pub boost_mode: Bits<2>,
}

impl OutputLayer {
    /// The pixel clocks by which the picture is delayed.
    pub fn latency(config: &OutputConfig) -> usize {
        if config.effects {
            PictureLayer::latency(config)
        } else {
            0
        }
    }

    pub fn new(config: &OutputConfig) -> Self {
        let geometry = &config.geometry;
        let pins = &config.pins;
        Self {
            power_pins: several(
                pins.led_enable || pins.standby || pins.supply_enables,
                |_| PowerPins::default(),
            ),
            enhancement: Enhancement::new(config),
            self_test: Vec::from_iter(config.bist.map(|bist| SelfTest::new(geometry, bist.frames))),
            panel_drive: Vec::from_iter(config.drive.map(|drive| PanelDrive::new(config, drive))),
            ..Default::default()
        }
    }
}

impl Logic for OutputLayer {
    #[hdl_gen]
    fn update(&mut self) {
        self.shown_modes.next = self.modes.val();
        self.enables.next = self.no_enables.val();
        for only in 0..self.power_pins.len() {
            self.power_pins[only].clock.next = self.clock.val();
            self.power_pins[only].standby.next = self.pins.val().standby;
            self.power_pins[only].boost_mode.next = self.pins.val().boost_mode;
            self.power_pins[only].modes.next = self.modes.val();
            self.power_pins[only].settings.next = self.settings.val();
            self.shown_modes.next.awake = self.power_pins[only].running.val();
            self.enables.next = self.power_pins[only].enables.val();
        }

        clock!(self, clock, enhancement);
        self.enhancement.write.next = self.write.val();
        self.enhancement.settings.next = self.settings.val();
        self.enhancement.modes.next = self.shown_modes.val();
        self.enhancement.display_enable.next = self.scan_enabled.val();
        self.enhancement.pace.next = self.pins.val().dimming_pace;
        self.enhancement.pixel_clock.next = self.pixel_clock.val();
        self.enhancement.scanned_syncs.next = self.scanned_syncs.val();
        self.enhancement.scanned.next = self.scanned.val();
        self.enhancement.right_scanned.next = self.right_scanned.val();
        self.led.next = self.enhancement.led.val();
        self.busy.next = self.enhancement.busy.val();
        self.right_rgb.next = self.enhancement.right_rgb.val();

        for _missing in self.panel_drive.len()..1 {
            self.strapped_mode.next = self.address_mode.val();
            self.pixel_straps.next = self.no_straps.val();
            self.sources.next = self.no_sources.val();
            self.pulses.next = self.no_pulses.val();
            self.strobe.next = false;
        }
        for only in 0..self.panel_drive.len() {
            self.strapped_mode.next = self.panel_drive[only].strapped_mode.val();
            self.pixel_straps.next = self.panel_drive[only].pixel_straps.val();
            self.sources.next = self.panel_drive[only].sources.val();
            self.pulses.next = self.panel_drive[only].pins.val();
            self.strobe.next = self.panel_drive[only].strobe.val();
            self.busy.next = self.enhancement.busy.val() || self.panel_drive[only].busy.val();
        }

        for _missing in self.self_test.len()..1 {
            self.syncs.next = self.enhancement.syncs.val();
            self.rgb.next = self.enhancement.rgb.val();
            self.display_enable.next = self.scan_enabled.val();
        }
        for only in 0..self.self_test.len() {
            self.self_test[only].clock.next = self.clock.val();
            self.self_test[only].enable.next = self.pins.val().bist_enable;
            self.self_test[only].hold.next = self.pins.val().bist_hold;
            self.self_test[only].pixel_clock.next = self.pixel_clock.val();
            self.self_test[only].leftwards.next = self.pixel_straps.val().leftwards;
            self.self_test[only].upwards.next = self.pixel_straps.val().upwards;
            self.self_test[only].scan_syncs.next = self.enhancement.syncs.val();
            self.self_test[only].scan_rgb.next = self.enhancement.rgb.val();
            self.syncs.next = self.self_test[only].syncs.val();
            self.rgb.next = self.self_test[only].rgb.val();
            self.display_enable.next =
                self.scan_enabled.val() || self.self_test[only].enabled.val();
        }

        for only in 0..self.panel_drive.len() {
            self.panel_drive[only].clock.next = self.clock.val();
            self.panel_drive[only].write.next = self.write.val();
            self.panel_drive[only].straps.next = self.pins.val().straps;
            self.panel_drive[only].address_mode.next = self.address_mode.val();
            self.panel_drive[only].pixel_clock.next = self.pixel_clock.val();
            self.panel_drive[only].syncs.next = self.syncs.val();
            self.panel_drive[only].rgb.next = self.rgb.val();
        }
    }
}
