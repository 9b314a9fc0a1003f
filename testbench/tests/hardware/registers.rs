//! Every bit of the standard registers, and every place in the store of vendor registers.

use ddic_protocol::{Packet, Speed, dcs};
use ddic_testbench::{Chip, Rig, hex};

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

#[test]
fn every_page_that_the_store_has_room_for_keeps_its_own_registers() {
    for chip in CHIPS {
        let vendor = chip.config().profile.vendor.unwrap();
        let select = vendor.page_select.unwrap();
        let mut rig = lit(chip, false);
        // The JD9165 was lit through page 1, so that is among them.
        let pages = Vec::from_iter((0..15).map(|number| 0x01 + 0x11 * number).chain([0]));
        for &page in &pages {
            write(&mut rig, select, &[page]);
            write(&mut rig, 0xc5, &[!page]);
        }
        assert_eq!(rig.errors(), [], "{chip:?}");
        write(&mut rig, select, &[0x80]);
        write(&mut rig, 0xc5, &[0x55]);
        assert_eq!(rig.errors(), [("overflow", 1)], "{chip:?}");
        rig.ask();
        for page in pages {
            write(&mut rig, select, &[page]);
            assert_eq!(hex(&rig.read(0xc5)), [!page], "{chip:?} {page:02x}");
        }
    }
}

#[test]
fn a_full_store_gives_back_every_byte_and_refuses_one_register_more() {
    // Setting the lanes has taken two of the JD9165's registers.
    for (chip, taken) in [(Chip::Nt35590, 0), (Chip::Jd9165, 2)] {
        let vendor = chip.config().profile.vendor.unwrap();
        let select = vendor.page_select.unwrap();
        let (mut rig, mut random) = (lit(chip, false), fastrand::Rng::with_seed(1));
        let opcodes = (0..0xf0).filter(|&opcode| opcode != select);
        let places = (0x21..).flat_map(|page| opcodes.clone().map(move |opcode| (page, opcode)));
        let mut places = places.map(|(page, opcode)| {
            let value = Vec::from_iter((0..vendor.register_bytes).map(|_| random.u8(..)));
            (page, opcode, value)
        });
        let stored = Vec::from_iter(places.by_ref().take(usize::from(vendor.registers) - taken));
        for (page, opcode, value) in &stored {
            let packets = [
                Packet::command(select, &[*page]),
                Packet::command(*opcode, value),
            ];
            rig.raw(Speed::Hs, &packets.map(|it| it.to_bytes()).concat());
        }
        assert_eq!(rig.errors(), [], "{chip:?}");
        write(&mut rig, 0xf1, &[0x55]);
        assert_eq!(rig.errors(), [("overflow", 1)], "{chip:?}");
        rig.ask();
        for page in stored.chunk_by(|a, b| a.0 == b.0) {
            write(&mut rig, select, &[page[0].0]);
            for (_, opcode, value) in page {
                assert_eq!(&hex(&rig.read(*opcode)), value, "{chip:?} {opcode:02x}");
            }
        }
    }
}
