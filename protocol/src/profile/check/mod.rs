//! Refuses a profile that cannot be built.

mod buses;
mod commands;
mod light;
mod limits;
mod link;
mod panel;
mod registers;

use super::Profile;
use super::fault::Faults;

pub(super) fn check(profile: &Profile, faults: &mut Faults) {
    let name = &profile.name;
    let plain = |c: char| c.is_ascii_alphanumeric() || c == '-' || c == '_';
    faults.require(
        !name.is_empty() && name.chars().all(plain),
        "name",
        "must be letters, digits, `-` and `_`",
    );
    panel::check(profile, faults);
    link::check(profile, faults);
    faults.within(profile.reset.pulse_us, 1, 10_000, "reset.pulse_us");
    faults.within(
        profile.tearing.first_active_line.unwrap_or(0),
        0,
        4095,
        "tearing.first_active_line",
    );
    if let Some(touch) = &profile.touch {
        // I2C reserves the rest.
        faults.within(touch.i2c_address, 0x08, 0x77, "touch.i2c_address");
    }
    buses::check(profile, faults);
    limits::check(profile, faults);
    profile.drive.iter().for_each(|it| it.check(faults));
    profile.bist.iter().for_each(|it| it.check(faults));
    profile.pins.check(profile, faults);
    // No register can be placed without a sound page select.
    if registers::check_paging(profile, faults) {
        registers::check(profile, faults);
        light::check(profile, faults);
        profile.grey.iter().for_each(|it| it.check(profile, faults));
    }
    commands::check(profile, faults);
}
