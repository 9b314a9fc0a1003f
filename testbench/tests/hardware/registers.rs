//! Every bit of the standard registers, and every place in the store of vendor registers.

use ddic_protocol::{Packet, Speed, dcs};
use ddic_sim::US;
use ddic_testbench::reference::wire;
use ddic_testbench::{Chip, Rig, hex, packet};

use crate::command_limits::{CHIPS, lit};

fn write(rig: &mut Rig, opcode: u8, parameters: &[u8]) {
    rig.send(Speed::Hs, &Packet::command(opcode, parameters));
}

fn xor(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |sum, byte| sum ^ byte)
}

/// By `docs/reference/differences.md`, the checksum is the XOR of the parameters' differences from
/// their reset values.
#[test]
fn each_bit_of_each_register_reads_back_and_changes_its_bit_of_the_checksum() {
    let profile = Chip::Nt35590.config().profile;
    let mut rig = lit(Chip::Nt35590, false);
    let mut checksum = hex(&rig.read(0xaf))[0];
    for (opcode, command) in &profile.commands {
        let mut reads = profile.reads.iter();
        let own_read = reads.find(|(_, read)| read.register == Some(opcode.0));
        let read = own_read.map_or(opcode.0, |(read, _)| read.0);
        // A lane count would cut the link, and the brightness is read through its dimming.
        if command.mask.is_empty() || matches!(opcode.0, 0xba | 0x51) {
            continue;
        }
        let may_refuse = !command.only.is_empty()
            || [dcs::SET_COLUMNS, dcs::SET_ROWS, dcs::SET_PARTIAL_ROWS].contains(&opcode.0);
        let mut held = hex(&rig.read(read));
        for bit in (0..8 * command.mask.len()).flat_map(|bit| [bit; 2]) {
            let mut value = held.clone();
            value[bit / 8] ^= 1 << (bit % 8);
            write(&mut rig, dcs::TEAR_OFF, &[]);
            write(&mut rig, opcode.0, &value);
            checksum ^= xor(&held);
            held = hex(&rig.read(read));
            checksum ^= xor(&held);
            let kept = value.iter().zip(&command.mask).map(|(it, mask)| it & mask);
            assert!(may_refuse || kept.eq(held.clone()), "{opcode:?} {bit}");
            assert_eq!(hex(&rig.read(0xaf)), [checksum], "{opcode:?} {bit}");
        }
    }
    for level in (0..8).map(|bit| 1 << bit) {
        write(&mut rig, 0x51, &[level]);
        assert_eq!(hex(&rig.read(0xaa)), [checksum ^ level]);
        assert_eq!(hex(&rig.read(0xaf)), [checksum ^ level]);
    }
}

/// Empties the store with a software reset, and opens it on four lanes without taking a slot.
fn start_afresh(rig: &mut Rig) {
    let profile = rig.bench().config().profile.clone();
    let vendor = profile.vendor.as_ref().unwrap();
    rig.write(&format!("{:02x} 00; 01", vendor.page_select.unwrap()));
    for key in &vendor.unlock {
        rig.send(Speed::Lp, &Packet::command(key[0], &key[1..]));
    }
    if profile.command(0xba).is_some() {
        rig.write("ba 03");
    }
}

#[test]
fn every_page_that_the_store_has_room_for_keeps_its_own_registers() {
    let mut numbers = Vec::from_iter(1..0xff_u8);
    fastrand::Rng::with_seed(1).shuffle(&mut numbers);
    for chip in CHIPS {
        let select = chip.config().profile.vendor.unwrap().page_select.unwrap();
        let mut rig = Rig::new(chip);
        // With its complement, a set gives each place in the table both values of every bit.
        for (flip, overflows) in [(0x00, 240), (0xff, 480), (0x00, 720)] {
            start_afresh(&mut rig);
            let others = numbers[..15].iter().map(|number| number ^ flip);
            let pages = Vec::from_iter([0].into_iter().chain(others));
            for &page in &pages {
                write(&mut rig, select, &[page]);
                assert_eq!(rig.read(0xc5), "00", "{chip:?} {page:02x}");
                write(&mut rig, 0xc5, &[!page, 0x5a]);
            }
            for page in (0..=0xff).filter(|page| !pages.contains(page)) {
                write(&mut rig, select, &[page]);
                write(&mut rig, 0xc5, &[0x55]);
            }
            assert_eq!(rig.errors(), [("overflow", overflows)], "{chip:?}");
            assert_eq!(rig.read(0xc5), "00", "{chip:?}");
            for page in pages {
                write(&mut rig, select, &[page]);
                assert_eq!(hex(&rig.read(0xc5))[0], !page, "{chip:?} {page:02x}");
            }
        }
    }
}

