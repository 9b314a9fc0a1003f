//! Whether a configuration has each group of optional ports.

use ddic_protocol::Bus;

use crate::config::Config;

pub fn has_debug(config: &Config) -> bool {
    config.debug.is_some()
}

pub fn has_right_half(config: &Config) -> bool {
    config.side_by_side
}

pub fn has_drive(config: &Config) -> bool {
    config.drive
}

pub fn has_bist(config: &Config) -> bool {
    config.bist
}

pub fn has_backlight(config: &Config) -> bool {
    config.backlight
}

pub fn has_dimming_pace(config: &Config) -> bool {
    config.backlight && config.external_dimming_pace
}

pub fn has_led_enable(config: &Config) -> bool {
    config.built_pins().led_enable
}

pub fn has_standby_pin(config: &Config) -> bool {
    config.built_pins().standby
}

pub fn has_supply_enables(config: &Config) -> bool {
    config.built_pins().supply_enables
}

pub fn has_normally_white(config: &Config) -> bool {
    config.built_pins().normally_white
}

pub fn has_strobe(config: &Config) -> bool {
    config.built_pins().strobe.is_some()
}

pub fn has_bus(config: &Config) -> bool {
    config.built_ports().any()
}

pub fn has_spi(config: &Config) -> bool {
    config.built_ports().has_spi()
}

pub fn has_qspi(config: &Config) -> bool {
    config.built_ports().has(Bus::Qspi)
}

pub fn has_i80(config: &Config) -> bool {
    config.built_ports().has_8080()
}

pub fn has_i2c(config: &Config) -> bool {
    config.built_ports().has(Bus::I2c)
}

pub fn has_dpi(config: &Config) -> bool {
    config.built_ports().has_rgb()
}
