//! The outputs for bare glass, judged by what a model of that glass is given.

mod extra_pins;
mod module;

use ddic_hdl::{Config, Ddic};
use ddic_protocol::profile::BistPattern;
use ddic_protocol::{PixelFormat, Profile};
use ddic_testbench::bare_glass::{Charge, Scan};
use ddic_testbench::{Chip, Rig, noise};
use image::RgbImage;
use image::imageops::{flip_horizontal, flip_vertical};
use module::{DUAL, GLASSES, MULTIPLEXED, Module, SINGLE};

use crate::bist;

fn flipped(picture: &RgbImage, leftwards: bool, upwards: bool) -> RgbImage {
    let across = if leftwards {
        flip_horizontal(picture)
    } else {
        picture.clone()
    };
    if upwards {
        flip_vertical(&across)
    } else {
        across
    }
}

const DIRECTIONS: [(bool, bool); 4] = [(false, false), (true, false), (false, true), (true, true)];

/// The same hardware with a pixel clock near the core's, which spares the slow simulators.
pub fn hurried() -> Config {
    let mut config = Chip::BareGlass.config();
    config.profile.panel.refresh_hz = u16::MAX;
    config.profile.panel.idle_refresh_hz = Some(u16::MAX / 2);
    config
}

/// A row of the self-test on one layout, for the slow simulators that check the Verilog.
pub fn exercise(rig: &mut Rig, layout: u8) {
    let bench = rig.bench();
    bench.set_glass(layout, 3);
    bench.set_scan_straps(true, true);
    bench.set_bist(true, Some(BistPattern::HorizontalGreys));
    let samples = bench.sample_scan(130);
    assert!(
        samples
            .iter()
            .any(|it| it.glass_data != 0 && it.glass_ckv != 0)
    );
    bench.set_bist(false, None);
    bench.sample_scan(4);
}

#[test]
fn every_glass_is_given_the_video_in_each_direction_of_scan() {
    for (layout, traces) in GLASSES.iter().enumerate() {
        let mut module = Module::new(layout, 0);
        module.rig.write("11; 29");
        for (seed, (shlr, updn)) in (0..).zip(DIRECTIONS) {
            module.rig.bench().set_scan_straps(shlr, updn);
            module.rig.write("29");
            let picture = noise(module.rig.size(), seed);
            let scan = module.stream(&picture);
            assert!(
                scan.picture() == flipped(&picture, shlr, updn),
                "{layout} {shlr} {updn}"
            );
            let mut gates: Vec<_> = (0..18 * traces.gates).collect();
            if updn {
                gates.reverse();
            }
            assert_eq!(scan.gates, gates);
        }
        assert_eq!(module.glass.borrow().least_guard, 2, "{layout}");
    }
}

#[test]
fn every_glass_is_given_gram_at_the_scan_s_own_pace() {
    for layout in 0..GLASSES.len() {
        let mut module = Module::new(layout, 0);
        module.rig.write("11; 29");
        let picture = noise(module.rig.size(), 7);
        module.rig.draw(&picture, PixelFormat::Rgb888);
        for (shlr, updn) in DIRECTIONS {
            module.rig.bench().set_scan_straps(shlr, updn);
            module.rig.frame();
            let shown = module.scans().pop().unwrap().picture();
            assert!(
                shown == flipped(&picture, shlr, updn),
                "{layout} {shlr} {updn}"
            );
        }
        assert_eq!(module.glass.borrow().least_guard, 2, "{layout}");
    }
}

#[test]
fn madctl_turns_the_scan_and_a_strap_turns_it_back() {
    let mut module = Module::new(DUAL, 0);
    let picture = noise(module.rig.size(), 1);
    for (madctl, strapped, leftwards, upwards) in [
        ("02", false, true, false),
        ("01", false, false, true),
        ("03", true, false, false),
    ] {
        module.rig.bench().set_scan_straps(strapped, strapped);
        module.rig.write(&format!("11; 29; 36 {madctl}"));
        let scan = module.stream(&picture);
        assert!(
            scan.picture() == flipped(&picture, leftwards, upwards),
            "{madctl}"
        );
        assert_eq!(scan.gates[0], if upwards { 35 } else { 0 });
    }
}

