//! LEDPWM and dimming, against the datasheets' formulas.

use ddic_hdl::{Config, Ddic};
use ddic_protocol::Profile;
use ddic_sim::{MS, Picoseconds, Pwm, US};
use ddic_testbench::{Chip, Rig};

/// Sends commands, and measures the pin at once.
pub fn pwm_after(rig: &mut Rig, commands: &str) -> Pwm {
    rig.write(commands);
    rig.idle(2 * US);
    rig.bench().measure_pwm().unwrap()
}

fn duty_at(rig: &mut Rig, time: Picoseconds) -> f64 {
    rig.bench().run_until(time);
    rig.bench().measure_pwm().unwrap().duty
}

#[track_caller]
pub fn assert_near(measured: f64, expected: f64, tolerance: f64) {
    assert!(
        (measured - expected).abs() <= tolerance,
        "{measured} is not within {tolerance} of {expected}"
    );
}

/// A step of duty is 0.004, and the datasheets' frequencies have three or four figures.
#[track_caller]
fn assert_pwm(pwm: Pwm, duty: f64, hz: f64) {
    assert_near(pwm.duty, duty, 0.001);
    assert_near(pwm.frequency_hz.unwrap(), hz, hz / 1000.0);
}

#[test]
fn brightness_is_the_duty_from_steady_low_to_steady_high() {
    for chip in [Chip::Generic, Chip::Jd9852, Chip::St7102] {
        let mut rig = Rig::new(chip).lit();
        for level in [1_u8, 0x33, 0x80, 0xfe] {
            let pwm = pwm_after(&mut rig, &format!("53 24; 51 {level:02x}"));
            assert_pwm(pwm, f64::from(level) / 255.0, 20e3);
        }
        for (command, duty) in [("51 ff", 1.0), ("51 00", 0.0)] {
            let pwm = pwm_after(&mut rig, command);
            assert_eq!((pwm.duty, pwm.frequency_hz), (duty, None));
        }
    }
}

#[test]
fn the_nt35590_follows_its_table_of_duties_and_its_formula() {
    let mut rig = Rig::new(Chip::Nt35590).lit();
    // The worked example: 2.183 µs lit and 137.5 µs dark, at 7.158 kHz.
    let example = pwm_after(&mut rig, "53 24; 51 03");
    assert_pwm(example, 2.183 / (2.183 + 137.5), 7158.0);
    for (level, percent) in [
        ("00", 0.0),
        ("01", 0.78125),
        ("02", 1.171875),
        ("fd", 99.21875),
        ("fe", 99.609375),
        ("ff", 100.0),
    ] {
        let pwm = pwm_after(&mut rig, &format!("51 {level}"));
        assert_near(100.0 * pwm.duty, percent, 0.02);
    }
    for (pwmf, fosc) in [(0, 42_969.0), (1, 85_938.0), (2, 171_875.0)] {
        for (pwmdiv, divisor) in [(0, 1.0), (1, 1.0), (7, 7.0)] {
            let commands = format!("51 7f; ff 04; 09 {pwmf}; 0a {pwmdiv}; ff 00");
            assert_pwm(pwm_after(&mut rig, &commands), 0.5, fosc / divisor);
        }
    }
}

#[test]
fn the_tftmd089030_follows_its_formula_once_unlocked() {
    let mut rig = Rig::new(Chip::Tftmd089030).lit();
    let setting = |div: u8, cycle: u8| format!("ce {}{div:02x} {cycle:02x}", "55 ".repeat(17));
    assert_pwm(pwm_after(&mut rig, "53 24; 51 33"), 0.2, 21_961.0);
    assert_pwm(pwm_after(&mut rig, &setting(0, 0)), 0.2, 21_961.0);
    rig.write("b0 00");
    for (div, cycle) in [(0, 0), (4, 1), (2, 100), (9, 255)] {
        let pwm = pwm_after(&mut rig, &setting(div, cycle));
        let steps = f64::from(cycle) + 255.0;
        let hz = 28e6 / (f64::from(div) + 1.0) / steps;
        assert_near(pwm.frequency_hz.unwrap(), hz, hz / 2000.0);
        assert_near(pwm.duty, 0.2, 1.0 / steps);
    }
    assert_eq!(pwm_after(&mut rig, "51 ff").duty, 1.0);
    let after_reset = pwm_after(&mut rig, "01; 11; 53 24; 51 33");
    assert_pwm(after_reset, 0.2, 21_961.0);
}

