//! The backlight, and what the chip can do to the picture on its way to the glass.

use serde::Deserialize;

use super::Field;

/// The LEDPWM pin. Its frequency is `clock_hz / divider / (steps + extra_steps)`.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Backlight {
    /// The PWM's oscillator, for each value of `clock_select`. A larger value takes the last.
    pub clock_hz: Vec<u32>,
    /// Chooses among `clock_hz`.
    pub clock_select: Option<Field>,
    /// Divides the oscillator. A value of 0 divides by 1.
    pub divider: Option<Field>,
    /// Whether the oscillator is divided by one more than `divider` holds.
    #[serde(default)]
    pub divider_adds_one: bool,
    /// 255, where brightness `n` is lit for `n` steps, or 256, where it is for `n + 1` unless 0.
    #[serde(default = "Backlight::usual_steps")]
    pub steps: u16,
    /// Lengthens the period by this many steps, and keeps the duty.
    pub extra_steps: Option<Field>,
    /// The vendor register that reads as the duty, after dimming and CABC.
    pub duty_register: Option<Field>,
    /// How long dimming takes from one brightness to another, in milliseconds.
    #[serde(default = "Backlight::usual_dimming_ms")]
    pub dimming_ms: u16,
    /// Whether CABC too changes at once while the DD bit of 53h is clear.
    #[serde(default)]
    pub cabc_follows_dd: bool,
    /// Whether partial and idle mode turn CABC off.
    #[serde(default)]
    pub cabc_needs_normal_mode: bool,
}

impl Backlight {
    fn usual_steps() -> u16 {
        255
    }

    fn usual_dimming_ms() -> u16 {
        500
    }
}

/// Gamma and enhancement.
#[derive(Debug, Clone, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Picture {
    /// The exponent that each bit of 26h selects, from bit 0. The glass itself has 2.2.
    pub gamma_curves: Vec<f64>,
    /// Colour and sunlight enhancement.
    pub enhancement: Option<Enhancement>,
    /// A table of corrections for each of red, green and blue.
    pub digital_gamma: Option<DigitalGamma>,
}

/// Colour and sunlight enhancement. Each strength is from 0, for off, to 3.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Enhancement {
    /// Up to four bits, whose value is an index into the lists. Past a list's end it means off.
    pub field: Field,
    /// How far colours are saturated.
    #[serde(default)]
    pub colour: Vec<u8>,
    /// How far dark and middle tones are lifted.
    #[serde(default)]
    pub sunlight: Vec<u8>,
}

/// Three vendor registers, each of 16 signed bytes that are added at levels 16, 32 and so on.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct DigitalGamma {
    /// The tables act while any of these bits is set. They are in the same page.
    pub enable: Field,
    /// The registers for red, green and blue.
    pub tables: [u8; 3],
}