/// The NT35590's table under 36h: with ML the gates scan from bottom to top, and the display is normal.
#[test]
fn ml_and_mh_turn_the_order_of_refresh_and_leave_the_picture() {
    for (layout, traces) in GLASSES.iter().enumerate() {
        let mut module = Module::new(layout, 0);
        module.rig.write("11; 29");
        let picture = noise(module.rig.size(), 2);
        module.rig.draw(&picture, PixelFormat::Rgb888);
        for (madctl, mh, ml) in [
            ("04", true, false),
            ("10", false, true),
            ("14", true, true),
            ("00", false, false),
        ] {
            module.rig.write(&format!("36 {madctl}"));
            assert!(module.rig.frame() == picture, "{layout} {madctl}");
            let scan = module.scans().pop().unwrap();
            assert!(scan.picture() == picture, "{layout} {madctl}");
            let bottom = 18 * traces.gates - 1;
            assert_eq!(
                scan.gates[0],
                if ml { bottom } else { 0 },
                "{layout} {madctl}"
            );
            let is_zig_zag = layout >= 4;
            let shifts_left = module.rig.bench().outputs().glass_shift_left != 0;
            assert_eq!(shifts_left, mh && !is_zig_zag, "{layout} {madctl}");
        }
    }
}

#[test]
fn frames_with_no_blank_line_between_them_lose_no_row() {
    for layout in [SINGLE, MULTIPLEXED, DUAL] {
        let mut module = Module::new(layout, 0);
        module.rig.write("11; 29");
        let pictures = [1, 2].map(|seed| noise(module.rig.size(), seed));
        assert!(module.rush(&pictures).ends_with(&pictures), "{layout}");
    }
}

/// Each row's polarities, with that of the top left sub-pixel as `+`.
fn signs(scan: &Scan) -> Vec<String> {
    let first = scan.charges[0][0].positive;
    let sign = |it: &Charge| if it.positive == first { '+' } else { '-' };
    scan.charges
        .iter()
        .map(|row| row.iter().map(sign).collect())
        .collect()
}

#[test]
fn each_inversion_has_its_pattern_and_every_sub_pixel_balances_over_two_frames() {
    // A tile for each of column, 1-dot, 2-dot, 1+2-dot and 4-dot, with a space between its rows.
    let one_gate = [
        "+-",
        "+- -+",
        "+- +- -+ -+",
        "+- -+ -+ +-",
        "+- +- +- +- -+ -+ -+ -+",
    ];
    let dual_gate = [
        "++--",
        "+--+",
        "++-- --++",
        "+--+ -++-",
        "++-- ++-- --++ --++",
    ];
    for layout in 0..GLASSES.len() {
        for (inversion, upwards) in (0..5).flat_map(|it| [(it, false), (it, true)]) {
            let mut module = Module::new(layout, inversion as u8);
            module.rig.bench().set_scan_straps(false, upwards);
            module.rig.write("11; 29");
            let picture = noise(module.rig.size(), 3);
            let scans = [(); 3].map(|()| module.stream(&picture));
            let case = format!("layout {layout}, inversion {inversion}, upwards {upwards}");
            for pair in scans.windows(2) {
                let [first, second] = [0, 1].map(|it| pair[it].charges.concat());
                let mut both = first.iter().zip(&second);
                assert!(
                    both.all(|(a, b)| a.level == b.level && a.positive != b.positive),
                    "{case}"
                );
            }
            let tile = match (layout, inversion) {
                (SINGLE | MULTIPLEXED, _) => one_gate[inversion],
                (DUAL, _) => dual_gate[inversion],
                // What a zig-zag is for: dots on the glass from sources that change only with the frame.
                (4, 0) => "++-- --++",
                (5, 0) => "+- -+",
                _ => continue,
            };
            let row = |tile: &str| tile.chars().cycle().take(3 * 43).collect::<String>();
            let expected: Vec<_> = tile.split(' ').cycle().take(18).map(row).collect();
            assert_eq!(signs(&scans[0]), expected, "{case}");
        }
    }
}

