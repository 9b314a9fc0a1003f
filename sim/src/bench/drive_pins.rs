//! The inputs of the self-test, of the outputs for bare glass, and among the extra pins.

use ddic_protocol::profile::BistPattern;

use super::Bench;

impl Bench {
    /// Turns the self-test on or off, if it is built. With no pattern held, they take turns.
    pub fn set_bist(&mut self, enabled: bool, held: Option<BistPattern>) {
        self.chip.inputs.bist_enable = (enabled && self.config.bist).into();
        self.chip.inputs.bist_hold = held.map_or(0, |pattern| pattern as u32 + 1);
        self.pins_changed();
    }

    /// Sets the straps that choose among the profile's layouts and inversions.
    pub fn set_glass(&mut self, layout: u8, inversion: u8) {
        self.chip.inputs.glass_layout = (layout & 7).into();
        self.chip.inputs.glass_inversion = (inversion & 7).into();
        self.pins_changed();
    }

    /// Sets the levels of `stbyb`, `glass_nbw` and `boostm`, which come with the extra pins.
    #[doc(hidden)]
    pub fn set_extra_pins(&mut self, stbyb: bool, nbw: bool, boostm: u8) {
        self.chip.inputs.stbyb = stbyb.into();
        self.chip.inputs.glass_nbw = nbw.into();
        self.chip.inputs.boostm = (boostm & 3).into();
        self.pins_changed();
    }

    /// Sets the straps for the directions of scan, which come with the outputs for bare glass.
    pub fn set_scan_straps(&mut self, shlr: bool, updn: bool) {
        self.chip.inputs.glass_shlr = shlr.into();
        self.chip.inputs.glass_updn = updn.into();
        self.pins_changed();
    }
}
