use ddic_hdl::Config;
use ddic_protocol::{Mode, Packet, PixelFormat, Speed};
use ddic_sim::{Bench, Link, Model, NS, US, Wiring};
use ddic_testbench::{Chip, Rig, models, noise, packet};

const RATES: [u32; 9] = [80, 97, 133, 200, 333, 450, 620, 850, 1000];

fn rough_link(random: &mut fastrand::Rng, lanes: u8, rate: u32) -> Link {
    let mut link = Link::new(lanes, rate);
    (link.continuous_clock, link.eotp, link.noise, link.seed) =
        (random.bool(), random.bool(), true, random.u64(..1 << 32));
    link.skew_ui = [(); 4].map(|()| [0, 16, random.u8(0..=16)][random.usize(..3)]);
    link
}

/// Many short bursts, so that every kind of ending meets the trail.
fn survives_short_bursts(model: &Model, link: Link, random: &mut fastrand::Rng) {
    let wiring = Wiring::straight(&model.config().profile, link.lanes);
    let mut rig = Rig::around(Bench::new(model, wiring), link.clone()).lit();
    let picture = noise(rig.size(), link.seed);
    let (mut rest, mut opcode) = (&picture.as_raw()[..], 0x2c);
    while !rest.is_empty() {
        let (now, later) = rest.split_at(random.usize(..80).min(rest.len()));
        rig.send(Speed::Hs, &Packet::command(opcode, now));
        (rest, opcode) = (later, 0x3c);
    }
    let outcome = rig.look();
    assert!(
        outcome.link_errors.is_empty() && outcome.frame == picture,
        "{link:?}: {:?}",
        outcome.link_errors
    );
}

#[test]
fn every_rate_and_lane_count_survives_skew_noise_and_a_stopping_clock() {
    let mut random = fastrand::Rng::with_seed(1);
    for (lanes, rate) in (1..=4).flat_map(|lanes| RATES.map(|rate| (lanes, rate))) {
        for _ in 0..3 {
            let link = rough_link(&mut random, lanes, rate);
            survives_short_bursts(Chip::Generic.model(), link, &mut random);
        }
    }
}

#[test]
fn a_core_clock_for_2500_mbps_meets_the_same_timings() {
    let mut config = Chip::Generic.config();
    assert_eq!(config.core_hz, 150_000_000);
    config.core_hz = Config::core_hz_for(2500);
    let (model, mut random) = (models::load(&config), fastrand::Rng::with_seed(3));
    for lanes in 1..=4 {
        for rate in [80, 1200, 1500, 1501, 2000, 2500, 2500] {
            survives_short_bursts(&model, rough_link(&mut random, lanes, rate), &mut random);
        }
    }
}

/// Sixteen ones on each lane, and then 1,024 bits of this byte.
fn send_sixteen_ones(rig: &mut Rig, lanes: u8, pattern: u8) {
    let lanes = usize::from(lanes);
    let bytes = [vec![0xff; lanes], vec![pattern; 128 * lanes]].concat();
    rig.damaged_burst(&bytes, [0xb8 ^ 0xff; 4], 0);
}

#[test]
fn skew_calibration_is_swallowed_at_every_offset_and_the_next_burst_is_received() {
    let mut random = fastrand::Rng::with_seed(4);
    for (lanes, pattern) in (1..=4).flat_map(|lanes| [(lanes, 0xaa), (lanes, 0x55)]) {
        let mut rig = Rig::on(Chip::Generic, rough_link(&mut random, lanes, 1000));
        for level in 0..50 {
            send_sixteen_ones(&mut rig, lanes, pattern);
            rig.idle(u64::from(level % 2) * 2 * US);
            rig.send(Speed::Hs, &Packet::command(0x51, &[level]));
            assert_eq!(rig.read(0x52), format!("{level:02x}"));
        }
        assert_eq!(rig.errors(), [], "{lanes} {pattern:x}");
    }
    // This chip wants an EoTp in every burst of packets.
    let mut rig = Rig::on(Chip::Sampler, Link::new(1, 500));
    send_sixteen_ones(&mut rig, 1, 0xaa);
    assert_eq!(rig.errors(), []);
}