#[test]
fn the_glass_rests_in_sleep_and_starts_again_from_the_top() {
    let mut module = Module::new(MULTIPLEXED, 0);
    module.rig.write("11; 29");
    let picture = noise(module.rig.size(), 4);
    module.rig.draw(&picture, PixelFormat::Rgb888);
    for clocks in (400..449).step_by(7) {
        module.rig.bench().sample_scan(clocks);
        module.rig.write("10");
        module.scans();
        for pins in module.rig.bench().sample_scan(1100) {
            let pulses = [pins.glass_shift, pins.glass_latch, pins.glass_stv];
            assert_eq!((pulses, pins.glass_ckv, pins.glass_mux), ([0; 3], 0, 0));
        }
        module.rig.write("11");
        assert!(module.scans().pop().unwrap().picture() == picture);
    }
}

#[test]
fn the_self_test_reaches_the_glass_in_each_direction() {
    for pattern in [BistPattern::HorizontalGreys, BistPattern::VerticalGreys] {
        for (shlr, updn) in DIRECTIONS {
            let mut module = Module::new(DUAL, 0);
            module.rig.bench().set_scan_straps(shlr, updn);
            module.rig.bench().set_bist(true, Some(pattern));
            let shown = module.scans().pop().unwrap().picture();
            let expected = bist::expected(pattern, module.rig.size());
            assert!(
                shown == flipped(&expected, shlr, updn),
                "{pattern} {shlr} {updn}"
            );
        }
    }
}

#[test]
fn every_built_in_layout_is_among_those_tested_and_can_be_built() {
    let tested = Chip::BareGlass.config().profile.drive.unwrap();
    for name in ["generic", "jd9852", "st7102", "jd9165", "nt35590"] {
        let mut config = Config::new(&Profile::built_in(name).unwrap());
        config.drive = true;
        assert!(Ddic::new(&config).is_ok(), "{name}");
        let layouts = config.profile.drive.unwrap().layouts;
        assert!(
            layouts.iter().all(|it| tested.layouts.contains(it)),
            "{name}"
        );
    }
}

#[test]
#[ignore = "builds two more models"]
fn the_real_chips_drive_their_glass_at_full_size() {
    for (name, setup, glasses) in [
        ("jd9165", "11; 29", &[DUAL, 3, 4, SINGLE][..]),
        ("nt35590", "ba 03; 11; 29", &[MULTIPLEXED]),
    ] {
        let mut config = Config::new(&Profile::built_in(name).unwrap());
        (config.drive, config.bist) = (true, config.profile.bist.is_some());
        let model = ddic_testbench::models::load(&config);
        for (layout, &glass) in (0..).zip(glasses) {
            let (shlr, updn) = DIRECTIONS[usize::from(layout)];
            let mut module = Module::of(&model, GLASSES[glass], layout, 1);
            module.rig.bench().set_scan_straps(shlr, updn);
            module.rig.write(setup);
            let picture = noise(config.size, 5);
            let shown = module.stream(&picture).picture();
            assert!(shown == flipped(&picture, shlr, updn), "{name} {layout}");
            assert!(
                module.rush(&[picture]).pop() == Some(shown),
                "{name} {layout}"
            );
            let guard = config.profile.drive.as_ref().unwrap().guard;
            assert_eq!(module.glass.borrow().least_guard, u64::from(guard));
        }
        let mut module = Module::of(&model, GLASSES[glasses[0]], 0, 0);
        for pattern in bist::IN_ORDER.into_iter().filter(|_| config.bist) {
            module.rig.bench().set_bist(true, Some(pattern));
            let shown = module.scans().pop().unwrap().picture();
            assert!(shown == bist::expected(pattern, config.size), "{pattern}");
        }
    }
}
