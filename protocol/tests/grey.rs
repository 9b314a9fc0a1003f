//! The grey levels' voltages, against the datasheets' own formulas.

use ddic_protocol::Profile;
use ddic_protocol::profile::Grey;

fn grey(name: &str) -> Grey {
    Profile::built_in(name).unwrap().grey.unwrap()
}

#[track_caller]
fn close(found: f64, expected: f64) {
    assert!(
        (found - expected).abs() < 1e-12,
        "{found} is not {expected}"
    );
}

/// Section 8.4.3 gives `(top - 64 + code) / 180` of the span, with a top for each of 16 taps.
#[test]
fn the_jd9852_s_taps_are_those_of_its_tables() {
    let levels = [0, 1, 2, 4, 6, 13, 20, 27, 36, 43, 50, 57, 59, 61, 62, 63];
    let tops = [
        64, 76, 80, 86, 90, 96, 104, 112, 122, 132, 140, 162, 172, 180, 180, 180,
    ];
    for (code, below_top) in [(0b000000, 64), (0b100001, 31), (0b111111, 1)] {
        let voltages = grey("jd9852").voltages(|_| Some(code)).unwrap();
        assert_eq!(voltages.len(), 64);
        for (level, top) in levels.into_iter().zip(tops) {
            close(voltages[level], f64::from(top - below_top) / 180.0);
        }
    }
}

/// Section 5.4.2, with a different code for each tap.
#[test]
fn the_jd9165_s_middle_taps_lie_between_levels_14_and_240() {
    let v = grey("jd9165")
        .voltages(|tap| Some(u16::from(tap.level) % 61))
        .unwrap();
    let code = |level: usize| (level % 61) as f64;
    assert_eq!(v.len(), 256);
    for (level, offset) in [
        (0, 0),
        (4, 1),
        (8, 4),
        (14, 6),
        (240, 128),
        (246, 134),
        (251, 136),
        (255, 137),
    ] {
        close(v[level], (code(level) + f64::from(offset)) / 200.0);
    }
    for (level, offset) in [
        (22, 4),
        (47, 60),
        (143, 150),
        (175, 180),
        (207, 420),
        (232, 520),
    ] {
        close(
            v[level],
            v[14] + (code(level) + f64::from(offset)) / 600.0 * (v[240] - v[14]),
        );
    }
    close(v[95], (v[47] + v[143]) / 2.0);
}

/// Rows of section 5.8.3: a level, the tap below it, and the weight of the tap above.
#[test]
fn the_st7102_s_levels_weigh_their_taps_as_its_table_does() {
    let grey = grey("st7102");
    let code = |number: usize| (number * number + 3) as u16;
    let number = |level| grey.taps.iter().position(|it| it.level == level);
    let v = grey.voltages(|tap| number(tap.level).map(code)).unwrap();
    assert_eq!((v.len(), grey.taps.len()), (256, 29));
    for (level, tap, weight) in [
        (0, 0, 0.0),
        (2, 2, 0.0),
        (3, 2, 1.0 / 2.0),
        (5, 3, 1.0 / 4.0),
        (11, 4, 3.0 / 4.0),
        (17, 6, 1.0 / 8.0),
        (27, 7, 3.0 / 8.0),
        (47, 8, 15.0 / 16.0),
        (65, 10, 1.0 / 16.0),
        (91, 11, 11.0 / 16.0),
        (127, 13, 15.0 / 16.0),
        (164, 16, 4.0 / 16.0),
        (191, 17, 15.0 / 16.0),
        (229, 20, 5.0 / 8.0),
        (241, 22, 1.0 / 4.0),
        (249, 24, 1.0 / 2.0),
        (253, 26, 1.0 / 2.0),
        (255, 28, 0.0),
    ] {
        let [below, above] = [tap, tap + 1].map(|it| f64::from(code(it)) / 1023.0);
        close(v[level], (1.0 - weight) * below + weight * above);
    }
}

#[test]
fn a_tap_with_no_code_is_passed_over_unless_the_curve_hangs_on_it() {
    let grey = grey("jd9165");
    let without = |level| grey.voltages(|tap| (tap.level != level).then_some(10));
    let v = without(4).unwrap();
    close(v[4], (v[0] + v[8]) / 2.0);
    assert_eq!([0, 14, 240, 255].map(without), [None, None, None, None]);
}

#[test]
fn a_code_is_gathered_from_its_parameters() {
    let grey = grey("st7102");
    let tap = grey.taps.iter().find(|tap| tap.level == 64).unwrap();
    let mut parameters = [0; 14];
    (parameters[10], parameters[13]) = (0x21, 0x8a);
    let code = |parameters| grey.code(tap, grey.positive.unwrap(), parameters);
    assert_eq!(
        [code(&parameters), code(&parameters[..13])],
        [Some(0x28a), None]
    );
}
