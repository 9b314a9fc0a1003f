//! The command layer under load, on the chips whose profiles change how it is built.

use ddic_protocol::{Mode, Packet, PixelFormat, Speed};
use ddic_sim::Link;
use ddic_testbench::{Chip, Rig, noise, packet};

use crate::random::traffic::bring_up;

pub const CHIPS: [Chip; 2] = [Chip::Jd9165, Chip::Nt35590];

/// Reset, unlocked and lit, on its fastest link.
pub fn lit(chip: Chip, video: bool) -> Rig {
    let mut rig = Rig::on(
        chip,
        Link::new(4, chip.config().profile.link.max_mbps_on(4)),
    );
    relight(&mut rig, video);
    rig
}

fn relight(rig: &mut Rig, video: bool) {
    rig.pulse_resx(10 * ddic_sim::US);
    for command in bring_up(rig.bench().config(), 4, video) {
        rig.send(Speed::Lp, &Packet::command(command[0], &command[1..]));
    }
}

fn burst(rig: &mut Rig, packets: &[&str]) {
    rig.raw(
        Speed::Hs,
        &Vec::from_iter(packets.iter().flat_map(|text| packet(text))),
    );
}

#[test]
fn a_full_queue_overflows_aloud_and_then_takes_commands_again() {
    for chip in CHIPS {
        let mut rig = lit(chip, false);
        let command = packet(&format!("39 c5 {}", "33 ".repeat(63)));
        rig.raw(Speed::Hs, &command.repeat(100));
        assert_eq!(rig.errors(), [], "{chip:?}");
        rig.raw(Speed::Hs, &command.repeat(400));
        assert!(matches!(rig.errors()[..], [("overflow", _)]), "{chip:?}");
        rig.write("c6 44");
        assert_eq!(rig.read(0xc6), "44", "{chip:?}");
    }
}

#[test]
fn vendor_writes_with_no_gap_take_no_slot_from_before_a_reset() {
    for chip in CHIPS {
        let mut rig = lit(chip, false);
        burst(&mut rig, &["15 c5 01", "15 c6 02"]);
        relight(&mut rig, false);
        burst(&mut rig, &["15 c6 03", "15 c5 04"]);
        relight(&mut rig, false);
        burst(&mut rig, &["15 c7 05", "15 c6 06", "15 c5 07"]);
        let read = [0xc7, 0xc6, 0xc5].map(|opcode| rig.read(opcode));
        assert_eq!(read, ["05", "06", "07"], "{chip:?}");
    }
}

#[test]
fn a_vendor_register_is_seen_in_no_other_page() {
    for chip in CHIPS {
        let select = chip.config().profile.vendor.unwrap().page_select.unwrap();
        let mut rig = lit(chip, false);
        // With the home page and the one that lit the chip, these are all 16 that it can hold.
        for (page, opcode) in (0x03..=0xd3_u8).step_by(0x10).zip(0xc0..) {
            rig.send(Speed::Hs, &Packet::command(select, &[page]));
            rig.send(Speed::Hs, &Packet::command(opcode, &[0x5a]));
            assert_eq!(rig.read(opcode), "5a", "{chip:?} {page:02x}");
            for other in (0..8).map(|bit| page ^ 1 << bit) {
                rig.send(Speed::Hs, &Packet::command(select, &[other]));
                assert_eq!(rig.read(opcode), "00", "{chip:?} {page:02x} {other:02x}");
            }
        }
    }
}

#[test]
fn video_is_shown_from_a_damaged_burst_and_from_packets_longer_than_the_queue() {
    for chip in CHIPS {
        let mut rig = lit(chip, true);
        let picture = noise(rig.size(), 1);
        let mut bytes = [packet("05 28"), packet("01")].concat();
        for row in picture.chunks(3 * 48) {
            let line = Packet::new(0x3e, [row, &[0x55; 9000]].concat()).unwrap();
            // The end of VSYNC starts a line, but no frame.
            bytes.extend([packet("11"), line.to_bytes()].concat());
        }
        rig.damaged_burst(&[bytes, packet("21")].concat(), [1, 0, 0, 0], 0);
        assert_eq!(rig.errors(), [("sot", 1)], "{chip:?}");
        assert!(rig.look().frame == picture, "{chip:?}");
    }
}

#[test]
fn half_ram_keeps_up_with_four_lanes_of_rgb888() {
    let mut rig = Rig::on(Chip::Nt35590, Link::new(4, 850));
    relight(&mut rig, false);
    rig.write("3a 77");
    rig.send(Speed::Hs, &Packet::command(0x2c, &[0xff; 65_534]));
    assert!(rig.frame().iter().all(|&level| level == 255));
}

#[test]
fn a_command_that_finds_no_room_is_dropped_whole() {
    let mut rig = lit(Chip::Jd9165, false);
    let parameters = "01 02 03 04 05 06 07 08 09 0a 0b";
    rig.raw(
        Speed::Hs,
        &packet(&format!("39 c5 {parameters}")).repeat(3000),
    );
    assert!(matches!(rig.errors()[..], [("overflow", _)]));
    assert_eq!(rig.read(0xc5), parameters);
}

#[test]
fn a_bad_command_is_not_released_with_the_good_one_after_it() {
    for chip in CHIPS {
        let mut rig = lit(chip, false);
        let mut bad = packet("39 c5 01");
        *bad.last_mut().unwrap() ^= 1;
        rig.raw(Speed::Hs, &[bad, packet("15 c6 02")].concat());
        rig.ask();
        assert_eq!([rig.read(0xc5), rig.read(0xc6)], ["00", "02"], "{chip:?}");
    }
}

#[test]
fn resx_drops_the_commands_that_still_wait() {
    for chip in CHIPS {
        let mut rig = lit(chip, false);
        let sleep_out = packet(&format!("39 11 {}", "00 ".repeat(63)));
        rig.raw(Speed::Hs, &sleep_out.repeat(100));
        rig.pulse_resx(10 * ddic_sim::US);
        rig.write("00");
        assert!(!rig.look().awake, "{chip:?}");
    }
}

#[test]
fn a_command_does_not_overtake_the_pixels_before_it() {
    let mut rig = lit(Chip::Nt35590, false);
    let mut picture = noise(rig.size(), 2);
    // Half-RAM keeps greys exactly.
    picture
        .pixels_mut()
        .for_each(|pixel| pixel.0 = [pixel[0]; 3]);
    rig.write("3a 77");
    let pixels = Packet::command(0x2c, &picture).to_bytes();
    // The NOPs hold the queue up, so that the command follows the last pixel at once.
    let padding = packet(&format!("39 00 {}", "00 ".repeat(999))).repeat(3);
    rig.raw(Speed::Hs, &[padding, pixels, packet("15 36 c0")].concat());
    assert!(rig.frame() == picture);
}

#[test]
fn normal_mode_ends_all_pixels_on_and_nothing_else_does() {
    let mut rig = lit(Chip::Jd9165, false);
    let picture = noise(rig.size(), 3);
    rig.write("23; 00; 20; 29; 34");
    rig.stream(&picture, Mode::SyncEvent, PixelFormat::Rgb888);
    assert!(rig.frame().iter().all(|&level| level == 255));
    rig.write("13");
    rig.stream(&picture, Mode::SyncEvent, PixelFormat::Rgb888);
    assert!(rig.frame() == picture);
}
