use std::collections::BTreeSet;

use ddic_protocol::{Packet, Speed};
use ddic_sim::{Bench, Link, MS, Wiring};
use ddic_testbench::reference::wire::{self, flipped};
use ddic_testbench::{Chip, Rig, hex, noise, packet};

/// LP, and HS on each number of lanes.
fn every_way() -> impl Iterator<Item = (Speed, Link)> {
    let hs = [(1, 700), (2, 150), (3, 400), (4, 1000)]
        .map(|(lanes, rate)| (Speed::Hs, Link::new(lanes, rate)));
    [(Speed::Lp, Link::new(1, 500))].into_iter().chain(hs)
}

#[test]
fn the_datasheets_packets_pass() {
    let vectors = "15 35 01 1e  05 10 00 2c  15 26 01 3e  22 45 32 0f  37 f0 01 3f  15 3c 01 21  29 01 00 06 01 0e 1e
        39 05 00 36 2a 00 12 01 ef bd 2a  39 04 00 2c 2c 23 12 a2 20 d7  39 03 00 09 2c 23 12 63 a5  08 0f 0f 01";
    for (speed, link) in every_way() {
        let mut rig = Rig::on(Chip::Generic, link);
        rig.raw(speed, &hex(vectors));
        assert_eq!(rig.errors(), []);
        rig.raw(speed, &hex("39 03 00 36 2c 23 12 63 a5"));
        assert_eq!(
            rig.errors(),
            [("ecc_multi", 1)],
            "the NT35590 sheet's misprint"
        );
    }
}

#[test]
fn any_one_wrong_header_bit_is_corrected() {
    for (speed, link) in every_way() {
        let mut rig = Rig::on(Chip::Generic, link);
        for (bit, form) in (0..32).flat_map(|bit| [(bit, "15"), (bit, "39")]) {
            let level = format!("{:02x}", bit * 2 + usize::from(form == "39") + 1);
            rig.raw(
                speed,
                &[
                    packet("09 aa").repeat(bit % 4),
                    flipped(&packet(&format!("{form} 51 {level}")), &[bit]),
                ]
                .concat(),
            );
            assert_eq!(rig.read(0x52), level);
        }
        assert_eq!(
            rig.errors(),
            [("ecc_single", 60)],
            "ECC bits 7 and 6 are ignored"
        );
    }
}

#[test]
fn any_two_wrong_header_bits_drop_the_rest_of_the_transmission() {
    let mut rig = Rig::new(Chip::Generic);
    for (first, second) in (0..30).flat_map(|first| (0..first).map(move |second| (first, second))) {
        rig.raw(
            Speed::Hs,
            &[
                flipped(&packet("15 51 77"), &[first, second]),
                packet("05 11"),
            ]
            .concat(),
        );
    }
    assert_eq!(rig.errors(), [("ecc_multi", 435)]);
    rig.ask();
    assert_eq!((rig.read(0x52), rig.read(0x0a)), ("00".into(), "08".into()));
}

#[test]
fn a_bad_checksum_changes_nothing_and_the_next_packet_is_received() {
    for (speed, link) in every_way() {
        let mut rig = Rig::on(Chip::Generic, link);
        let good = packet("39 51 77 01 02 03");
        for bit in 32..8 * good.len() {
            rig.raw(
                speed,
                &[flipped(&good, &[bit]), packet(&format!("15 5e {bit:02x}"))].concat(),
            );
        }
        assert_eq!(rig.errors(), [("checksum", 56)]);
        rig.ask();
        assert_eq!((rig.read(0x52), rig.read(0x5f)), ("00".into(), "57".into()));
    }
}

#[test]
fn a_zero_checksum_passes_only_where_the_profile_says() {
    for speed in [Speed::Lp, Speed::Hs] {
        for (chip, errors) in [(Chip::Generic, &[][..]), (Chip::Jd9852, &[("checksum", 1)])] {
            let mut rig = Rig::new(chip);
            rig.raw(speed, &hex("39 01 00 15 11 00 00"));
            assert_eq!(rig.errors(), errors);
            assert_eq!(
                (rig.look().awake, rig.look().unchecked.is_some()),
                (errors.is_empty(), errors.is_empty())
            );
        }
    }
}

