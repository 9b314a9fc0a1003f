use ddic_hdl::{Config, Ddic};
use ddic_protocol::{Mode, PixelFormat, Speed};
use ddic_sim::{Bench, Link, US, Wiring};
use ddic_testbench::reference::wire::flipped;
use ddic_testbench::{Chip, Rig, noise, packet};
use image::imageops::flip_horizontal;

#[test]
fn two_ports_make_one_picture_up_to_45_byte_clocks_apart() {
    for (rate, byte_clocks, leads) in [
        (1000, 0, false),
        (1000, 45, false),
        (1000, 45, true),
        (200, 45, true),
        (896, 17, false),
    ] {
        let mut link = Link::new(4, rate);
        (link.port_skew, link.second_port_leads, link.noise) =
            (byte_clocks * 8 * link.unit_interval() + 333, leads, true);
        let mut rig = Rig::on(Chip::Tftmd089030, link).lit();
        for (seed, mode) in (0..).zip([Mode::Command, Mode::Burst, Mode::SyncEvent, Mode::Command])
        {
            let picture = noise(rig.size(), seed);
            if mode == Mode::Command {
                rig.write("b0 00; b3 0c; b0 03");
                rig.draw(&picture, PixelFormat::Rgb888);
            } else {
                rig.write("b0 00; b3 1c; b0 03");
                rig.stream(&picture, mode, PixelFormat::Rgb888);
            }
            assert!(
                rig.frame() == picture,
                "{mode} at {rate}, {byte_clocks} apart"
            );
        }
    }
}

#[test]
fn each_port_has_its_own_window_and_answers_for_itself() {
    let mut rig = Rig::new(Chip::Tftmd089030).lit();
    rig.address(Some(1));
    rig.write("2a 00 03 00 03; 51 22");
    rig.address(None);
    rig.write("2c ff ff ff");
    let frame = rig.frame();
    let lit: Vec<_> = frame
        .enumerate_pixels()
        .filter(|(_, _, pixel)| pixel[0] != 0)
        .map(|(x, y, _)| (x, y))
        .collect();
    assert_eq!(lit, [(0, 0), (27, 0)]);
    rig.lp("06 52");
    assert_eq!(
        rig.ask()
            .iter()
            .map(|reply| &reply[..5])
            .collect::<Vec<_>>(),
        ["21 00", "21 22"]
    );
}

#[test]
fn a_fault_on_both_ports_counts_twice_even_on_the_same_clock() {
    let mut rig = Rig::on(Chip::Tftmd089030, Link::new(4, 1000));
    let one_wrong_bit = flipped(&packet("03 00 00"), &[9]);
    rig.raw(Speed::Hs, &one_wrong_bit.repeat(10));
    assert_eq!(rig.errors(), [("ecc_single", 20)]);
    rig.address(Some(1));
    rig.raw(Speed::Hs, &one_wrong_bit);
    assert_eq!(rig.errors(), [("ecc_single", 21)]);
    rig.address(None);
    rig.raw(Speed::Hs, &one_wrong_bit.repeat(32_800));
    assert_eq!(rig.errors(), [("ecc_single", 65_535)]);
}

#[test]
fn ports_that_fell_out_of_step_recover_by_the_next_frame() {
    let mut rig = Rig::new(Chip::Tftmd089030).lit();
    rig.write("b0 00; b3 1c");
    rig.raw(Speed::Hs, &[packet("01"), packet("21")].concat());
    rig.address(Some(0));
    rig.raw(
        Speed::Hs,
        &[packet(&format!("3e {}", "11 ".repeat(72))), packet("21")].concat(),
    );
    rig.address(None);
    let picture = noise(rig.size(), 1);
    rig.stream(&picture, Mode::Burst, PixelFormat::Rgb888);
    assert!(rig.frame() == picture);
}

