use ddic_protocol::{DataType, Profile};

use super::decoder::{CommandWrite, Effect};
use super::dispatch::PacketStart;
use super::modes::Modes;
use super::packet_filter::Class;
use crate::prelude::*;

/// Keeps the [`Modes`].
///
/// Core clock. Latency: one clock.
#[derive(LogicBlock, Default)]
pub struct ModeSwitches {
    pub clock: Signal<In, Clock>,
    pub write: Signal<In, CommandWrite>,
    pub packet_start: Signal<In, PacketStart>,
    pub modes: Signal<Out, Modes>,
    kept: DFF<Modes>,
    diagnoses_when_awake: Const<Bit>,
    cleared: Const<Modes>,
    colour_mode_off: Const<Bits<2>>,
    colour_mode_on: Const<Bits<2>>,
    shut_down: Const<Bits<2>>,
}

impl ModeSwitches {
    pub fn new(profile: &Profile) -> Self {
        Self {
            diagnoses_when_awake: Const::new(profile.panel.diagnoses_when_awake),
            cleared: Const::new(Modes {
                awake: profile.panel.awake_after_reset,
                display_on: profile.panel.on_after_reset,
                ..Modes::default()
            }),
            colour_mode_off: constant(DataType::COLOUR_MODE_OFF.0 >> 4),
            colour_mode_on: constant(DataType::COLOUR_MODE_ON.0 >> 4),
            shut_down: constant(DataType::SHUT_DOWN.0 >> 4),
            ..Default::default()
        }
    }
}

impl Logic for ModeSwitches {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, kept);
        self.modes.next = self.kept.q.val();
        if (self.write.val().effect == Effect::PartialMode)
            || (self.write.val().effect == Effect::NormalMode)
        {
            self.kept.d.next.scrolling = false;
            self.kept.d.next.all_off = false;
            self.kept.d.next.all_on = false;
        }
        match self.write.val().effect {
            Effect::SleepIn => self.kept.d.next.awake = false,
            Effect::SleepOut => {
                self.kept.d.next.awake = true;
                self.kept.d.next.normal_set = true;
                if !self.kept.q.val().awake || self.diagnoses_when_awake.val() {
                    self.kept.d.next.diagnosis = !self.kept.q.val().diagnosis;
                }
            }
            Effect::PartialMode => self.kept.d.next.partial = true,
            Effect::NormalMode => {
                self.kept.d.next.partial = false;
                self.kept.d.next.normal_set = true;
            }
            Effect::InversionOff => self.kept.d.next.inverted = false,
            Effect::InversionOn => self.kept.d.next.inverted = true,
            Effect::AllPixelsOff => {
                self.kept.d.next.all_off = true;
                self.kept.d.next.all_on = false;
            }
            Effect::AllPixelsOn => {
                self.kept.d.next.all_off = false;
                self.kept.d.next.all_on = true;
            }
            Effect::DisplayOff => self.kept.d.next.display_on = false,
            Effect::DisplayOn => self.kept.d.next.display_on = true,
            Effect::TearOff => self.kept.d.next.tearing = false,
            Effect::TearOn => self.kept.d.next.tearing = true,
            Effect::Scroll => self.kept.d.next.scrolling = !self.kept.q.val().partial,
            Effect::IdleOff => self.kept.d.next.idle = false,
            Effect::IdleOn => self.kept.d.next.idle = true,
            _ => self.kept.d.next.awake = self.kept.q.val().awake,
        }

        if self.packet_start.val().class == Class::Switch {
            if self.packet_start.val().variant == self.colour_mode_off.val() {
                self.kept.d.next.eight_colours = false;
            } else if self.packet_start.val().variant == self.colour_mode_on.val() {
                self.kept.d.next.eight_colours = true;
            } else {
                self.kept.d.next.shut_down =
                    self.packet_start.val().variant == self.shut_down.val();
            }
        }
        if self.write.val().any_reset {
            self.kept.d.next = self.cleared.val();
        }
    }
}
