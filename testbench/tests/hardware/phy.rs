use ddic_protocol::{LpLevels, Mode, PixelFormat, Speed};
use ddic_sim::{Bench, Link, MS, NS, US, Wiring};
use ddic_testbench::{Chip, Rig, noise, packet};

/// The states of an LP transmission, each 50 ns long.
fn lp_states(bytes: &[u8]) -> Vec<(u8, u64)> {
    let bits = [&[0x87], bytes]
        .concat()
        .into_iter()
        .flat_map(|byte| (0..8).map(move |bit| byte >> bit & 1));
    let marks = bits.flat_map(|bit| [1 << bit, 0b00]);
    [0b10, 0b00, 0b01, 0b00]
        .into_iter()
        .chain(marks)
        .chain([0b10, 0b11])
        .map(|state| (state, 50 * NS))
        .collect()
}

#[test]
fn glitches_on_the_lp_wires_change_nothing() {
    for chip in [Chip::Generic, Chip::Jd9852] {
        for wire in [0b01, 0b10, 0b11] {
            let mut rig = Rig::new(chip);
            let spiked = |(state, _): (u8, u64)| {
                [(state, 26 * NS), (state ^ wire, 8 * NS), (state, 26 * NS)]
            };
            let states = [vec![(0b11, 0); 3], lp_states(&packet("05 11"))].concat();
            rig.drive_data_lane(&states.into_iter().flat_map(spiked).collect::<Vec<_>>());
            assert_eq!(rig.read(0x0a), "98");
            assert_eq!(rig.errors(), []);
        }
    }
}

#[test]
fn lp_pulses_of_20_ns_are_seen() {
    for chip in [Chip::Generic, Chip::Jd9852] {
        let mut rig = Rig::new(chip);
        let states: Vec<_> = lp_states(&packet("05 11"))
            .into_iter()
            .map(|(state, _)| (state, 20 * NS + 100))
            .collect();
        rig.drive_data_lane(&states);
        assert_eq!(rig.read(0x0a), "98");
    }
}

#[test]
fn a_request_with_no_sequel_is_false_control() {
    for request in [
        &[0b10][..],
        &[0b01],
        &[0b10, 0b00],
        &[0b10, 0b00, 0b01],
        &[0b01, 0b10],
    ] {
        let mut rig = Rig::new(Chip::Generic);
        rig.drive_data_lane(
            &request
                .iter()
                .chain(&[0b11])
                .map(|&state| (state, 60 * NS))
                .collect::<Vec<_>>(),
        );
        assert_eq!(rig.ask(), ["02 40 00 21"], "{request:?}");
        assert_eq!(rig.errors(), [("false_control", 1)]);
    }
}

#[test]
fn an_unknown_escape_command_is_counted_and_its_data_ignored() {
    let mut rig = Rig::new(Chip::Generic);
    rig.escape(&[&[0xf9], &packet("05 11")[..]].concat(), 0);
    assert_eq!(rig.errors(), [("escape_entry", 1)]);
    assert!(!rig.look().awake);
}

#[test]
fn lp_data_that_ends_inside_a_byte_is_lp_sync() {
    let mut rig = Rig::new(Chip::Generic);
    rig.escape(&[&[0x87], &packet("05 00")[..]].concat(), 3);
    assert_eq!(rig.errors(), [("lp_sync", 1)]);
}

#[test]
fn lanes_wake_from_ulps() {
    let mut rig = Rig::new(Chip::Generic).lit();
    let mut enter = lp_states(&[]);
    enter.truncate(4);
    enter.extend(
        [0, 0, 0, 1, 1, 1, 1, 0]
            .into_iter()
            .flat_map(|bit| [(1 << bit, 50 * NS), (0b00, 50 * NS)]),
    );
    rig.drive_data_lane(&enter);
    rig.drive_clock_lane(&[(0b10, 50 * NS), (0b00, 50 * MS)]);
    let pins = *rig.bench().outputs();
    assert_eq!((pins.ulps, pins.clk_term, pins.hs_term), (0b11, 0, 0));

    rig.drive_clock_lane(&[(0b10, MS), (0b11, US)]);
    rig.drive_data_lane(&[(0b10, MS), (0b11, US)]);
    assert_eq!(rig.bench().outputs().ulps, 0);
    let picture = noise(rig.size(), 1);
    rig.draw(&picture, PixelFormat::Rgb888);
    assert!(rig.frame() == picture);
}

