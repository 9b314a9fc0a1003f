use ddic_protocol::Speed;
use ddic_sim::{Bench, Link, MS, Reply, Wiring};
use ddic_testbench::{Chip, Rig, hex, packet};

fn said(text: &str) -> String {
    Reply::Packet(packet(text)).to_string()
}

const ONE_WRONG_BIT: &str = "05 00 00 0b";
const BAD_CHECKSUM: &str = "29 01 00 06 01 0e 1f";

#[test]
fn replies_take_the_shortest_packet_within_the_return_size() {
    let mut rig = Rig::new(Chip::Jd9852);
    rig.write("11; 29");
    assert_eq!(rig.ask(), ["ack"]);
    rig.lp("06 0a");
    assert_eq!(rig.ask(), ["21 9c 00 1e"]);
    for (size, dcs, generic) in [
        ("01", "21 98", "11 98"),
        ("02", "22 98 51", "12 98 51"),
        ("03", "1c 98 51 01", "1a 98 51 01"),
        ("ff", "1c 98 51 01", "1a 98 51 01"),
    ] {
        rig.lp(&format!("37 {size}"));
        for (read, reply) in [("06 04", dcs), ("14 04", generic), ("24 04 00", generic)] {
            rig.raw(Speed::Hs, &[packet(read), packet("08 0f 0f")].concat());
            assert_eq!(rig.ask(), [said(reply)]);
        }
    }
    rig.write("01");
    assert_eq!(rig.read_again(0x04), "98", "the return size resets to 1");
}

#[test]
fn every_turnaround_is_answered() {
    for chip in Chip::representative() {
        let mut rig = Rig::new(chip);
        rig.address(Some(0));
        for read in ["06 7b", "04", "14 e7"] {
            rig.lp(read);
            assert_eq!(rig.ask().len(), 1, "{chip:?} {read}");
        }
        assert_eq!([rig.ask(), rig.ask()], [["ack"]; 2]);
    }
}

/// JD9852 section 7.1.8.1.
#[test]
fn errors_are_gathered_reported_once_and_spoil_a_read_unless_corrected() {
    let mut rig = Rig::new(Chip::Jd9852);
    rig.raw(Speed::Lp, &hex(ONE_WRONG_BIT));
    rig.raw(Speed::Lp, &hex(BAD_CHECKSUM));
    rig.write("00");
    assert_eq!([rig.ask(), rig.ask()], [[said("02 00 05")], ["ack".into()]]);

    let read = packet("06 0a");
    rig.raw(Speed::Lp, &[read[0], read[1] ^ 0x10, read[2], read[3]]);
    assert_eq!(rig.ask(), [said("21 08"), said("02 00 01")]);
    rig.raw(Speed::Lp, &[read[0], read[1] ^ 0x11, read[2], read[3]]);
    assert_eq!(rig.ask(), [said("02 00 02")]);
    rig.lp("46 0a");
    assert_eq!(rig.ask(), [said("02 00 10")]);
    rig.damaged_burst(&read, [1, 0, 0, 0], 0);
    assert_eq!(rig.ask(), [said("02 01 00")]);
    rig.escape(&[&[0x87], &read[..]].concat(), 2);
    assert_eq!(rig.ask(), [said("02 10 00")]);
}

#[test]
fn a_software_reset_keeps_the_report_and_any_error_sets_the_flag() {
    let mut rig = Rig::new(Chip::Jd9852);
    rig.lp("2f");
    assert_eq!(rig.read(0x0e), "01");
    rig.raw(Speed::Lp, &hex(BAD_CHECKSUM));
    rig.write("01");
    assert_eq!(rig.ask(), [said("02 00 04")]);
}

#[test]
fn a_read_with_no_turnaround_is_a_protocol_error() {
    let mut rig = Rig::new(Chip::Jd9852);
    rig.lp("06 0a");
    rig.write("00");
    assert_eq!(rig.ask(), [said("02 00 80")]);
    assert_eq!(rig.errors(), [("protocol", 1)]);
}

#[test]
fn so_it_is_when_pixels_follow_the_read_on_a_chip_that_reports_one_packet() {
    for kind in ["39 2c", "3e"] {
        for (speed, bytes) in [(Speed::Lp, 3), (Speed::Hs, 3), (Speed::Hs, 300)] {
            let mut rig = Rig::new(Chip::Nt35590);
            rig.write("ba 03");
            rig.lp("06 0a");
            rig.raw(speed, &packet(&format!("{kind} {}", "55 ".repeat(bytes))));
            assert_eq!(rig.ask(), [said("02 00 80")], "{kind} {speed:?}");
            rig.write("00");
            assert_eq!(rig.ask(), ["ack"], "{kind} {speed:?}");
        }
    }
}

#[test]
fn each_chip_reports_its_own_bits() {
    // A false control, then a packet cut short.
    for (chip, report) in [
        (Chip::Jd9852, "02 40 20"),
        (Chip::St7102, "02 40 00"),
        (Chip::Nt35590, "02 40 00"),
        (Chip::Tftmd089030, ""),
    ] {
        let mut rig = Rig::new(chip);
        rig.address(Some(0));
        rig.drive_data_lane(&[(0b10, 60_000), (0b11, 60_000)]);
        rig.raw(Speed::Lp, &[0x05, 0x11]);
        assert_eq!(
            rig.ask(),
            [if report.is_empty() {
                "ack".into()
            } else {
                said(report)
            }],
            "{chip:?}"
        );
        assert_eq!(rig.errors(), [("false_control", 1), ("length", 1)]);
    }
}

