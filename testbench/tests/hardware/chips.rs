//! Each chip's command chapter, with every expected value taken from its datasheet.

use ddic_protocol::{Mode, PixelFormat};
use ddic_sim::Link;
use ddic_testbench::{Chip, Rig, hex, noise};

/// Checks reads written as `opcode: bytes`, with `,` between them.
#[track_caller]
fn check(rig: &mut Rig, reads: &str) {
    for (opcode, expected) in reads.split(',').map(|read| read.split_once(':').unwrap()) {
        assert_eq!(
            rig.read(hex(opcode)[0]),
            expected.trim(),
            "reading {}",
            opcode.trim()
        );
    }
}

/// The values hold after power-up, and again after RESX or a software reset has undone `changes`.
#[track_caller]
fn check_resets(chip: Chip, changes: &str, reads: &str) {
    let mut rig = Rig::new(chip);
    check(&mut rig, reads);
    rig.write(changes);
    rig.reset();
    check(&mut rig, reads);
    rig.write(&format!("{changes}; 01"));
    check(&mut rig, reads);
}

#[test]
fn jd9852_resets() {
    let changes = "11; 29; 21; 39; 12; 23; 35 01; 26 08; 51 80; 53 2c; 55 03; 5e 10";
    let reads = "04: 98 51 01, 05: 00, 09: 00 61 00 00, 0a: 08, 0b: 00, 0c: 06, 0d: 00, 0e: 00, 0f: 00, 45: 00 00,
        52: 00, 54: 00, 56: 00, 5f: 00, 68: 00, da: 98, db: 51, dc: 00";
    check_resets(Chip::Jd9852, changes, reads);
}

#[test]
fn jd9852_keeps_madctl_and_colmod_through_a_software_reset() {
    let mut rig = Rig::new(Chip::Jd9852);
    rig.write("36 20; 3a 55; 01; 11; 29");
    check(&mut rig, "0b: 20, 0c: 55");
    // With MV set, the window resets to 320 columns, which run down the glass.
    rig.write(&format!("2c {}", "ff ff ".repeat(321)));
    let frame = rig.frame();
    assert_eq!(
        [(0, 319), (1, 0), (1, 1)].map(|at| frame[at][0]),
        [255, 255, 0]
    );
    rig.reset();
    check(&mut rig, "0b: 00, 0c: 06");
}

#[test]
fn jd9852_status_follows_its_commands() {
    let mut rig = Rig::new(Chip::Jd9852);
    for (commands, reads) in [
        ("11", "0a: 98, 0f: c0"),
        ("29", "0a: 9c, 09: 80 63 04 00"),
        ("36 ff; 3a ff", "0b: fc, 0c: 77, 09: fe 73 04 00"),
        ("36 00; 3a 05; 39; 12", "0a: f4, 09: 80 5e 04 00"),
        ("38; 13; 37 00 10", "0d: 80, 09: 80 52 84 00"),
        ("13; 21; 23; 26 04", "0d: 32, 09: 80 53 34 80"),
        ("22; 26 03", "0d: 2a"),
        ("35 01", "0e: c0, 09: 80 53 2e a0"),
        ("34; 44 00 10; 11", "0e: 80, 0f: c0"),
        ("51 80; 55 ff; 5e 11", "52: 00, 56: 03, 5f: 11"),
        ("53 ff", "52: 80, 54: 2c"),
        ("2c f8 1f", "06: fc, 07: 00, 08: fc"),
        ("10", "0a: 0c, 52: 00"),
    ] {
        rig.write(commands);
        check(&mut rig, reads);
    }
}

#[test]
fn st7102_resets_and_status() {
    let changes = "11; 29; 21; 39; 23; 35 01; 36 ff; 3a 77; 51 80; 53 ff; 55 ff; 5e 10; f9 ff";
    let reads = "04: ff ff ff, 05: 00, 09: 00 00 00 00, 0a: 00, 0b: 00, 0c: 00, 0d: 00, 0e: 00, 0f: 00, 52: 00, 54: 00,
        56: 00, 5f: 00, a1: ff ff ff ff ff ff ff ff ff ff, aa: 00, af: 00, da: ff, db: ff, dc: ff, f4: 71 23, f9: 00";
    check_resets(Chip::St7102, changes, reads);
    let mut rig = Rig::new(Chip::St7102);
    rig.write(changes);
    check(
        &mut rig,
        "09: 85 8b 36 20, 0a: dc, 0b: 0b, 0c: 07, 0d: 30, 0e: c0, 52: 80, 54: 2c, 56: f3, 5f: 10, f9: 03",
    );
}

#[test]
fn st7102_enters_normal_mode_while_asleep() {
    let mut rig = Rig::new(Chip::St7102);
    rig.write("13");
    check(&mut rig, "0a: 08");
}