#[test]
fn lanes_are_terminated_only_in_hs() {
    let mut rig = Rig::new(Chip::Generic);
    let mut terminated_after = |clock: (bool, bool), data: (u8, u8)| {
        rig.bench().set_lp(
            0,
            LpLevels {
                clock_p: clock.0,
                clock_n: clock.1,
                data_p: data.0,
                data_n: data.1,
            },
        );
        rig.idle(60 * NS);
        let pins = rig.bench().outputs();
        (pins.clk_term, pins.hs_term)
    };
    assert_eq!(terminated_after((false, true), (0b1010, 0b1111)), (0, 0));
    assert_eq!(
        terminated_after((false, false), (0b1010, 0b1010)),
        (1, 0b0101)
    );
    assert_eq!(terminated_after((true, true), (0b1111, 0b1111)), (0, 0));
}

#[test]
fn a_stuck_burst_times_out_and_lets_go() {
    let mut rig = Rig::new(Chip::Jd9852);
    rig.drive_data_lane(&[(0b01, 60 * NS), (0b00, 9 * MS)]);
    assert_eq!(rig.bench().outputs().hs_term, 1);
    rig.idle(2 * MS);
    assert_eq!(rig.bench().outputs().hs_term, 0);
    rig.drive_data_lane(&[(0b11, US)]);
    rig.raw(Speed::Hs, &packet("05 11"));
    assert_eq!(rig.errors(), [("sot_sync", 1), ("timeout", 1)]);
    assert!(rig.look().awake);
}

/// At 40 Mb/s, 52,000 bytes take 10.4 ms.
#[test]
fn a_slow_packet_is_cut_only_where_its_payload_does_not_restart_the_timeout() {
    let null = ddic_protocol::Packet::new(0x09, vec![0xa5; 52_000]).unwrap();
    let burst = [null.to_bytes(), packet("05 11")].concat();
    for (chip, is_cut) in [(Chip::Generic, false), (Chip::St7102, true)] {
        let mut rig = Rig::on(chip, Link::new(1, 40));
        rig.raw(Speed::Hs, &burst);
        let errors = rig.errors();
        assert_eq!(errors.contains(&("timeout", 1)), is_cut, "{errors:?}");
        assert_eq!(errors.is_empty() && rig.look().awake, !is_cut, "{errors:?}");
    }
}

const TURN_REQUEST: [(u8, u64); 4] = [(0b10, 50 * NS), (0b00, 50 * NS), (0b10, 50 * NS), (0b00, 0)];