#[test]
fn a_frame_that_only_one_port_got_does_not_spoil_the_next() {
    for (port, lines) in [(0, 3), (1, 3), (0, 0), (1, 0)] {
        let mut rig = Rig::new(Chip::Tftmd089030).lit();
        rig.write("b0 00; b3 1c");
        let line = [packet(&format!("3e {}", "11 ".repeat(72))), packet("21")].concat();
        rig.address(Some(port));
        rig.raw(Speed::Hs, &[packet("01"), line.repeat(lines)].concat());
        rig.address(None);
        rig.idle(210 * US);
        let picture = noise(rig.size(), 1);
        rig.stream(&picture, Mode::Burst, PixelFormat::Rgb888);
        assert!(rig.frame() == picture);
    }
}

/// The module has no MADCTL, so this one borrows it, to show that the halves change sides.
fn side_by_side() -> Config {
    let mut config = Chip::Tftmd089030.config();
    let madctl = Chip::Generic.config().profile.commands.into_iter();
    config
        .profile
        .commands
        .extend(madctl.filter(|(opcode, _)| opcode.0 == 0x36));
    (config.side_by_side, config.core_hz) = (true, 126_000_000);
    config
}

#[test]
#[ignore = "compiles a design of its own; scripts/long runs it"]
fn halves_that_leave_side_by_side_make_the_picture_in_half_the_clocks() {
    let config = side_by_side();
    let model = ddic_testbench::models::load(&config);
    let bench = Bench::new(&model, Wiring::straight(&config.profile, 4));
    let mut rig = Rig::around(bench, Link::new(4, 1000)).lit();
    let mut picture = noise(config.size, 0);
    for (seed, mode) in (1..).zip([Mode::Burst, Mode::SyncEvent, Mode::Command]) {
        picture = noise(config.size, seed);
        if mode == Mode::Command {
            rig.write("b3 0c");
            rig.draw(&picture, PixelFormat::Rgb888);
        } else {
            rig.write("b0 00; b3 1c");
            rig.stream(&picture, mode, PixelFormat::Rgb888);
        }
        assert!(rig.frame() == picture, "{mode}");
    }

    // Each of the module's ports has 16 clocks of sync, 76 of back porch and 164 of front porch.
    let line = 16 + 76 + 24 + 164;
    let pins = rig.bench().sample_scan(3 * line * 36);
    let start = (1..)
        .find(|&at| pins[at].vsync > pins[at - 1].vsync)
        .unwrap();
    for (at, pins) in pins[start..][..line * 37].iter().enumerate() {
        let (x, y) = (at % line, at / line % 36);
        let active = (92..116).contains(&x) && (8..24).contains(&y);
        assert_eq!(
            [pins.hsync, pins.vsync, pins.de],
            [x < 16, y < 4, active].map(u32::from),
            "at {x}, {y}"
        );
    }

    rig.write("36 02");
    assert!(rig.frame() == flip_horizontal(&picture));
    for (port, columns) in [(0, 0..24), (1, 24..48)] {
        let mut expected = picture.clone();
        let dark = expected
            .enumerate_pixels_mut()
            .filter(|(x, _, _)| columns.contains(x));
        dark.for_each(|(_, _, pixel)| pixel.0 = [0; 3]);
        rig.write("29");
        rig.address(Some(port));
        rig.write("28");
        rig.address(None);
        rig.write("36 00");
        assert!(rig.frame() == expected, "port {port} is off");
        rig.write("36 02");
        assert!(
            rig.frame() == flip_horizontal(&expected),
            "port {port} is off"
        );
    }
}

#[test]
fn only_a_side_by_side_chip_has_the_right_half_s_outputs() {
    let has_them = |config| Ddic::verilog(&config).unwrap().contains("right_red");
    assert!(has_them(side_by_side()) && !has_them(Chip::Tftmd089030.config()));
    let mut one_port = Chip::Generic.config();
    one_port.side_by_side = true;
    assert!(
        one_port
            .check()
            .unwrap_err()
            .to_string()
            .contains("has one port")
    );
}