#[test]
fn half_of_skew_calibration_is_a_damaged_burst() {
    let sync_errors = |rig: &mut Rig| rig.errors().into_iter().find(|it| it.0 == "sot");
    for pattern in [0x00, 0xff, 0x33] {
        let mut rig = Rig::new(Chip::Generic);
        (0..30).for_each(|_| send_sixteen_ones(&mut rig, 4, pattern));
        assert_eq!(sync_errors(&mut rig), Some(("sot", 30)), "{pattern:x}");
    }
    let mut rig = Rig::new(Chip::Generic);
    (0..30).for_each(|_| rig.damaged_burst(&[0xaa; 512], [0x40; 4], 0));
    assert_eq!(sync_errors(&mut rig), Some(("sot", 30)));
}

#[test]
fn the_slower_core_clock_meets_the_same_timings() {
    let mut random = fastrand::Rng::with_seed(2);
    for rate in [80, 120, 200, 400, 750] {
        let mut rig = Rig::on(Chip::Jd9852, rough_link(&mut random, 1, rate));
        for level in 0..100 {
            rig.send(Speed::Hs, &Packet::command(0x5e, &[level]));
        }
        assert_eq!(rig.read(0x5f), "63");
        assert_eq!(rig.errors(), [], "{rate}");
    }
}

#[test]
fn skew_of_three_bytes_is_taken_and_more_is_refused() {
    for (skew, errors) in [(24, &[][..]), (40, &[("sot_sync", 1)])] {
        let mut link = Link::new(4, 1000);
        link.skew_ui[2] = skew;
        let mut rig = Rig::on(Chip::Generic, link);
        rig.raw(Speed::Hs, &packet("05 11"));
        assert_eq!(rig.errors(), errors);
        assert_eq!(rig.look().awake, errors.is_empty());
    }
}

#[test]
fn after_one_wrong_sync_bit_video_shows_and_commands_do_not_run() {
    for bit in 0..8 {
        let mut link = Link::new(4, 800);
        link.seed = bit;
        let mut rig = Rig::on(Chip::Generic, link).lit();
        let picture = noise(rig.size(), bit);
        let mut bytes = [packet("05 28"), packet("01")].concat();
        for row in picture.chunks(3 * 48) {
            bytes.extend([packet("21"), Packet::new(0x3e, row).unwrap().to_bytes()].concat());
        }
        let mut flips = [0; 4];
        flips[bit as usize % 4] = 1 << bit;
        rig.damaged_burst(&bytes, flips, 0);
        assert_eq!(rig.errors(), [("sot", 1)]);
        assert!(rig.look().frame == picture);
    }
}

#[test]
fn a_burst_with_no_sync_word_is_dropped_whole() {
    for (lanes, rate) in [(1, 80), (1, 1000), (2, 300), (4, 1000)] {
        for flips in [0x11, 0x28] {
            let mut rig = Rig::on(Chip::Generic, Link::new(lanes, rate));
            // The trap: 00 1c looks like a sync word with one wrong bit.
            rig.damaged_burst(&packet("05 29").repeat(8), [flips, 0, 0, 0], 0);
            rig.raw(Speed::Hs, &packet("05 11"));
            assert_eq!(rig.errors(), [("sot_sync", 1)], "{lanes} {rate} {flips:x}");
            assert!(rig.look().awake && !rig.look().display_enabled);
        }
    }
}

