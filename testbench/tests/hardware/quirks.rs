//! Where one chip does less, or other, than DCS would suggest. Each test names its datasheet's words.

use ddic_protocol::{Mode, Packet, PixelFormat, Speed};
use ddic_sim::{Link, MS, Reply, US};
use ddic_testbench::{Chip, Rig, hex, noise, packet};
use image::{Rgb, RgbImage};

fn flat(rig: &mut Rig, level: u8) -> RgbImage {
    let size = rig.size();
    RgbImage::from_pixel(size.width, size.height, Rgb([level; 3]))
}

#[track_caller]
fn assert_flat(rig: &mut Rig, level: u8) {
    assert!(rig.frame() == flat(rig, level), "not all {level}");
}

/// In command mode on four lanes, showing a grey that half-RAM keeps exactly.
fn grey_nt35590() -> Rig {
    let mut rig = Rig::new(Chip::Nt35590);
    rig.write("ba 03; c2 08; 11; 29");
    let grey = flat(&mut rig, 0x40);
    rig.draw(&grey, PixelFormat::Rgb888);
    assert_flat(&mut rig, 0x40);
    rig
}

fn white_pixels(opcode: u8, count: usize) -> Packet {
    Packet::command(opcode, &vec![0xff; 3 * count])
}

/// 2Ch, restriction 3: in LP it only returns the address to the origin. 3Ch is not available in LP.
#[test]
fn the_nt35590_stores_no_pixels_that_come_in_lp() {
    let mut rig = grey_nt35590();
    rig.write("2a 00 00 00 01; 2b 00 00 00 03");
    rig.send(Speed::Hs, &Packet::command(0x2c, &[0x40; 12]));
    rig.send(Speed::Lp, &white_pixels(0x2c, 8));
    rig.send(Speed::Lp, &white_pixels(0x3c, 4));
    assert_flat(&mut rig, 0x40);
    rig.send(Speed::Hs, &white_pixels(0x3c, 4));
    let frame = rig.frame();
    assert_eq!(
        [0, 1, 2, 3].map(|y| frame[(0, y)][0]),
        [0xff, 0xff, 0x40, 0x40]
    );
}

/// 10h: the SRAM's power is off in sleep, so its data is lost.
#[test]
fn the_nt35590_loses_its_memory_in_sleep() {
    for falls_asleep in ["10", "01; ba 03; c2 08"] {
        let mut rig = grey_nt35590();
        rig.write(falls_asleep);
        rig.idle(MS);
        rig.send(Speed::Hs, &white_pixels(0x2c, 96));
        rig.write("11; 29");
        assert_flat(&mut rig, 0);
    }
}

#[test]
fn pixels_that_follow_the_shortest_sleep_outlive_the_loss_of_the_old_ones() {
    let mut rig = grey_nt35590();
    let commands = ["05 10", "05 11"].map(packet).concat();
    rig.raw(
        Speed::Hs,
        &[commands, white_pixels(0x2c, 96).to_bytes()].concat(),
    );
    let frame = rig.frame();
    for (_, y, pixel) in frame.enumerate_pixels() {
        assert_eq!(pixel.0, [if y < 2 { 0xff } else { 0 }; 3], "row {y}");
    }
}

/// 23h in the JD9852's 9.2.19, the JD9165's 6.3.19 and the NT35590: the display may be on or off.
/// The ST7102's 6.2.18 lists only the display on.
#[test]
fn all_pixels_on_is_white_with_the_display_off_where_the_datasheet_says() {
    for (chip, setup, level) in [
        (Chip::Jd9852, "00", 0xff),
        (Chip::Jd9165, "00", 0xff),
        (Chip::Nt35590, "ba 03", 0xff),
        (Chip::St7102, "00", 0),
    ] {
        let mut rig = Rig::new(chip);
        let picture = noise(rig.size(), 1);
        rig.write(setup);
        for (commands, level) in [("11; 23", level), ("10", 0), ("11; 13", 0)] {
            rig.write(commands);
            if chip != Chip::Jd9852 {
                rig.stream(&picture, Mode::Burst, PixelFormat::Rgb888);
            }
            assert!(rig.frame() == flat(&mut rig, level), "{chip:?} {commands}");
        }
    }
}