#[test]
fn half_of_a_zero_checksum_is_not_one_on_any_lane() {
    for (lead, checksum) in
        (0..4).flat_map(|lead| ["00 00", "00 01", "01 00"].map(|own| (lead, own)))
    {
        for rest in [vec![], packet("05 29")] {
            let mut rig = Rig::on(Chip::Generic, Link::new(4, 500));
            let filler = Packet::new(0x09, vec![0x55; lead]).unwrap().to_bytes();
            let write = hex(&format!("39 01 00 15 11 {checksum}"));
            rig.raw(Speed::Hs, &[filler, write, rest].concat());
            assert_eq!(rig.look().awake, checksum == "00 00", "{lead} {checksum}");
        }
    }
}

/// A slower link's trail is too short to show that it filled out a header.
#[test]
fn a_transmission_cut_anywhere_is_an_error_and_runs_nothing() {
    for (speed, link) in every_way().filter(|(_, link)| link.lane_mbps >= 400) {
        for whole in [
            packet("15 51 77"),
            packet("39 51 f7 92 83 14 95"),
            packet(&format!("39 51 {}", "c3 ".repeat(60))),
            packet(&format!("39 51 {}", "5a ".repeat(200))),
        ] {
            for length in 1..whole.len().min(13) {
                let mut rig = Rig::on(Chip::Generic, link.clone());
                rig.raw(speed, &[&packet("15 5e 11"), &whole[..length]].concat());
                let (errors, missing) = (rig.errors(), whole.len() - length);
                // If the packet seems to end just where the trail does, only its checksum tells.
                let can_tell = speed == Speed::Lp || !(3..=80).contains(&missing);
                let noticed = if can_tell {
                    errors == [("length", 1)]
                } else {
                    !errors.is_empty()
                };
                assert!(
                    noticed,
                    "{speed:?} on {}: {:02x?} gave {errors:?}",
                    link.lanes,
                    &whole[..length]
                );
                rig.ask();
                assert_eq!((rig.read(0x52), rig.read(0x5f)), ("00".into(), "11".into()));
            }
        }
    }
}

#[test]
fn an_unknown_type_drops_the_rest_but_another_channel_is_only_skipped() {
    for (speed, link) in every_way() {
        let mut rig = Rig::on(Chip::Generic, link);
        rig.raw(
            speed,
            &[packet("45 29"), packet("b9 51 15 51 77"), packet("05 11")].concat(),
        );
        rig.raw(speed, &[packet("2f 12 34"), packet("05 29")].concat());
        assert_eq!(rig.errors(), [("data_type", 1), ("virtual_channel", 2)]);
        rig.ask();
        assert_eq!((rig.read(0x0a), rig.read(0x52)), ("98".into(), "00".into()));
    }
}

/// The types are those of Linux's `mipi_display.h` that no panel here decodes.
#[test]
fn only_a_chip_that_takes_every_data_type_carries_on_after_a_rare_one() {
    let short = ["07", "16"].map(|kind| format!("{kind} 01 00"));
    let long = ["0a", "0b", "0c", "1c", "2c", "3d", "0d", "1d"];
    // A payload that was taken for a header would wake the chip.
    let long = long.map(|kind| format!("{kind} 05 11 00 36 5a"));
    let rare = Vec::from_iter(short.iter().chain(&long).map(|text| packet(text)));
    for (speed, link) in every_way() {
        let mut rig = Rig::on(Chip::Generic, link);
        for (level, rare) in (0x10..).zip(&rare) {
            let write = Packet::command(0x51, &[level]).to_bytes();
            rig.raw(speed, &[&rare[..], &write].concat());
            assert_eq!(rig.read(0x52), format!("{level:02x}"));
        }
        assert_eq!(rig.errors(), []);
        assert!(!rig.look().awake);
    }
    let mut rig = Rig::new(Chip::Jd9852);
    for rare in &rare {
        rig.raw(Speed::Hs, &[&rare[..], &packet("05 11")].concat());
    }
    assert_eq!(rig.errors(), [("data_type", 10)]);
    assert!(!rig.look().awake);
}

