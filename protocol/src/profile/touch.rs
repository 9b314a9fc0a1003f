use serde::Deserialize;

/// A touch controller's host port, with SPI, I2C and an interrupt.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Touch {
    /// The 7-bit address.
    pub i2c_address: u8,
    /// Whether the interrupt is asserted high, and not low.
    #[serde(default)]
    pub interrupt_active_high: bool,
}