/// Four datasheets say of 35h that it has no effect when TE is already on.
#[test]
fn te_keeps_its_mode_until_it_is_turned_off() {
    for (chip, after_second) in [
        (Chip::Jd9852, "80"),
        (Chip::St7102, "80"),
        (Chip::Jd9165, "80"),
        (Chip::Nt35590, "80"),
        (Chip::Generic, "c0"),
    ] {
        let mut rig = Rig::new(chip);
        rig.raw(Speed::Lp, &["15 35 00", "15 35 01"].map(packet).concat());
        assert_eq!(rig.read(0x0e), after_second, "{chip:?}");
        rig.write("34; 35 01");
        assert_eq!(rig.read(0x0e), "c0", "{chip:?}");
    }
}

/// 6.3.27. On the JD9852 the same 44h ends the pulse on each line.
#[test]
fn the_jd9165_ignores_44_while_te_is_on() {
    for (chip, signal_mode) in [(Chip::Jd9165, "c0"), (Chip::Jd9852, "80")] {
        let mut rig = Rig::new(chip);
        rig.write("35 01; 44 00 05");
        assert_eq!(rig.read(0x0e), signal_mode, "{chip:?}");
    }
}

/// The tables of availability in 6.2.17, 6.2.18 and 6.2.20.
#[test]
fn the_st7102_ignores_all_pixels_and_display_off_in_sleep() {
    let mut rig = Rig::new(Chip::St7102);
    for (commands, image_mode) in [
        ("23", "00"),
        ("22", "00"),
        ("11; 23", "10"),
        ("10; 22", "10"),
    ] {
        rig.write(commands);
        assert_eq!(rig.read(0x0d), image_mode, "{commands}");
    }
    rig.write("29; 28; 11");
    assert_eq!(rig.read(0x0a), "9c");
}

/// The table of availability in 9.2.32.
#[test]
fn the_jd9852_ignores_a_scroll_start_in_partial_mode() {
    let mut rig = Rig::new(Chip::Jd9852).lit();
    rig.write("2c ff ff ff; 12; 37 01 00; 13");
    // With no parameter, 37h scrolls to the start that it holds.
    rig.write("37");
    assert_eq!(rig.frame()[(0, 0)].0, [0xff; 3]);
}

/// BCh's table of availability.
#[test]
fn the_nt35590_takes_bc_only_in_normal_mode_out_of_idle() {
    let mut rig = Rig::new(Chip::Nt35590);
    for (commands, value) in [
        ("11; 39; bc 10", "00"),
        ("12; bc 10", "00"),
        ("38; bc 10", "00"),
        ("13; bc 10", "10"),
    ] {
        rig.write(commands);
        assert_eq!(rig.read(0xbc), value, "{commands}");
    }
}

fn generic_read(rig: &mut Rig, opcode: u8) -> Vec<u8> {
    rig.lp(&format!("14 {opcode:02x}"));
    match &rig.turnaround()[0] {
        Reply::Packet(bytes) if bytes[0] == 0x11 => bytes[1..2].to_vec(),
        Reply::Packet(bytes) if bytes[0] == 0x12 => bytes[1..3].to_vec(),
        Reply::Packet(bytes) if bytes[0] == 0x1a => bytes[4..bytes.len() - 2].to_vec(),
        other => panic!("{opcode:02x} got {other}"),
    }
}