/// D-PHY 1.0: TTA-SURE is 1 to 2 TLPX, TTA-GET 5 and TTA-GO 4, and TLPX is 50 ns or more.
#[test]
fn a_turnaround_keeps_d_phy_s_timings() {
    for (chip, least_lp) in [
        (Chip::Jd9852, 50 * NS),
        (Chip::Generic, 50 * NS),
        (Chip::Jd9165, 100 * NS),
    ] {
        let mut rig = Rig::new(chip);
        rig.drive_data_lane(&TURN_REQUEST);
        let mut changes = vec![(rig.bench().now(), None)];
        let end = rig.bench().now() + 8 * US;
        rig.bench().watch_until(end, |bench| {
            if changes
                .last()
                .is_some_and(|&(_, drive)| drive != bench.chip_drive(0))
            {
                changes.push((bench.now(), bench.chip_drive(0)));
            }
        });
        let states: Vec<_> = changes
            .windows(2)
            .map(|pair| (pair[0].1, pair[1].0 - pair[0].0))
            .collect();
        let lp = states[2].1;
        let wires: Vec<u8> = states[1..].iter().filter_map(|&(drive, _)| drive).collect();
        let acknowledge = [1, 0, 1, 0, 2, 0, 1, 0, 1, 0, 1, 0, 1, 0, 2, 0];
        assert_eq!(
            wires,
            [
                &[0, 2, 3, 2, 0, 1, 0][..],
                &acknowledge,
                &[2, 3, 2, 0, 2, 0]
            ]
            .concat()
        );
        assert!((least_lp..=least_lp * 3 / 2).contains(&lp), "TLPX is {lp}");
        assert!(
            (lp..=2 * lp).contains(&states[0].1),
            "TTA-SURE is {} of {lp}",
            states[0].1
        );
        assert_eq!((states[1].1, states[states.len() - 1].1), (5 * lp, 4 * lp));
        assert!(states.iter().all(|&(_, length)| length >= lp));
    }
}

#[test]
fn contention_makes_the_chip_let_go_and_is_reported() {
    let mut rig = Rig::new(Chip::Generic);
    rig.drive_data_lane(&TURN_REQUEST);
    rig.idle(500 * NS);
    assert!(rig.bench().chip_drive(0).is_some());
    rig.bench().set_contention(true);
    rig.idle(50 * NS);
    assert_eq!(rig.bench().chip_drive(0), None);
    rig.bench().set_contention(false);
    rig.drive_data_lane(&[(0b11, US)]);
    assert_eq!(
        rig.ask(),
        [ddic_sim::Reply::Packet(packet("02 80 00")).to_string()]
    );
    assert_eq!(rig.errors(), [("contention", 1)]);
}

#[test]
fn resx_makes_the_chip_let_go_in_mid_reply() {
    let mut rig = Rig::new(Chip::Nt35590);
    // A thousand bytes of memory take 800 us to send.
    rig.raw(
        Speed::Lp,
        &[packet("37 e8 03"), packet("06 2e 00")].concat(),
    );
    rig.drive_data_lane(&TURN_REQUEST);
    rig.idle(20 * US);
    assert!(rig.bench().chip_drive(0).is_some());
    rig.bench().set_resx(false);
    rig.idle(10 * US);
    assert_eq!(rig.bench().chip_drive(0), None);
}

#[test]
fn a_bus_that_is_never_taken_back_times_out() {
    let mut rig = Rig::new(Chip::Jd9852);
    rig.drive_data_lane(&TURN_REQUEST);
    rig.idle(11 * MS);
    assert_eq!(rig.errors(), [("timeout", 1)]);
}

/// The tables of each datasheet's pin description.
#[test]
fn straps_undo_swapped_lanes_and_wires() {
    let cases = [
        (Chip::St7102, 0, [1, 2, 3, 0], true, false),
        (Chip::St7102, 1, [1, 0, 3, 2], false, true),
        (Chip::St7102, 2, [2, 1, 0, 3], true, false),
        (Chip::Jd9165, 0, [3, 2, 1, 0], false, false),
        (Chip::Jd9165, 1, [0, 1, 2, 3], true, true),
        (Chip::Jd9165, 2, [3, 2, 1, 0], true, true),
    ];
    for (chip, lane_swap, pads, pn_swap, crossed) in cases {
        let mut wiring = Wiring::straight(&chip.config().profile, 4);
        (
            wiring.lane_swap,
            wiring.pads,
            wiring.pn_swap,
            wiring.crossed,
        ) = (lane_swap, pads, pn_swap, crossed);
        let mut rig = Rig::around(Bench::new(chip.model(), wiring), Link::new(4, 500)).lit();
        let picture = noise(rig.size(), 2);
        rig.stream(&picture, Mode::Burst, PixelFormat::Rgb888);
        assert_eq!(rig.read(0x0a), "9c");
        assert!(rig.frame() == picture, "{wiring:?}");
    }
}