/// Some look like one wrong bit at another offset, but none may run a command.
#[test]
fn any_two_wrong_sync_bits_are_noticed() {
    let mut rig = Rig::on(Chip::Generic, Link::new(1, 400));
    for flips in (0..=255_u8).filter(|flips| flips.count_ones() == 2) {
        rig.damaged_burst(&packet("05 11"), [flips, 0, 0, 0], 0);
    }
    let noticed = rig
        .errors()
        .into_iter()
        .filter(|(name, _)| name.starts_with("sot"));
    assert_eq!(noticed.map(|(_, count)| count).sum::<u32>(), 28);
    assert!(!rig.look().awake);
}

#[test]
fn stray_bits_after_an_eotp_are_eot_sync() {
    for (lanes, stray) in [(1, 3), (2, 5), (4, 1), (4, 7)] {
        let mut rig = Rig::on(Chip::Generic, Link::new(lanes, 600));
        rig.damaged_burst(
            &[packet("05 11"), packet("08 0f 0f")].concat(),
            [0; 4],
            stray,
        );
        assert_eq!(rig.errors(), [("eot_sync", 1)], "{lanes} {stray}");
    }
}

#[test]
fn a_clock_that_dies_in_a_packet_leaves_nothing_stuck() {
    for after in (1000..1700).step_by(53) {
        let mut rig = Rig::on(Chip::Generic, Link::new(2, 400)).lit();
        rig.burst_with_dying_clock(&packet(&format!("39 28 {}", "a5 ".repeat(100))), after * NS);
        rig.idle(2 * US);
        assert_eq!(rig.errors(), [("length", 1)], "{after}");
        let picture = noise(rig.size(), after);
        rig.stream(&picture, Mode::SyncEvent, PixelFormat::Rgb888);
        assert_eq!(rig.errors(), [("length", 1)], "{after}");
        assert!(rig.look().frame == picture);
    }
}

#[test]
fn a_clock_that_dies_between_two_packets_is_noticed() {
    // On four lanes, every byte clock ends a packet.
    for after in (900..1500).step_by(41) {
        let mut rig = Rig::on(Chip::Generic, Link::new(4, 400));
        rig.burst_with_dying_clock(&packet("15 51 77").repeat(60), after * NS);
        assert_eq!(rig.errors(), [("length", 1)], "{after}");
    }
}

#[test]
fn a_clock_that_dies_near_the_sync_word_is_blamed_only_once() {
    for after in (500..1500).step_by(50) {
        let mut link = Link::new(2, 80);
        (link.continuous_clock, link.skew_ui) = (false, [0, 16, 0, 0]);
        let mut rig = Rig::on(Chip::Generic, link);
        rig.raw(Speed::Hs, &packet("05 28"));
        rig.idle(2 * US);
        rig.burst_with_dying_clock(&packet(&format!("39 28 {}", "a5 ".repeat(40))), after * NS);
        rig.idle(2 * US);
        rig.raw(Speed::Hs, &packet("05 11"));
        assert_eq!(rig.errors(), [("sot_sync", 1)], "{after}");
        assert!(rig.look().awake);
    }
}

#[test]
fn a_byte_clock_faster_than_the_core_overflows_aloud() {
    let mut rig = Rig::on(Chip::Jd9852, Link::new(1, 1000));
    rig.raw(
        Speed::Hs,
        &Packet::new(0x09, vec![0x55; 500]).unwrap().to_bytes(),
    );
    assert!(rig.errors().iter().any(|&(name, _)| name == "overflow"));
    rig.raw(Speed::Hs, &packet("05 11"));
    assert!(rig.look().awake);
}

#[test]
fn between_bursts_a_fast_byte_clock_fills_no_queue() {
    let mut link = Link::new(4, 1500);
    link.continuous_clock = true;
    let mut rig = Rig::on(Chip::Generic, link);
    for command in ["05 11", "05 10", "05 11"] {
        rig.raw(Speed::Hs, &packet(command));
        rig.idle(5 * US);
    }
    assert_eq!(rig.errors(), []);
    assert!(rig.look().awake);
}