#[test]
fn the_pin_is_low_unless_awake_with_both_bctrl_and_bl() {
    let mut rig = Rig::new(Chip::St7102);
    for (commands, duty) in [
        ("51 ff; 53 24", 0.0),
        ("11", 1.0),
        ("53 20", 0.0),
        ("53 04", 0.0),
        ("53 24; 53 2c", 1.0),
        // BL and sleep act at once, even with dimming on.
        ("53 28", 0.0),
        ("53 2c", 1.0),
        ("10", 0.0),
        ("53 24; 11", 1.0),
        ("01; 11", 0.0),
    ] {
        assert_eq!(pwm_after(&mut rig, commands).duty, duty, "{commands}");
    }
}

/// Follows one ramp, which must take `ms` and never be more than two levels off its line.
#[track_caller]
pub fn assert_ramp(rig: &mut Rig, commands: &str, [from, to]: [f64; 2], ms: u64) {
    rig.write(commands);
    let began = rig.bench().now();
    for tenths in 1..10 {
        let duty = duty_at(rig, began + ms * MS * tenths / 10);
        // A measurement's middle is about 75 µs after it starts.
        let share = tenths as f64 / 10.0 + 0.075 / ms as f64;
        assert_near(255.0 * duty, from + (to - from) * share, 2.0);
    }
    assert_eq!(rig.bench().outputs().ledpwm_dimming, 1);
    assert_near(255.0 * duty_at(rig, began + ms * MS * 101 / 100), to, 0.1);
    assert_eq!(rig.bench().outputs().ledpwm_dimming, 0);
}

#[test]
fn dimming_is_a_straight_line_of_half_a_second_however_far_it_goes() {
    let mut rig = Rig::new(Chip::St7102).lit();
    rig.write("53 2c");
    assert_ramp(&mut rig, "51 ff", [0.0, 255.0], 500);
    assert_ramp(&mut rig, "51 40", [255.0, 64.0], 500);
    assert_ramp(&mut rig, "51 50", [64.0, 80.0], 500);
    // BCTRL is dimmed too.
    assert_ramp(&mut rig, "53 0c", [80.0, 0.0], 500);
    assert_ramp(&mut rig, "53 2c", [0.0, 80.0], 500);
}

#[test]
fn a_new_brightness_in_mid_ramp_starts_from_where_the_pin_is() {
    let mut rig = Rig::new(Chip::Generic).lit();
    rig.write("53 2c; 51 c8");
    rig.idle(250 * MS);
    assert_ramp(&mut rig, "51 14", [100.0, 20.0], 500);
}

#[test]
fn settling_tells_where_a_ramp_was_and_how_long_it_had_left() {
    let mut rig = Rig::new(Chip::Generic).lit();
    rig.write("53 2c; 51 ff");
    rig.idle(100 * MS);
    let backlight = rig.bench().settle_backlight().unwrap();
    let (first, left) = backlight.dimmed_from.unwrap();
    assert_near(first.duty, 0.2, 0.01);
    assert_near(left.as_secs_f64(), 0.4, 0.002);
    assert_eq!(backlight.settled.duty, 1.0);
    assert_eq!(rig.bench().settle_backlight().unwrap().dimmed_from, None);
}

#[test]
fn a_backlight_that_cannot_be_built_is_refused() {
    let refusal = |name, core_hz| {
        let mut config = Config::new(&Profile::built_in(name).unwrap());
        (config.backlight, config.core_hz) = (true, core_hz);
        config.phy_hz = Some(100_000_000);
        Ddic::verilog(&config).unwrap_err().to_string()
    };
    assert!(refusal("jd9165", 50_000_000).contains("no `[backlight]`"));
    assert!(refusal("nt35590", 25_000_000).contains("44000000 Hz or more"));
    assert_eq!(Rig::new(Chip::Jd9165).bench().settle_backlight(), None);
}