#[test]
fn some_chips_report_only_the_last_packet_but_count_them_all() {
    for chip in [Chip::St7102, Chip::Nt35590] {
        let mut rig = Rig::new(chip);
        rig.raw(Speed::Lp, &hex(ONE_WRONG_BIT));
        rig.raw(Speed::Lp, &[hex(BAD_CHECKSUM), packet("08 0f 0f")].concat());
        assert_eq!(rig.ask(), [said("02 00 04")]);
        rig.raw(Speed::Lp, &hex(BAD_CHECKSUM));
        rig.write("00");
        assert_eq!(rig.ask(), ["ack"]);
        assert_eq!(
            [0x0e, 0x05, 0x05, 0x0e].map(|opcode| rig.read(opcode)),
            ["01", "03", "00", "00"]
        );
    }
}

#[test]
fn the_error_count_overflows_as_each_chip_has_it() {
    for (chip, count) in [(Chip::Jd9852, "ff"), (Chip::St7102, "82")] {
        let mut rig = Rig::new(chip);
        rig.raw(Speed::Hs, &hex(ONE_WRONG_BIT).repeat(130));
        rig.ask();
        assert_eq!(rig.read(0x05), count);
    }
}

#[test]
fn the_nt35590_reads_out_its_errors_and_its_payload_count() {
    let mut rig = Rig::new(Chip::Nt35590);
    rig.raw(Speed::Lp, &hex(BAD_CHECKSUM));
    rig.write("2a 00 00 00 0f");
    assert_eq!(
        [0xab, 0xab, 0xac].map(|opcode| rig.read(opcode)),
        ["04 00", "00 00", "00 05"]
    );
}

#[test]
fn a_second_turnaround_waits_for_the_tearing_effect() {
    for (chip, setup, replies) in [
        (Chip::Generic, "00", ["ack", "te", "te"]),
        (Chip::Nt35590, "c2 08", ["ack", "te", "ack"]),
        (Chip::St7102, "00", ["ack"; 3]),
    ] {
        let mut rig = Rig::new(chip).lit();
        rig.write(&format!("{setup}; 35 00"));
        rig.idle(MS);
        for reply in replies {
            assert_eq!(rig.ask(), [reply], "{chip:?}");
            assert!(reply == "ack" || rig.bench().outputs().te == 1);
        }
        rig.write("34");
        assert_eq!([rig.ask(), rig.ask()], [["ack"]; 2]);
    }
}

#[test]
fn a_tearing_effect_that_is_two_frames_late_is_reported_as_a_timeout() {
    // The chip is built for 60 Hz, and its pixel clock runs at a third of that pace.
    let (model, mut config) = (Chip::Generic.model(), Chip::Generic.config());
    assert_eq!(config.profile.panel.refresh_hz, 60);
    config.profile.panel.refresh_hz = 20;
    let bench = Bench::with_device(
        &config,
        model.power_up(),
        Wiring::straight(&config.profile, 4),
    );
    let mut rig = Rig::around(bench, Link::new(4, 500)).lit();
    rig.write("35 00");
    assert_eq!(rig.ask(), ["ack"]);
    // The first wait may begin anywhere in a frame.
    assert!((0..3).any(|_| rig.ask() == ["te"]));
    let asked = rig.bench().now();
    assert_eq!(rig.ask(), [said("02 20 00")]);
    assert_eq!((rig.bench().now() - asked) / MS, 33);
}

#[test]
fn with_no_scan_of_its_own_a_chip_acknowledges_in_place_of_the_tearing_effect() {
    let mut rig = Rig::new(Chip::Generic);
    rig.write("35 00");
    assert_eq!([rig.ask(), rig.ask()], [["ack"]; 2], "asleep");
    rig.write("11");
    rig.lp("01");
    assert_eq!([rig.ask(), rig.ask()], [["ack"]; 2], "in video mode");
}

/// The example under the NT35590's command A8h.
#[test]
fn the_descriptor_continues_where_it_stopped() {
    let mut rig = Rig::new(Chip::Nt35590);
    rig.lp("37 05 00");
    assert_eq!(
        [0xa8, 0xa8].map(|opcode| rig.read_again(opcode)),
        ["00 00 00 00 00", "00 ff"]
    );
    rig.lp("37 04 00");
    assert_eq!(rig.read_again(0xa1), "00 00 00 00");
    rig.write("51 20");
    assert_eq!(
        [0xa8, 0xa8].map(|opcode| rig.read_again(opcode)),
        ["00 00 ff", "ff"]
    );
}

#[test]
fn a_register_that_sleep_out_reloads_fails_no_self_diagnosis() {
    let mut rig = Rig::new(Chip::Nt35590);
    rig.write("b0 dd; 11");
    assert_eq!([rig.read(0xb0), rig.read(0x0f)], ["80", "c0"]);
}

#[test]
fn checksums_follow_the_registers_and_agree() {
    let mut rig = Rig::new(Chip::St7102).lit();
    let mut sums = std::collections::BTreeSet::new();
    for command in ["00", "51 80", "36 03"] {
        rig.write(command);
        assert_eq!(
            (rig.read(0xaa), rig.read(0x0f)),
            (rig.read(0xaf), "c0".into())
        );
        sums.insert(rig.read(0xaf));
    }
    assert_eq!(sums.len(), 3);
}
