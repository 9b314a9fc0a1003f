//! The outputs for bare glass, judged by what a model of that glass is given.

use std::cell::RefCell;
use std::rc::Rc;

use ddic_hdl::{Config, Ddic};
use ddic_protocol::profile::BistPattern;
use ddic_protocol::{Mode, Packet, PixelFormat, Profile, Speed};
use ddic_sim::{Bench, Link, Model, Wiring};
use ddic_testbench::bare_glass::{BareGlass, Charge, Scan, Traces};
use ddic_testbench::{Chip, Rig, noise, packet};
use ddic_tools::Silent;
use image::RgbImage;
use image::imageops::{flip_horizontal, flip_vertical};

const fn traces(gates: u32, transistor: fn(u32, u32) -> (u32, u32)) -> Traces {
    Traces {
        gates,
        multiplexed: false,
        transistor,
    }
}

const SINGLE: usize = 0;
const MULTIPLEXED: usize = 1;
const DUAL: usize = 2;
/// The glass of each layout in `bare-glass.toml`, seen from the sub-pixel and not from the source.
const GLASSES: [Traces; 7] = [
    traces(1, |column, _| (column, 0)),
    Traces {
        multiplexed: true,
        ..traces(1, |column, _| (column, 0))
    },
    traces(2, |column, _| (column / 2, column % 2)),
    traces(2, |column, _| (column / 2, 1 - column % 2)),
    traces(2, |column, row| (column / 2 + row % 2, column % 2)),
    traces(1, |column, row| (column + row % 2, 0)),
    traces(2, |column, row| match row % 2 {
        0 => (column / 2, [0, 1, 1, 0, 0, 1][column as usize % 6]),
        _ => {
            let (source, gate) = [(0, 1), (1, 1), (2, 0), (3, 0)][column as usize % 4];
            (column / 4 * 2 + source, gate)
        }
    }),
];

struct Module {
    rig: Rig,
    glass: Rc<RefCell<BareGlass>>,
}

impl Module {
    fn new(layout: usize, inversion: u8) -> Self {
        Self::of(
            Chip::BareGlass.model(),
            GLASSES[layout],
            layout as u8,
            inversion,
        )
    }

    fn of(model: &Model, traces: Traces, layout: u8, inversion: u8) -> Self {
        let config = model.config();
        let clocks = config.profile.drive.as_ref().unwrap().gate_clocks;
        let (device, glass) = BareGlass::new(config.size, traces, clocks).attach(model.power_up());
        let wiring = Wiring::straight(&config.profile, config.lanes);
        let mut bench = Bench::with_device(config, device, wiring);
        bench.set_glass(layout, inversion);
        let rig = Rig::around(bench, Link::new(config.lanes, 750));
        Self { rig, glass }
    }

    /// Lets the last row out, and takes the scans so far.
    #[track_caller]
    fn scans(&mut self) -> Vec<Scan> {
        self.rig.frame();
        let line = self.rig.bench().config().video_line_clocks() as usize;
        self.rig.bench().sample_scan(2 * line);
        let mut glass = self.glass.borrow_mut();
        assert_eq!(glass.faults, [""; 0]);
        std::mem::take(&mut glass.scans)
    }

    #[track_caller]
    fn stream(&mut self, picture: &RgbImage) -> Scan {
        self.rig.stream(picture, Mode::Burst, PixelFormat::Rgb888);
        self.scans().pop().expect("a whole scan")
    }
}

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

/// The pixel clock is slow enough for the lines to queue, so they leave back to back.
#[test]
fn frames_with_no_blank_line_between_them_lose_no_row() {
    for layout in [SINGLE, MULTIPLEXED, DUAL] {
        let mut module = Module::new(layout, 0);
        module.rig.write("11; 29");
        let pictures = [1, 2].map(|seed| noise(module.rig.size(), seed));
        let rows = pictures.iter().flat_map(|it| it.chunks(3 * 43).enumerate());
        let line = |(y, rgb): (usize, &[u8])| {
            let sync = packet(if y == 0 { "01" } else { "21" });
            [sync, Packet::new(0x3e, rgb).unwrap().to_bytes()].concat()
        };
        let line_ps = (4 + 6 + 3 * 43) * 8 * 1_000_000 / 750;
        module.rig.bench().expect_video_lines(line_ps * 103 / 100);
        let bytes: Vec<_> = rows.flat_map(line).chain(packet("21")).collect();
        module.rig.raw(Speed::Hs, &bytes);
        let shown: Vec<_> = module.scans().iter().map(Scan::picture).collect();
        assert!(shown.ends_with(&pictures), "{layout}");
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
            let expected = crate::bist::expected(pattern, module.rig.size());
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
        let model = Model::load(&config, &Silent).unwrap();
        for (layout, &glass) in (0..).zip(glasses) {
            let (shlr, updn) = DIRECTIONS[usize::from(layout)];
            let mut module = Module::of(&model, GLASSES[glass], layout, 1);
            module.rig.bench().set_scan_straps(shlr, updn);
            module.rig.write(setup);
            let picture = noise(config.size, 5);
            let shown = module.stream(&picture).picture();
            assert!(shown == flipped(&picture, shlr, updn), "{name} {layout}");
        }
    }
}
