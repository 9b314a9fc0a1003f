//! The pins that few boards use, which a build has only on request.

use serde::Deserialize;

use super::Profile;
use super::fault::Faults;
use crate::dcs;

/// The less common pins that a chip has.
#[derive(Debug, Clone, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Pins {
    /// An output that enables the backlight's driver, as LEDON.
    pub led_enable: bool,
    /// An input that stops the display while it is low, as STBYB.
    pub standby: bool,
    /// Outputs that enable external supplies while the chip is awake, as EXTSDB, and their straps.
    pub supply_enables: bool,
    /// A strap for bare glass that is white with no voltage, as NBW.
    pub normally_white: bool,
    /// A pulse in each row of multiplexed glass, as FTE1.
    pub strobe: Option<Strobe>,
}

/// A pulse in each row, by which a touch controller keeps clear of the glass's noise.
#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Strobe {
    /// The command that moves it from the multiplexer's last phase: later, or with bit 7 earlier.
    pub opcode: u8,
    /// How far each count of that command's low seven bits moves it, in nanoseconds.
    pub step_ns: u16,
}

impl Pins {
    pub(super) fn check(&self, profile: &Profile, faults: &mut Faults) {
        let has_parameter = |opcode| {
            profile
                .command(opcode)
                .is_some_and(|it| !it.mask.is_empty())
        };
        faults.require(
            !self.led_enable || has_parameter(dcs::SET_DISPLAY_CONTROL),
            "pins.led_enable",
            "needs 53 in `[commands]`, with a parameter",
        );
        for (key, is_listed) in [
            ("pins.normally_white", self.normally_white),
            ("pins.strobe", self.strobe.is_some()),
        ] {
            faults.require(
                !is_listed || profile.drive.is_some(),
                key,
                "needs a `[drive]` table",
            );
        }
        faults.require(
            self.strobe
                .is_none_or(|strobe| has_parameter(strobe.opcode)),
            "pins.strobe.opcode",
            "must be in `[commands]`, with a parameter",
        );
    }
}
