//! Refuses hardware that could not work.

use ddic_cells::ConfigError;
use ddic_link::{HasLink, LinkConfig};
use ddic_protocol::profile::Pins;
use ddic_protocol::{Bus, Profile};

use super::Config;
use crate::output::drive;

/// What the scan's 13 bits count.
const MOST_LINES: u32 = 1 << 13;

impl HasLink for Config {
    fn checked_link(&self) -> Result<LinkConfig, ConfigError> {
        if !self.profile.has_dsi() {
            return Err(ConfigError(format!("{} has no DSI", self.profile.name)));
        }
        self.check().map(|()| self.link())
    }
}

impl Config {
    /// Says why this hardware cannot be built, if it cannot.
    pub fn check(&self) -> Result<(), ConfigError> {
        let Profile { name, link, .. } = &self.profile;
        self.profile.check_size(self.size).map_err(ConfigError)?;
        self.check_output()?;
        let buses = self.profile.buses();
        let cause = if !(1..=link.max_lanes).contains(&self.lanes) {
            format!(
                "{name} has at most {} data lane(s), not {}",
                link.max_lanes, self.lanes
            )
        } else if !(self.fewest_coordinate_bits()..=16).contains(&self.coordinate_bits) {
            format!(
                "a row or column of {} takes {} to 16 bits, not {}",
                self.size,
                self.fewest_coordinate_bits(),
                self.coordinate_bits
            )
        } else if (self.external_gram || self.video_via_gram) && self.profile.memory.is_none() {
            format!("{name} has no GRAM")
        } else if self.side_by_side && !self.two_ports() {
            format!("{name} has one port, so it has no halves to put side by side")
        } else if let Some(bus) = self.buses.iter().find(|bus| !buses.contains(bus)) {
            let names: Vec<_> = buses.iter().map(Bus::to_string).collect();
            format!("{name} has no {bus} port, only {}", names.join(", "))
        } else if !self.has_dsi() && self.buses.is_empty() {
            format!(
                "{name} has no DSI, so it needs another port, such as {}",
                self.profile.usual_bus()
            )
        } else if !self.has_dsi() && self.phy_hz.is_some() {
            format!("a PHY clock is for DSI, and this {name} has none")
        } else if !self.has_dsi() && self.debug.is_some() {
            format!("the debug port traces and injects DSI's packets, and this {name} has no DSI")
        } else if let Err(ConfigError(cause)) = self.link().check() {
            cause
        } else if let Some(fault) = self
            .debug
            .and_then(|port| port.fault(&self.profile, &self.link()))
        {
            fault
        } else {
            return Ok(());
        };
        Err(ConfigError(cause))
    }

    fn check_output(&self) -> Result<(), ConfigError> {
        let (name, core_hz) = (&self.profile.name, self.core_hz);
        let output = self.output();
        let fastest_pwm = output.backlight.and_then(|pin| pin.clock_hz.iter().max());
        let cause = if self.drive && self.side_by_side {
            "bare glass cannot be driven with the halves side by side".to_owned()
        } else if self.drive && output.drive.is_none() {
            format!("{name} has no `[drive]` table, so it drives no bare glass")
        } else if self.bist && self.side_by_side {
            "the self-test cannot put the halves side by side".to_owned()
        } else if self.bist && output.bist.is_none() {
            format!("{name} has no `[bist]` table, so it has no self-test; jd9165 has one")
        } else if self.extra_pins && output.pins == Pins::default() && !output.shifts_either_way {
            format!(
                "{name} has no extra pins in this build: its profile lists none in `[pins]`, or only those for bare glass"
            )
        } else if self.idle_extra_lines()
            + self.size.height
            + self.profile.panel.blanking.vertical.total()
            > MOST_LINES
        {
            format!(
                "at {}, a frame of {name} in idle mode has over {MOST_LINES} lines: raise `panel.idle_refresh_hz`",
                self.size
            )
        } else if self.backlight && output.backlight.is_none() {
            format!("{name} has no `[backlight]` in its profile")
        } else if let Some(hz) = fastest_pwm.filter(|&&hz| hz > core_hz) {
            format!("{name}'s backlight needs a core clock of {hz} Hz or more, not {core_hz}")
        } else if let Some(layouts) = output.drive {
            return drive::check(name, &output.geometry, layouts);
        } else {
            return Ok(());
        };
        Err(ConfigError(cause))
    }
}