/// 8.2.8.9: a block larger than the return size takes several requests.
#[test]
fn the_tftmd089030_goes_on_with_a_generic_read_that_was_cut_short() {
    let mut rig = Rig::new(Chip::Tftmd089030);
    rig.write("b0 04; c1 01 02 03 04 05 06 07; c2 11 12 13 14");
    rig.lp("37 03 00");
    for (opcode, bytes) in [
        (0xc1, "01 02 03"),
        (0xc1, "04 05 06"),
        (0xc1, "07"),
        (0xc1, "01 02 03"),
        (0xc2, "11 12 13"),
        (0xc1, "01 02 03"),
    ] {
        assert_eq!(generic_read(&mut rig, opcode), hex(bytes));
    }
    rig.lp("37 02 00");
    assert_eq!(generic_read(&mut rig, 0xc1), hex("04 05"));
    for _ in 0..2 {
        assert_eq!(rig.read_again(0xc1), "01 02");
    }
}

/// 6.2, in the notes on generic and on DCS reads.
#[test]
fn the_jd9165_is_read_only_on_four_lanes() {
    for (lanes, power_mode, vendor) in [
        (4, "08", "5a"),
        (3, "00", "00"),
        (2, "00", "00"),
        (1, "00", "00"),
    ] {
        let mut rig = Rig::on(Chip::Jd9165, Link::new(lanes, 500));
        assert_eq!(rig.read(0x0a), power_mode, "{lanes}");
        rig.write("f7 49 61 02 00; 30 02; 40 5a");
        assert_eq!(rig.read(0x40), vendor, "{lanes}");
    }
}

/// 5.5, architecture 2: the host reads the duty from 10h of CMD2 page 3, and keeps BL clear.
#[test]
fn the_nt35590_s_rdpwm_returns_the_duty() {
    let mut rig = Rig::new(Chip::Nt35590);
    for (commands, duty) in [
        ("11; 51 a5; 53 20; ff 04", "a5"),
        ("10 33", "a5"),
        ("ff 03", "00"),
        ("ff 00; 53 00; ff 04", "00"),
    ] {
        rig.write(commands);
        assert_eq!(rig.read(0x10), duty, "{commands}");
    }
}

/// The NT35590's C2h and the TFTMD089030's chart of switching: each mode starts with a frame.
#[test]
fn a_new_display_mode_waits_for_the_edge_of_a_frame() {
    for (chip, setup, video, command) in [
        (Chip::Nt35590, "ba 03; c2 08", "c2 03", "c2 08"),
        (Chip::Tftmd089030, "b0 04", "b3 14", "b3 04"),
    ] {
        let mut rig = Rig::new(chip);
        rig.write(&format!("{setup}; 11; 29; {video}"));
        assert!(!rig.look().video_mode, "{chip:?}");
        rig.bench().expect_video_lines(2 * US);
        let width = rig.bench().config().port_size().width as usize;
        let pixels = Packet::new(0x3e, vec![0x80; 3 * width]).unwrap().to_bytes();
        let line = [pixels, packet("21")].concat();
        rig.raw(Speed::Hs, &packet("01"));
        assert!(rig.look().video_mode, "{chip:?}");
        rig.write(command);
        for row in 0..16 {
            assert!(rig.look().video_mode, "{chip:?}, row {row}");
            rig.raw(Speed::Hs, &line);
        }
        assert!(!rig.look().video_mode, "{chip:?}");
    }
}

/// This chip's profile has 240 Hz, and 80 Hz in idle mode.
#[test]
fn idle_mode_scans_at_its_own_rate() {
    let mut rig = Rig::new(Chip::BareGlass).lit();
    let pixel_hz = rig.bench().config().pixel_hz() as usize;
    for (command, hz) in [("39", 80), ("38", 240)] {
        rig.write(command);
        rig.frame();
        let samples = rig.bench().sample_scan(2 * pixel_hz / hz);
        let starts = |at: &usize| samples[at - 1].vsync < samples[*at].vsync;
        let starts = Vec::from_iter((1..samples.len()).filter(starts));
        assert_eq!(starts[1] - starts[0], pixel_hz / hz, "{command}");
    }
}
