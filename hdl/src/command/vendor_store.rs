use ddic_cells::{Delay, Ram};
use ddic_protocol::Profile;
use ddic_protocol::profile::Vendor;

use super::decoder::CommandWrite;
use super::page_table::PageTable;
use crate::prelude::*;

/// One byte to write or, failing that, to look up.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct VendorAccess {
    /// The opcode, under the page's number from the page table, or with no table the page itself.
    key: Bits<16>,
    page_has_room: Bit,
    index: Bits<8>,
    value: Bits<8>,
    writes: Bit,
    looks_up: Bit,
    clears: Bit,
}

/// The key of the register in a slot, under the highest index that has been written to it.
type Tag = Bits<24>;

/// Stores vendor registers in slots, handed out as they are first written.
///
/// Core clock. A read is answered within eight idle clocks; a register never written has
/// length 0. A directory entry counts only if its slot's tag agrees, so a reset needs no
/// clearing. Nothing is evicted, unless pages go by their low bits. A write that finds no slot,
/// or no room for its page, is an `overflow`.
///
/// A command's first byte must come six clocks after the last byte of the one before, or
/// its lookup misses that write.
#[derive(LogicBlock, Default)]
pub struct VendorStore {
    pub clock: Signal<In, Clock>,
    pub write: Signal<In, CommandWrite>,
    pub page: Signal<In, Bits<8>>,
    pub reading: Signal<In, Bit>,
    pub read_opcode: Signal<In, Bits<8>>,
    pub read_index: Signal<In, Bits<8>>,
    pub length: Signal<Out, Bits<8>>,
    /// Means nothing at `length` or beyond.
    pub value: Signal<Out, Bits<8>>,
    pub faults: Signal<Out, FaultBits>,
    asked: DFF<VendorAccess>,
    page_table: PageTable,
    placed: Signal<Local, VendorAccess>,
    directory: Ram<Bits<10>, 16>,
    candidate: Delay<Bits<10>>,
    tags: Ram<Tag, 10>,
    tag: Delay<Tag>,
    looking: Delay<VendorAccess>,
    candidate_delay: Delay<Bits<10>>,
    found: DFF<VendorAccess>,
    slot: DFF<Bits<10>>,
    has_slot: DFF<Bit>,
    used: DFF<Bits<11>>,
    known_length: DFF<Bits<8>>,
    last_index: DFF<Bits<8>>,
    contents: Ram<Bits<8>, 18>,
    byte_read: DFF<Bits<8>>,
    raised: DFF<Faults>,
    no_faults: Const<Faults>,
    opcode: Signal<Local, Bits<8>>,
    tag_key: Signal<Local, Tag>,
    tag_index: Signal<Local, Tag>,
    hit: Signal<Local, Bit>,
    has_room: Signal<Local, Bit>,
    stores: Signal<Local, Bit>,
    address: Signal<Local, Bits<18>>,
    highest_index: Signal<Local, Bits<8>>,
    by_low_bits: Const<Bit>,
    slots: Const<Bits<11>>,
    used_bits: Const<Bits<11>>,
    slot_bytes: Const<Bits<8>>,
    slot_shift: Const<Bits<4>>,
    index_bits: Const<Bits<8>>,
    length_bits: Const<Bits<8>>,
    key_bits: Const<Tag>,
    key_width: Const<Bits<5>>,
}

impl VendorStore {
    pub fn new(profile: &Profile, rate: Hertz, vendor: &Vendor, by_low_bits: bool) -> Self {
        let after_ram = usize::from(!rate.is_slow());
        let slots = usize::from(vendor.registers);
        let slot_shift = u16::from(vendor.register_bytes).next_power_of_two().ilog2();
        let pages = (profile.paging()).map_or(1, |_| if by_low_bits { 16 } else { vendor.pages });
        let key_width = 8 + if by_low_bits { 8 } else { clog2(pages.into()) };
        Self {
            page_table: PageTable::new(if by_low_bits { 1 } else { pages }),
            by_low_bits: Const::new(by_low_bits),
            directory: Ram::new(usize::from(pages) * 256).narrowed(clog2(slots.max(2))),
            tags: Ram::new(slots).narrowed(key_width + slot_shift as usize),
            candidate: Delay::new(after_ram),
            tag: Delay::new(after_ram),
            looking: Delay::new(2 + 2 * after_ram),
            candidate_delay: Delay::new(1 + after_ram),
            contents: Ram::new(slots << slot_shift),
            slots: constant(vendor.registers),
            used_bits: bits_up_to(vendor.registers),
            slot_bytes: constant(vendor.register_bytes),
            slot_shift: constant(slot_shift),
            index_bits: bits_up_to(vendor.register_bytes - 1),
            length_bits: bits_up_to(vendor.register_bytes),
            key_bits: constant((1_u32 << key_width) - 1),
            key_width: constant(key_width as u64),
            ..Default::default()
        }
    }
}