#[test]
fn packets_of_any_length_follow_each_other_at_full_rate() {
    for lanes in 1..=4 {
        let mut random = fastrand::Rng::with_seed(lanes.into());
        let mut rig = Rig::on(Chip::Generic, Link::new(lanes, 1000)).lit();
        let picture = noise(rig.size(), 3);
        let mut burst = [
            Packet::new(0x19, vec![0xb8; 65_535]).unwrap().to_bytes(),
            packet("09").repeat(3000),
            packet("05 2c"),
        ]
        .concat();
        let mut rest = &picture.as_raw()[..];
        while !rest.is_empty() {
            let (now, later) = rest.split_at(random.usize(..9).min(rest.len()));
            burst.extend(Packet::command(0x3c, now).to_bytes());
            burst.extend(
                Packet::new(0x09, vec![0xff; random.usize(..5)])
                    .unwrap()
                    .to_bytes(),
            );
            rest = later;
        }
        burst.extend(Packet::command(0x51, &[0x42; 65_534]).to_bytes());
        rig.raw(Speed::Hs, &burst);
        assert_eq!(rig.read(0x52), "42");
        assert!(rig.frame() == picture);
    }
}

#[test]
fn each_bit_of_a_word_count_counts_at_every_byte_of_a_beat() {
    let mut rig = Rig::on(Chip::Generic, Link::new(4, 1000));
    for (bit, offset) in (0..16).flat_map(|bit| (0..4).map(move |offset| (bit, offset))) {
        let level = format!("{:02x}", 4 * bit + offset + 1);
        let nulls = [offset, 1 << bit].map(|length| wire::long(0x09, &vec![0x5a; length]));
        rig.raw(
            Speed::Hs,
            &[nulls.concat(), packet(&format!("15 51 {level}"))].concat(),
        );
        assert_eq!(rig.read(0x52), level, "{bit} {offset}");
    }
    assert_eq!(rig.errors(), []);
}

#[test]
fn every_short_length_ends_on_every_lane_before_each_kind_of_packet_and_before_the_trail() {
    for (speed, link) in every_way().skip(1) {
        let (lanes, mut rig) = (usize::from(link.lanes), Rig::on(Chip::Generic, link));
        let shapes = (0..lanes).flat_map(|offset| (0..12).map(move |length| (offset, length)));
        for (level, (offset, length)) in (1..).zip(shapes) {
            let nulls = [offset, length].map(|length| wire::long(0x09, &vec![0x5a; length]));
            rig.raw(speed, &nulls.concat());
            for (form, level) in [("15", level), ("39", level + 0x80)] {
                let write = packet(&format!("{form} 51 {level:02x}"));
                rig.raw(speed, &[nulls.concat(), write].concat());
                assert_eq!(hex(&rig.read(0x52)), [level], "{lanes} {offset} {length}");
            }
        }
        assert_eq!(rig.errors(), [], "{lanes}");
    }
}

#[test]
fn sound_packets_after_an_eotp_are_still_received() {
    for (speed, link) in every_way() {
        let mut rig = Rig::on(Chip::Generic, link);
        let packets = ["08 0f 0f", "05 11", "08 0f 0f", "15 51 42", "05 29"];
        rig.raw(speed, &packets.map(packet).concat());
        assert_eq!([rig.read(0x52), rig.read(0x0a)], ["42", "9c"]);
        assert_eq!(rig.errors(), []);
    }
}

/// A chip whose core clock has exactly the period of the byte clock, at 1.2 Gb/s a lane.
fn with_no_clock_margin(lanes: u8) -> Rig {
    let (link, mut config) = (Link::new(lanes, 1200), Chip::Generic.config());
    let (second, byte_period) = (1000 * MS, 8 * link.unit_interval());
    config.core_hz = (second / byte_period) as u32;
    assert_eq!(second / u64::from(config.core_hz), byte_period);
    let wiring = Wiring::straight(&config.profile, lanes);
    let bench = Bench::with_device(&config, Chip::Generic.model().power_up(), wiring);
    Rig::around(bench, link)
}