#[test]
fn jd9165_resets_and_status() {
    let changes = "11; 29; 21; 39; 23; 35 01; 36 ff; 80 ff";
    check_resets(
        Chip::Jd9165,
        changes,
        "05: 00, 09: 00 01 00 00, 0a: 08, 0b: 00, 0d: 00, 0e: 00, 45: 00 00",
    );
    let mut rig = Rig::new(Chip::Jd9165);
    rig.write(changes);
    check(
        &mut rig,
        "09: 85 8b 04 00, 0a: 9c, 0b: 03, 0d: 20, 0e: c0, 81: 07",
    );
}

#[test]
fn jd9165_takes_its_lanes_from_page_1_once_enabled() {
    let wiring = ddic_sim::Wiring::straight(&Chip::Jd9165.config().profile, 4);
    let mut rig = Rig::around(
        ddic_sim::Bench::new(Chip::Jd9165.model(), wiring),
        Link::new(2, 500),
    )
    .lit();
    let picture = noise(rig.size(), 1);
    for (commands, shows) in [
        ("30 01; 0b 11; 20 04", false),
        ("f7 49 61 02 00; 0b 11", false),
        ("20 04; 29 04; 28 18", true),
    ] {
        rig.write(commands);
        rig.stream(&picture, Mode::Burst, PixelFormat::Rgb888);
        assert_eq!(rig.look().frame == picture, shows, "{commands}");
    }
}

#[test]
fn nt35590_resets_and_status() {
    let changes = "11; 29; bc ff; 12; 2a 00 02 00 09; 2b 00 04 00 05; 30 00 01 00 02; 35 ff; 36 ff; 3a 55; 3b ff ff ff ff ff;
        44 ff ff; ae 12; b0 01; b1 ff; ba ff; c2 ff; fb ff";
    let reads = "0a: 08, 0b: 00, 0c: 77, 0d: 00, 0e: 00, 0f: 00, 26: 01, 2a: 00 00 00 2f, 2b: 00 00 00 0f, 30: 00 00 00 0f,
        35: 00, 3b: 03 01 03 02 02, 44: 00 00, 4f: 00, aa: 00, ae: 00, af: 00, b0: 80, b1: 02, ba: 02, bc: 00, c2: 03,
        f4: 90, fb: 00, fe: 01";
    check_resets(Chip::Nt35590, changes, reads);
    let mut rig = Rig::new(Chip::Nt35590);
    rig.write(changes);
    check(
        &mut rig,
        "0a: b4, 0b: fc, 0c: 55, 0e: c0, 2a: 00 02 00 09, 35: f3, 3b: 4f 3f 3f 3f 3f, 44: 07 ff, b1: 07, ba: 03, bc: 36, c2: 0b",
    );
    for (commands, reads) in [
        ("00", "0f: c0"),
        ("11", "0f: 00"),
        ("36 00; 2a 00 04 00 30", "2a: 00 04 00 09"),
        ("ff 04", "fe: 10"),
        ("ff 00", "fe: 01"),
    ] {
        rig.write(commands);
        check(&mut rig, reads);
    }
}

#[test]
fn nt35590_reloads_some_registers_at_sleep_out_unless_fb_is_set() {
    let mut rig = Rig::new(Chip::Nt35590);
    rig.write("b0 11; ba 03; 11");
    check(&mut rig, "b0: 80, ba: 03");
    rig.write("b0 11; fb 01; 11");
    check(&mut rig, "b0: 11");
}

#[test]
fn nt35590_listens_on_three_lanes_until_told() {
    let mut rig = Rig::on(Chip::Nt35590, Link::new(3, 500)).lit();
    let picture = noise(rig.size(), 1);
    rig.stream(&picture, Mode::SyncPulse, PixelFormat::Rgb888);
    assert!(rig.frame() == picture);
}

#[test]
fn tftmd089030_reads() {
    let mut rig = Rig::new(Chip::Tftmd089030);
    rig.write("51 a5; 53 ff");
    check(&mut rig, "52: a5 00, 54: 2c");
    check(&mut rig, "ce: 00");
    rig.write("b0 04");
    assert!(rig.read(0xce).ends_with("fa ff 04 00"));
    rig.write("ce 01 02 03; ce 04");
    check(&mut rig, "ce: 04 02 03");
    let descriptor = hex(&rig.read(0xa1));
    assert_eq!(
        (descriptor.len(), descriptor[6], descriptor[25]),
        (26, 0x00, 0xff)
    );
}

/// The JD9165's sections 6.3.5 to 6.3.7: the first pixel of the frame.
#[test]
fn the_corner_pixel_follows_each_frame_of_video() {
    for chip in [Chip::Jd9165, Chip::Generic] {
        let mut rig = Rig::new(chip).lit();
        for seed in 0..2 {
            let picture = noise(rig.size(), seed);
            rig.stream(&picture, Mode::SyncEvent, PixelFormat::Rgb888);
            let [red, green, blue] = picture[(0, 0)].0;
            check(
                &mut rig,
                &format!("06: {red:02x}, 07: {green:02x}, 08: {blue:02x}"),
            );
        }
    }
}
