//! The backlight, CABC and the picture's effects.

use super::Faults;
use super::registers::check_field;
use crate::dcs;
use crate::profile::{Backlight, DigitalGamma, Profile};

pub(super) fn check(profile: &Profile, faults: &mut Faults) {
    if let Some(backlight) = &profile.backlight {
        check_backlight(profile, backlight, faults);
    }
    let picture = &profile.picture;
    let (curves, key) = (&picture.gamma_curves, "picture.gamma_curves");
    faults.require(
        curves.len() <= 4 && curves.iter().all(|gamma| (0.5..=4.0).contains(gamma)),
        key,
        "must be up to four exponents, each from 0.5 to 4",
    );
    faults.require(
        curves.is_empty() || profile.command(dcs::SET_GAMMA).is_some(),
        key,
        "needs 26 in `[commands]`",
    );
    if let Some(enhancement) = &picture.enhancement {
        check_field(
            profile,
            "picture.enhancement.field",
            enhancement.field,
            4,
            faults,
        );
        for (name, list) in [
            ("colour", &enhancement.colour),
            ("sunlight", &enhancement.sunlight),
        ] {
            faults.require(
                list.len() <= 16 && list.iter().all(|&strength| strength <= 3),
                &format!("picture.enhancement.{name}"),
                "must be up to 16 strengths, each from 0 to 3",
            );
        }
    }
    if let Some(DigitalGamma { enable, tables }) = &picture.digital_gamma {
        check_field(profile, "picture.digital_gamma.enable", *enable, 8, faults);
        let is_vendors = |&opcode: &u8| profile.is_vendor_register(enable.page, opcode);
        faults.require(
            tables.iter().all(is_vendors),
            "picture.digital_gamma.tables",
            "must be vendor registers",
        );
    }
}

fn check_backlight(profile: &Profile, backlight: &Backlight, faults: &mut Faults) {
    for opcode in [dcs::SET_BRIGHTNESS, dcs::SET_DISPLAY_CONTROL] {
        faults.require(
            profile
                .command(opcode)
                .is_some_and(|it| !it.mask.is_empty()),
            "backlight",
            format!("needs {opcode:02x} in `[commands]`, with a parameter"),
        );
    }
    let choices = if backlight.clock_select.is_some() {
        4
    } else {
        1
    };
    faults.require(
        (1..=choices).contains(&backlight.clock_hz.len()),
        "backlight.clock_hz",
        "must list one frequency, or up to four with `clock_select`",
    );
    for &hz in &backlight.clock_hz {
        faults.within(hz, 100_000, 50_000_000, "backlight.clock_hz");
    }
    faults.within(backlight.steps, 255, 256, "backlight.steps");
    faults.within(backlight.dimming_ms, 1, 5_000, "backlight.dimming_ms");
    if let Some(field) = backlight.duty_register {
        faults.require(
            profile.is_vendor_register(field.page, field.opcode)
                && (field.parameter, field.mask) == (0, 0xff),
            "backlight.duty_register",
            "must be the whole first parameter of a vendor register",
        );
    }
    for (name, field, bits) in [
        ("clock_select", backlight.clock_select, 2),
        ("divider", backlight.divider, 8),
        ("extra_steps", backlight.extra_steps, 8),
    ] {
        if let Some(field) = field {
            check_field(profile, &format!("backlight.{name}"), field, bits, faults);
        }
    }
}
