//! The LEDPWM pin: brightness, dimming, and content-adaptive control (CABC).

mod cabc;
mod histogram;
mod pwm;
mod ramp;

use cabc::Cabc;
use pwm::Pwm;
use ramp::{DimmingTimer, Ramp};

use crate::command::{CommandWrite, Modes, Settings};
use crate::output::config::OutputConfig;
use crate::prelude::*;
use crate::scan::Syncs;

/// The pin, and what someone who measures it needs to know.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct LedPwm {
    pub lit: Bit,
    pub period_starts: Bit,
    pub dimming: Bit,
    /// The brightness after dimming and CABC, whether or not the pin is on.
    pub duty: Bits<8>,
}

/// Drives the LEDPWM pin from the brightness registers and the picture.
///
/// Core clock, but for the picture.
#[derive(LogicBlock, Default)]
pub struct Backlight {
    pub clock: Signal<In, Clock>,
    pub write: Signal<In, CommandWrite>,
    pub settings: Signal<In, Settings>,
    pub modes: Signal<In, Modes>,
    pub display_enable: Signal<In, Bit>,
    /// Each change is a step of dimming, if that is paced from outside.
    pub pace: Signal<In, Bit>,
    pub led: Signal<Out, LedPwm>,
    /// The 256ths that CABC takes off now.
    pub saving: Signal<Out, Bits<8>>,
    pub busy: Signal<Out, Bit>,
    pub pixel_clock: Signal<In, Clock>,
    pub syncs: Signal<In, Syncs>,
    pub rgb: Signal<In, Rgb>,
    pub right_rgb: Signal<In, Rgb>,
    dimming_timer: DimmingTimer,
    manual: Ramp,
    cabc: Vec<Cabc>,
    pwm: Pwm,
    dimming: Signal<Local, Bit>,
    duty: Signal<Local, Bits<8>>,
}

impl Backlight {
    pub fn new(config: &OutputConfig, pin: &ddic_protocol::profile::Backlight) -> Self {
        Self {
            dimming_timer: DimmingTimer::new(config.rate, config.dimming_step_ns),
            cabc: several(config.cabc, |_| Cabc::new(&config.geometry, pin)),
            pwm: Pwm::new(config.profile, config.rate, pin),
            ..Default::default()
        }
    }
}

impl Logic for Backlight {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, dimming_timer, manual, pwm);
        self.manual.target.next = 0.into();
        if self.modes.val().awake && self.settings.val().brightness_control {
            self.manual.target.next = self.settings.val().brightness;
        }
        self.manual.gradual.next = self.modes.val().awake && self.settings.val().dimming;
        self.manual.step.next = self.dimming_timer.step.val();
        self.pwm.write.next = self.write.val();
        self.pwm.on.next = self.modes.val().awake && self.settings.val().backlight_on;
        self.duty.next = self.manual.value.val();
        self.dimming.next = self.manual.moving.val();
        self.saving.next = 0.into();
        self.busy.next = self.dimming_timer.busy.val();

        for only in 0..self.cabc.len() {
            self.cabc[only].clock.next = self.clock.val();
            self.cabc[only].settings.next = self.settings.val();
            self.cabc[only].modes.next = self.modes.val();
            self.cabc[only].display_enable.next = self.display_enable.val();
            self.cabc[only].step.next = self.dimming_timer.step.val();
            self.cabc[only].manual.next = self.manual.value.val();
            self.cabc[only].pixel_clock.next = self.pixel_clock.val();
            self.cabc[only].syncs.next = self.syncs.val();
            self.cabc[only].rgb.next = self.rgb.val();
            self.cabc[only].right_rgb.next = self.right_rgb.val();
            self.duty.next = self.cabc[only].brightness.val();
            self.dimming.next = self.manual.moving.val() || self.cabc[only].moving.val();
            self.saving.next = self.cabc[only].saving.val();
            self.busy.next = self.dimming_timer.busy.val() || self.cabc[only].busy.val();
        }

        self.dimming_timer.dimming.next = self.dimming.val();
        self.dimming_timer.pace.next = self.pace.val();
        self.pwm.brightness.next = self.duty.val();
        self.led.next.duty = self.duty.val();
        self.led.next.lit = self.pwm.lit.val();
        self.led.next.period_starts = self.pwm.period_starts.val();
        self.led.next.dimming = self.dimming.val();
    }
}
