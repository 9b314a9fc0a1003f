//! Traffic that goes through every value of a field, which chance would take too long to do.

use ddic_protocol::{Action, Speed, Step};
use ddic_testbench::Chip;
use ddic_testbench::reference::{Reference, wire};
use fastrand::Rng;

use super::case::Case;
use super::check;
use super::packets::Packets;
use super::setup::Setup;
use super::traffic::{LOOK, bring_up};

/// On four lanes each byte of a beat has a header decoder, with tables of its own.
#[test]
fn every_syndrome_and_data_type_is_judged_alike_at_every_byte_of_a_beat() {
    let config = Chip::Generic.config();
    let mut setup = Setup::random(&config, &mut Rng::with_seed(0));
    (setup.lanes, setup.mbps) = (4, 1000);
    let write = wire::short(0x15, &[0x51, 0x77]);
    let spoiled = (0..64).map(|syndrome| [&write[..3], &[write[3] ^ syndrome]].concat());
    let flipped = (0..24).map(|bit| wire::flipped(&write, &[bit]));
    let typed = (0..64).map(|kind| wire::encode(kind, &[0x51, 0x77]));
    let mut whole = 0;
    for (packet, offset) in spoiled
        .chain(flipped)
        .chain(typed)
        .flat_map(|own| [0, 1, 2, 3].map(|at| (own.clone(), at)))
    {
        let lead = wire::long(0x09, &vec![0x55; offset]);
        let burst = Action::Raw(
            Speed::Hs,
            [lead, packet, wire::short(0x06, &[0x52])].concat(),
        );
        let steps = [burst, Action::Turnaround, LOOK].map(|own| Step::new(own, 0));
        let case = Case {
            setup: setup.clone(),
            steps: steps.into(),
        };
        let tally = check(case, "header").unwrap_or_else(|failure| panic!("{failure}"));
        whole += usize::from(tally.steps == 3);
    }
    // The reference leaves pixels with no frame open, and a read that is followed at once.
    assert!(whole > 540, "{whole}");
}

fn burst(bytes: Vec<u8>) -> Action {
    Action::Raw(Speed::Hs, bytes)
}

fn read(opcode: u8) -> Vec<Action> {
    let request = [wire::short(0x37, &[0x40]), wire::short(0x06, &[opcode])];
    vec![burst(request.concat()), Action::Turnaround]
}

/// Each opcode is written and read. A standard one is followed by every read, and a look.
fn every_opcode(chip: Chip) {
    let (config, mut random) = (chip.model().config(), Rng::with_seed(0));
    let profile = &config.profile;
    let mut setup = Setup::random(config, &mut random);
    (setup.lanes, setup.mbps) = (profile.link.max_lanes, 400);
    let mut opcodes = Vec::from_iter((0..=255).chain(profile.commands.keys().map(|own| own.0)));
    random.shuffle(&mut opcodes);
    let mut packets = Packets { config, random };
    let readable = profile.commands.iter().filter(|(_, own)| own.readable);
    let reads = profile.reads.keys().chain(readable.map(|(own, _)| own));
    let reads = Vec::from_iter(reads.map(|own| own.0));
    let light = bring_up(config, setup.lanes, false);
    let light = Vec::from_iter(light.iter().flat_map(|own| wire::long(0x39, own)));

    let mut moves = vec![vec![Action::Raw(Speed::Lp, light.clone())]];
    for opcode in opcodes {
        let is_standard = profile.command(opcode).is_some();
        let length = profile.command(opcode).map_or(20, |own| own.mask.len());
        let write = wire::long(0x39, &[vec![opcode], packets.bytes(length)].concat());
        moves.extend([vec![burst(write)], read(opcode)]);
        if is_standard {
            moves.extend(reads.iter().map(|&own| read(own)));
            let pixels = [vec![0x2c], packets.pixel_bytes(300)].concat();
            moves.push(vec![burst(wire::long(0x39, &pixels)), LOOK]);
        }
        // The write may have chosen a page, or put the chip to sleep.
        moves.push(vec![burst(light.clone())]);
    }
    moves.extend(reads.iter().map(|&own| read(own)));

    let mut reference = Reference::new(config, setup.lanes);
    let mut steps = Vec::new();
    for actions in moves {
        let offered = Vec::from_iter(actions.into_iter().map(|own| Step::new(own, 0)));
        steps.extend(reference.if_defined(offered));
    }
    let tally = check(Case { setup, steps }, &format!("{}-opcodes", profile.name));
    let tally = tally.unwrap_or_else(|failure| panic!("{failure}"));
    assert!(tally.replies > 700, "{tally:?}");
}

#[test]
fn every_opcode_of_the_jd9165_does_what_the_reference_says() {
    every_opcode(Chip::Jd9165);
}

#[test]
fn every_opcode_of_the_nt35590_does_what_the_reference_says() {
    every_opcode(Chip::Nt35590);
}