#[test]
fn a_frame_in_one_burst_needs_no_faster_core_clock_with_packets_at_every_offset() {
    for lanes in 1..=4 {
        let mut random = fastrand::Rng::with_seed(lanes.into());
        let mut rig = with_no_clock_margin(lanes).lit();
        let picture = noise(rig.size(), 4);
        let (mut burst, mut placed, mut corrected) = (packet("01"), BTreeSet::new(), 0);
        for (line, row) in picture.chunks(3 * 48).enumerate() {
            for (identifier, payload) in [(0x21, &[][..]), (0x31, &[]), (0x3e, row)] {
                // A stall of one clock at each of these would overflow the crossing many times.
                for _ in 0..60 {
                    let blanking = vec![random.u8(..); random.usize(..20)];
                    placed.insert((0x19, blanking.len(), burst.len() % usize::from(lanes)));
                    let flips = Vec::from_iter(random.bool().then(|| random.usize(..30)));
                    corrected += flips.len() as u32;
                    let bytes = Packet::new(0x19, blanking).unwrap().to_bytes();
                    burst.extend(flipped(&bytes, &flips));
                }
                while burst.len() % 4 != line % 4 {
                    burst.extend(packet("19 00"));
                }
                placed.insert((identifier, 0, burst.len() % usize::from(lanes)));
                burst.extend(Packet::new(identifier, payload).unwrap().to_bytes());
            }
        }
        assert_eq!(placed.len(), (20 + 3) * usize::from(lanes));
        rig.raw(Speed::Hs, &burst);
        assert_eq!(rig.errors(), [("ecc_single", corrected)], "{lanes}");
        assert!(rig.look().frame == picture, "{lanes}");
    }
}

#[test]
fn a_header_ruined_into_trail_is_not_lost_in_silence() {
    let mut rig = Rig::new(Chip::Generic);
    rig.raw(
        Speed::Hs,
        &[packet("05 11"), vec![0; 4], vec![0x5a; 400]].concat(),
    );
    assert_eq!(rig.errors(), [("ecc_multi", 1)]);
}

#[test]
fn a_header_ruined_into_trail_is_given_away_by_the_eotp_after_it() {
    for (lanes, between) in
        (1..=3).flat_map(|lanes| ["15 51 77", "39 51 77"].map(|own| (lanes, own)))
    {
        let send = |last: &[u8]| {
            let mut rig = Rig::on(Chip::Generic, Link::new(lanes, 500));
            let vsync = flipped(&packet("01"), &[0]);
            rig.raw(
                Speed::Hs,
                &[&packet("05 11"), &vsync, &packet(between), last].concat(),
            );
            rig.errors()
        };
        assert_eq!(send(&packet("08 0f 0f")), [("ecc_multi", 1)], "{lanes}");
        // Anything less could be the noise after a trail.
        let near = (0..24)
            .filter(|bit| !matches!(bit, 6 | 7))
            .map(|bit| flipped(&hex("08 0f 0f"), &[bit]));
        for near in near
            .map(|own| wire::short(own[0], &own[1..]))
            .chain([hex("08 0f 0f 00")])
        {
            assert_eq!(send(&near), [], "{lanes} {near:02x?}");
        }
    }
}

#[test]
fn a_missing_eotp_is_an_error_only_where_the_profile_demands_one() {
    let mut rig = Rig::new(Chip::Sampler);
    rig.raw(Speed::Hs, &[packet("05 11"), packet("08 0f 0f")].concat());
    rig.write("29");
    assert_eq!(rig.errors(), []);
    rig.raw(Speed::Hs, &packet("05 11"));
    assert_eq!(rig.errors(), [("protocol", 1)]);
}

/// The trail makes it 29 03 00 00, which ECC turns into a write of FF FF with a good checksum.
#[test]
fn a_header_that_is_cut_is_not_corrected_into_a_command() {
    let mut rig = Rig::on(Chip::Generic, Link::new(4, 500));
    rig.raw(Speed::Hs, &[0x29, 0x03]);
    assert_eq!(rig.errors(), [("length", 1)]);
}

#[test]
fn more_commands_than_the_queue_holds_overflow_aloud() {
    let mut rig = Rig::on(Chip::Generic, Link::new(4, 1000));
    let command = packet(&format!("39 51 {}", "33 ".repeat(63)));
    rig.raw(Speed::Hs, &command.repeat(100));
    assert_eq!(rig.errors(), []);
    rig.raw(Speed::Hs, &command.repeat(400));
    assert!(matches!(rig.errors()[..], [("overflow", _)]));
    rig.write("51 44");
    assert_eq!(rig.read(0x52), "44");
}