#[test]
fn a_vendor_register_has_the_length_of_its_longest_write_up_to_its_room() {
    for chip in CHIPS {
        let room = usize::from(chip.config().profile.vendor.unwrap().register_bytes);
        let (mut rig, mut random) = (Rig::new(chip), fastrand::Rng::with_seed(1));
        start_afresh(&mut rig);
        let mut held = Vec::new();
        let lengths = (1..=room).flat_map(|length| [length, length.div_ceil(2), length - 1]);
        for length in lengths.chain([1100]) {
            let value = Vec::from_iter((0..length).map(|_| random.u8(..)));
            write(&mut rig, 0xc5, &value);
            held.splice(..length.min(held.len()), value);
            held.truncate(room);
            assert_eq!(hex(&rig.read(0xc5)), held, "{chip:?} {length}");
        }
    }
}

#[test]
fn parameters_beyond_a_register_s_own_reach_nothing() {
    for chip in CHIPS {
        let profile = chip.config().profile;
        let mut rig = lit(chip, false);
        let reads = (profile.reads.iter()).filter_map(|(read, it)| Some((it.register?, read.0)));
        let readable = profile.commands.iter().filter(|(_, it)| it.readable);
        for (opcode, read) in reads.chain(readable.map(|(it, _)| (it.0, it.0))) {
            let held = hex(&rig.read(read));
            for filler in [0x00, 0xff] {
                write(&mut rig, opcode, &[&held[..], &[filler; 300]].concat());
                assert_eq!(hex(&rig.read(read)), held, "{chip:?} {opcode:02x}");
            }
        }
        assert_eq!(rig.errors(), [], "{chip:?}");
    }
}

#[test]
fn only_the_whole_key_at_the_start_of_its_command_unlocks() {
    let key = &Chip::Jd9165.config().profile.vendor.unwrap().unlock[0];
    let wrong_bits = (0..8 * key.len()).map(|bit| wire::flipped(key, &[bit]));
    let late = (1..=256).map(|bytes| [&key[..1], &vec![0x55; bytes], &key[1..]].concat());
    let ends_late = (1..=256).map(|bytes| [&key[..4], &vec![0x55; bytes], &key[4..]].concat());
    let mut rig = Rig::new(Chip::Jd9165);
    for command in wrong_bits.chain(late).chain(ends_late) {
        write(&mut rig, command[0], &command[1..]);
    }
    for expected in ["00", "5a"] {
        rig.write("c5 5a");
        assert_eq!(rig.read(0xc5), expected);
        write(&mut rig, key[0], &key[1..]);
    }
}

#[test]
fn each_bit_of_44h_moves_the_jd9165_s_te_pulse() {
    let mut rig = lit(Chip::Jd9165, true);
    let lines = [1, 2, 4, 8, 16, 32].into_iter();
    for line in lines.chain((6..16).map(|bit| 1 << bit | 3)) {
        write(&mut rig, dcs::TEAR_OFF, &[]);
        write(&mut rig, dcs::SET_TEAR_LINE, &u16::to_be_bytes(line));
        rig.raw(Speed::Hs, &packet("01"));
        // Each line leaves at the sync that ends it.
        let high = Vec::from_iter((0..34).filter(|_| {
            rig.raw(Speed::Hs, &packet("21"));
            rig.idle(2 * US);
            rig.bench().outputs().te == 1
        }));
        assert_eq!(high, Vec::from_iter((line < 34).then_some(line)), "{line}");
    }
}

#[test]
fn a_full_store_gives_back_every_byte_and_refuses_one_register_more() {
    for chip in CHIPS {
        let vendor = chip.config().profile.vendor.unwrap();
        let select = vendor.page_select.unwrap();
        let (mut rig, mut random) = (Rig::new(chip), fastrand::Rng::with_seed(1));
        let opcodes = (0..0xf0).filter(|&opcode| opcode != select);
        let places = (0x21..).flat_map(|page| opcodes.clone().map(move |opcode| (page, opcode)));
        let mut places = Vec::from_iter(places.take(vendor.registers.into()));
        // Later rounds meet the slots of the one before, which a reset does not wipe.
        for round in 1..=3 {
            start_afresh(&mut rig);
            let mut value = || Vec::from_iter((0..vendor.register_bytes).map(|_| random.u8(..)));
            let stored = Vec::from_iter(places.iter().map(|&(page, it)| (page, it, value())));
            for (page, opcode, value) in &stored {
                let packets = [
                    Packet::command(select, &[*page]),
                    Packet::command(*opcode, value),
                ];
                rig.raw(Speed::Hs, &packets.map(|it| it.to_bytes()).concat());
            }
            write(&mut rig, 0xf1, &[0x55, 0x55]);
            assert_eq!(rig.errors(), [("overflow", round)], "{chip:?}");
            assert_eq!(rig.read(0xf1), "00", "{chip:?}");
            for (page, opcode, value) in &stored {
                write(&mut rig, select, &[*page]);
                assert_eq!(
                    &hex(&rig.read_again(*opcode)),
                    value,
                    "{chip:?} {opcode:02x}"
                );
            }
            random.shuffle(&mut places);
        }
    }
}