impl Logic for VendorStore {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            asked,
            found,
            slot,
            has_slot,
            used,
            known_length,
            last_index,
            byte_read,
            raised
        );
        clock!(
            self,
            clock,
            page_table,
            candidate,
            tag,
            looking,
            candidate_delay
        );
        self.length.next = self.known_length.q.val();
        self.value.next = self.byte_read.q.val();
        self.faults.next = self.raised.q.val().into();
        self.raised.d.next = self.no_faults.val();

        self.asked.d.next.page_has_room = true;
        self.asked.d.next.writes =
            self.write.val().vendor && (self.write.val().index < self.slot_bytes.val());
        self.asked.d.next.clears = self.write.val().any_reset;
        self.asked.d.next.value = self.write.val().value;
        if self.write.val().vendor {
            self.opcode.next = self.write.val().opcode;
            self.asked.d.next.index = self.write.val().index & self.index_bits.val();
            self.asked.d.next.looks_up = (self.write.val().index == 0) || self.write.val().sought;
        } else {
            self.opcode.next = self.read_opcode.val();
            self.asked.d.next.index = self.read_index.val() & self.index_bits.val();
            self.asked.d.next.looks_up = self.reading.val();
        }

        // A vendor register is written only in the selected page, which `page` then is.
        self.page_table.page.next = self.page.val();
        self.page_table.claims.next = self.asked.q.val().writes && self.asked.q.val().looks_up;
        self.page_table.clears.next = self.asked.q.val().clears;
        self.placed.next = self.asked.q.val();
        if self.by_low_bits.val() {
            self.asked.d.next.key =
                (bit_cast::<16, 8>(self.page.val()) << 8) | bit_cast::<16, 8>(self.opcode.val());
        } else {
            self.asked.d.next.key = bit_cast::<16, 8>(self.opcode.val());
            self.placed.next.key =
                (bit_cast::<16, 6>(self.page_table.number.val()) << 8) | self.asked.q.val().key;
            self.placed.next.page_has_room = self.page_table.has_room.val();
        }
        self.directory.read_clock.next = self.clock.val();
        self.directory.read.next = true;
        self.directory.read_address.next = self.placed.val().key;
        self.candidate.now.next = self.directory.read_data.val();
        self.tags.read_clock.next = self.clock.val();
        self.tags.read.next = true;
        self.tags.read_address.next = self.candidate.later.val();
        self.tag.now.next = self.tags.read_data.val();
        self.looking.now.next = self.placed.val();
        self.candidate_delay.now.next = self.candidate.later.val();

        self.tag_key.next = self.tag.later.val() & self.key_bits.val();
        self.tag_index.next = self.tag.later.val() >> self.key_width.val();
        self.hit.next = self.looking.later.val().page_has_room
            && (bit_cast::<11, 10>(self.candidate_delay.later.val()) < self.used.q.val())
            && (self.tag_key.val().get_bits::<16>(0) == self.looking.later.val().key);
        self.found.d.next = self.looking.later.val();
        self.has_room.next =
            self.looking.later.val().page_has_room && (self.used.q.val() != self.slots.val());
        // The bytes of one command share the first one's slot and key. The second one's own key is
        // wrong if the first has just claimed the page.
        self.found.d.next.key = self.found.q.val().key;
        if self.looking.later.val().looks_up {
            self.found.d.next.key = self.looking.later.val().key;
            self.known_length.d.next = 0.into();
            self.last_index.d.next = 0.into();
            if self.hit.val() {
                self.known_length.d.next =
                    (self.tag_index.val().get_bits::<8>(0) + 1) & self.length_bits.val();
                self.last_index.d.next = self.tag_index.val().get_bits::<8>(0);
            }
            self.slot.d.next = self.candidate_delay.later.val();
            self.has_slot.d.next = self.hit.val();
            if self.looking.later.val().writes && !self.hit.val() {
                self.slot.d.next = self.used.q.val().get_bits::<10>(0);
                self.has_slot.d.next = self.has_room.val();
                self.raised.d.next.overflow = !self.has_room.val();
                if self.has_room.val() {
                    self.used.d.next = (self.used.q.val() + 1) & self.used_bits.val();
                }
            }
        }
        if self.looking.later.val().clears {
            self.used.d.next = 0.into();
        }

        self.stores.next = self.found.q.val().writes && self.has_slot.q.val();
        self.address.next = (bit_cast::<18, 10>(self.slot.q.val()) << self.slot_shift.val())
            | bit_cast::<18, 8>(self.found.q.val().index);
        self.highest_index.next = self.found.q.val().index;
        if self.last_index.q.val() > self.found.q.val().index {
            self.highest_index.next = self.last_index.q.val();
        }
        self.directory.write_clock.next = self.clock.val();
        self.directory.write.next = self.stores.val();
        self.directory.write_address.next = self.found.q.val().key;
        self.directory.write_data.next = self.slot.q.val();
        self.tags.write_clock.next = self.clock.val();
        self.tags.write.next = self.stores.val();
        self.tags.write_address.next = self.slot.q.val();
        self.tags.write_data.next = (bit_cast::<24, 8>(self.highest_index.val())
            << self.key_width.val())
            | bit_cast::<24, 16>(self.found.q.val().key);
        self.contents.write_clock.next = self.clock.val();
        self.contents.write.next = self.stores.val();
        self.contents.write_address.next = self.address.val();
        self.contents.write_data.next = self.found.q.val().value;
        self.contents.read_clock.next = self.clock.val();
        self.contents.read.next = true;
        self.contents.read_address.next = self.address.val();
        self.byte_read.d.next = self.contents.read_data.val();
    }
}
