//! The other chips' own straps. Each costs a model, so `scripts/long` runs them.

use ddic_protocol::PixelFormat;
use ddic_testbench::noise;

use super::rgb::Drive;
use super::{BusRig, SIZE, is_black, load, with_every_port};

#[test]
#[ignore = "builds a model of its own"]
fn the_jd9165_takes_commands_on_each_port_beside_dsi_s_video() {
    let (model, picture) = (load(&with_every_port("jd9165", "", "")), noise(SIZE, 7));
    for cmd_sel in 0..4 {
        let mut rig = BusRig::new(&model, cmd_sel);
        assert_eq!(rig.ask(0x04, 3), "00 80 00");
        assert!(
            rig.stream(&picture, PixelFormat::Rgb888, 20_000_000)
                .frame()
                == picture
        );
        assert_eq!(rig.ask(0x0a, 1), "9c");
    }
    // Its figures show no dummy clock before several bytes.
    let mut rig = BusRig::new(&model, 0b01);
    rig.select();
    rig.words(0b01, "c04");
    assert_eq!(rig.clock_out(16, true), "0000000010000000");
    let mut rig = BusRig::new(&model, 0b10);
    assert_eq!(rig.i2c("S 11010000 1 P"), "S 11010000 0 P");
}

#[test]
#[ignore = "builds a model of its own"]
fn the_nt35590_takes_rgb_in_both_modes_with_spi_on_either_edge() {
    let model = load(&with_every_port("nt35590", "", ""));
    let hv = Drive {
        without_de: true,
        ..Drive::default()
    };
    for im in [0b100, 0b101] {
        // Its porches include the sync pulses, and VBP counts in twos.
        for (control, drive, shows) in [
            ("00", Drive::default(), true),
            ("3b 43 03 03 07 04", hv, true),
            ("3b 43 02 03 07 04", hv, false),
            ("3b 43 03 03 05 04", hv, false),
        ] {
            let mut rig = BusRig::new(&model, im);
            rig.send(control).send("11; 29");
            assert_eq!(rig.shows(drive), shows, "{control}");
            assert_eq!(rig.ask(0xf4, 1), "90");
            assert_eq!(rig.send("ff 01").ask(0xfe, 1), "02");
        }
        // Its SPI does not reach the memory.
        let mut rig = BusRig::new(&model, im);
        assert!(is_black(
            &rig.send("c2 08; 11; 29; 2c ff ff ff ff ff ff").frame()
        ));
    }
}

#[test]
#[ignore = "builds a model of its own"]
fn the_generic_chip_shows_a_picture_over_each_port_as_over_dsi() {
    let (model, picture) = (load(&with_every_port("generic", "", "")), noise(SIZE, 8));
    for format in [PixelFormat::Rgb565, PixelFormat::Rgb666] {
        let expected = BusRig::over_dsi(&model).draw(&picture, format).frame();
        for row in &model.config().profile.bus.straps {
            let mut rig = BusRig::new(&model, row.im);
            match row.has_rgb() {
                true => rig.stream(&picture, format, 66_000_000),
                false => rig.draw(&picture, format),
            };
            assert!(rig.frame() == expected, "{format} on {row:?}");
        }
    }
}
