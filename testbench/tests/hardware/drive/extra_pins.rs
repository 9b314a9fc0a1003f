//! The pins that `--extra-pins` adds, against the pin tables of the JD9852, JD9165 and NT35590.

use ddic_hdl::{Config, Ddic, Outputs};
use ddic_protocol::{PixelFormat, Profile};
use ddic_testbench::{Chip, Rig, noise};
use image::RgbImage;

use super::module::{DUAL, MULTIPLEXED, Module};

fn pins(rig: &mut Rig) -> Outputs {
    rig.frame();
    *rig.bench().outputs()
}

/// The JD9852's 53h: with BL off, the backlight's control lines must be low.
#[test]
fn ledon_is_high_while_awake_with_bl_set() {
    let mut rig = Rig::new(Chip::BareGlass);
    for (commands, level) in [
        ("53 2c", 0),
        ("11", 1),
        ("53 28", 0),
        ("53 04", 1),
        ("10", 0),
    ] {
        rig.write(commands);
        assert_eq!(pins(&mut rig).ledon, level, "{commands}");
    }
}

/// The NT35590's table of BOOSTM.
#[test]
fn extsdb_enables_the_supplies_that_boostm_names_from_sleep_out_to_sleep_in() {
    let mut rig = Rig::new(Chip::BareGlass);
    for (boostm, awake) in [(0b00, [0, 0]), (0b01, [1, 0]), (0b10, [1, 1])] {
        rig.bench().set_extra_pins(true, false, boostm);
        for (command, levels) in [("11", awake), ("10", [0, 0])] {
            rig.write(command);
            let pins = pins(&mut rig);
            assert_eq!([pins.extsdb_p, pins.extsdb_n], levels, "{boostm} {command}");
        }
    }
}

#[test]
fn stbyb_stops_the_display_while_it_is_low() {
    let mut rig = Rig::new(Chip::BareGlass).lit();
    let picture = noise(rig.size(), 1);
    rig.draw(&picture, PixelFormat::Rgb888);
    rig.bench().set_extra_pins(false, false, 0);
    assert_eq!(pins(&mut rig).display_enable, 0);
    for pins in rig.bench().sample_scan(1100) {
        assert_eq!(
            [pins.hsync, pins.de, pins.glass_latch, pins.glass_ckv],
            [0; 4]
        );
    }
    rig.bench().set_extra_pins(true, false, 0);
    assert!(rig.frame() == picture);
}

#[test]
fn nbw_inverts_the_levels_for_the_glass_and_leaves_the_rgb_output() {
    let mut module = Module::new(DUAL, 0);
    module.rig.bench().set_extra_pins(true, true, 0);
    module.rig.write("11; 29");
    let picture = noise(module.rig.size(), 1);
    let mut driven: RgbImage = module.stream(&picture).picture();
    image::imageops::invert(&mut driven);
    assert!(driven == picture);
    assert!(module.rig.frame() == picture);
}

/// The NT35590's table under AEh. A step is two pixel clocks here.
#[test]
fn fte1_rises_once_a_row_at_the_distance_from_the_last_phase_that_ae_gives() {
    let mut module = Module::new(MULTIPLEXED, 0);
    module.rig.write("11; 29");
    for (value, steps) in [
        ("00", 0),
        ("01", 1),
        ("0b", 11),
        ("80", 0),
        ("81", -1),
        ("88", -8),
        ("89", -9),
        ("8f", -15),
    ] {
        module.rig.write(&format!("ae {value}"));
        module.rig.frame();
        // A look ends with a frame's last row, which the glass gets during the next line.
        let frame = module.rig.bench().config().frame_clocks() as usize;
        module.rig.bench().sample_scan(120);
        let samples = module.rig.bench().sample_scan(frame);
        let rises = |level: fn(&Outputs) -> u32| -> Vec<i32> {
            let pairs = (0..).zip(samples.windows(2));
            let rising = pairs.filter(|(_, pair)| level(&pair[0]) < level(&pair[1]));
            rising.map(|(at, _)| at).collect()
        };
        let blue = rises(|pins| pins.glass_mux & 4);
        assert_eq!(blue.len(), 18, "{value}");
        let expected = Vec::from_iter(blue.iter().map(|at| at + 2 * steps));
        assert_eq!(rises(|pins| pins.fte1), expected, "{value}");
    }
}

#[test]
fn each_chip_gets_its_own_pins_and_only_on_request() {
    let ports = |config: &Config| {
        let ports = Ddic::PORTS.iter().filter(|port| port.exists_in(config));
        Vec::from_iter(ports.map(|port| port.name))
    };
    for (name, drive, added) in [
        ("jd9852", false, "ledon"),
        ("jd9852", true, "glass_shift_left ledon"),
        ("jd9165", false, "stbyb"),
        ("jd9165", true, "glass_nbw stbyb"),
        ("nt35590", false, "boostm extsdb_p extsdb_n"),
        (
            "nt35590",
            true,
            "boostm glass_shift_left fte1 extsdb_p extsdb_n",
        ),
        ("st7102", true, ""),
    ] {
        let mut config = Config::new(&Profile::built_in(name).unwrap());
        config.drive = drive;
        let usual = ports(&config);
        config.extra_pins = true;
        let mut all = ports(&config);
        all.retain(|port| !usual.contains(port));
        assert_eq!(all.join(" "), added, "{name}");
        assert_eq!(Ddic::new(&config).is_ok(), !added.is_empty(), "{name}");
    }
}
