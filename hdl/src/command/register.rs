use ddic_protocol::profile::Command;
use ddic_protocol::{Profile, Size, dcs};

use super::decoder::CommandWrite;
use super::field_register::FieldRegister;
use crate::geometry::Geometry;
use crate::prelude::*;

/// A command's parameters, the first in the top byte, so that 16-bit values read as sent.
pub type Parameters = Bits<48>;

fn packed(bytes: &[u8]) -> u64 {
    (0..Command::MAX_PARAMETERS).fold(0, |packed, index| {
        packed << 8 | u64::from(bytes.get(index).copied().unwrap_or(0))
    })
}

/// The reset value of an area that the profile leaves to the panel's size.
fn whole_area(opcode: u8, size: Size) -> u64 {
    let second_word = match opcode {
        dcs::SET_COLUMNS => size.width - 1,
        dcs::SET_ROWS | dcs::SET_PARTIAL_ROWS => size.height - 1,
        dcs::SET_SCROLL_AREA => size.height,
        _ => 0,
    };
    u64::from(second_word) << 16
}

/// Whether a command's parameters are rows or columns, each of two bytes.
fn takes_coordinates(opcode: u8) -> bool {
    use dcs::*;
    matches!(
        opcode,
        SET_COLUMNS
            | SET_ROWS
            | SET_PARTIAL_ROWS
            | SET_SCROLL_AREA
            | SET_SCROLL_START
            | SET_TEAR_LINE
    )
}

/// The stored parameters of one listed command.
///
/// Core clock. Latency: one clock. Parameters that a write leaves out keep their values.
#[derive(LogicBlock, Default)]
pub struct Register {
    pub clock: Signal<In, Clock>,
    pub write: Signal<In, CommandWrite>,
    /// MADCTL exchanges the axes, and will still do so after a software reset.
    pub stays_exchanged: Signal<In, Bit>,
    pub exchanged: Signal<In, Bit>,
    pub value: Signal<Out, Parameters>,
    /// The bits that differ from the reset value.
    pub changes: Signal<Out, Parameters>,
    stored: DFF<Parameters>,
    allowed: Signal<Local, Bit>,
    word: Signal<Local, Bits<16>>,
    merged: Signal<Local, Parameters>,
    position: Signal<Local, Bits<8>>,
    kept: Signal<Local, Bits<8>>,
    opcode: Const<Bits<8>>,
    mask: Const<Parameters>,
    reset: Const<Parameters>,
    exchanged_reset: Const<Parameters>,
    survives_soft_reset: Const<Bit>,
    reset_by: Vec<Const<Bits<8>>>,
    kept_by: Vec<FieldRegister>,
    reloads: Signal<Local, Bit>,
    resets: Signal<Local, Bit>,
    only: Vec<Const<Bits<8>>>,
    any_value: Const<Bit>,
    /// Whether values are taken 16 bits at a time, and only below the limit.
    limited: Const<Bit>,
    limit: Const<Bits<16>>,
    exchanged_limit: Const<Bits<16>>,
    shifts: Vec<Const<Bits<6>>>,
    byte_mask: Const<Parameters>,
    /// A coordinate's high byte: the bits that are not kept, and the one that stands for them.
    excess_bits: Const<Bits<8>>,
    top_bit: Const<Bits<8>>,
}

impl Register {
    pub fn new(profile: &Profile, geometry: &Geometry, opcode: u8, command: &Command) -> Self {
        let size = geometry.port_memory();
        let is_window = matches!(opcode, dcs::SET_COLUMNS | dcs::SET_ROWS);
        let exchanged = if is_window {
            Size {
                width: size.height,
                height: size.width,
            }
        } else {
            size
        };
        let [high, low] = match takes_coordinates(opcode) {
            true => geometry.coordinate_mask().to_be_bytes(),
            false => [0xff; 2],
        };
        let mask = packed(&command.mask) & packed(&[high, low].repeat(3));
        let reset = |size| {
            mask & if command.reset.is_empty() {
                whole_area(opcode, size)
            } else {
                packed(&command.reset)
            }
        };
        let refuses = profile
            .memory
            .as_ref()
            .is_some_and(|memory| memory.refuse_outside_window);
        let is_limited = refuses && (is_window || opcode == dcs::SET_PARTIAL_ROWS);
        let limits = [size, exchanged].map(|size| whole_area(opcode, size) >> 16);
        // An edge that is too large is refused, so its upper bits need no flip-flops.
        let edge_bits = (limits[0].max(limits[1]) + 1).next_power_of_two() - 1;
        let reachable = match is_limited {
            true => edge_bits << 32 | edge_bits << 16 | reset(size),
            false => mask,
        };
        Self {
            opcode: constant(opcode),
            mask: constant(mask & reachable),
            reset: constant(reset(size)),
            exchanged_reset: constant(reset(exchanged)),
            survives_soft_reset: Const::new(command.survives_soft_reset),
            reset_by: command.reset_by.iter().copied().map(constant).collect(),
            kept_by: command
                .kept_by
                .iter()
                .map(|&field| FieldRegister::new(profile, Some(field), 0))
                .collect(),
            only: command.only.iter().copied().map(constant).collect(),
            any_value: Const::new(command.only.is_empty()),
            limited: Const::new(is_limited),
            limit: constant(limits[0]),
            exchanged_limit: constant(limits[1]),
            shifts: several(command.mask.len(), |index| constant(40 - 8 * index as u64)),
            byte_mask: constant(0xff_u8),
            excess_bits: constant(!high & command.mask[0]),
            top_bit: constant(high ^ (high >> 1)),
            ..Default::default()
        }
    }
}

impl Logic for Register {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, stored);
        self.value.next = self.stored.q.val();
        self.changes.next = self.stored.q.val() ^ self.reset.val();

        self.word.next = (bit_cast::<16, 8>(self.write.val().previous) << 8)
            | bit_cast::<16, 8>(self.write.val().value);
        self.allowed.next = self.any_value.val();
        for index in 0..self.only.len() {
            self.allowed.next =
                self.allowed.val() || (self.write.val().value == self.only[index].val());
        }
        if self.limited.val() && self.exchanged.val() {
            self.allowed.next = self.word.val() <= self.exchanged_limit.val();
        } else if self.limited.val() {
            self.allowed.next = self.word.val() <= self.limit.val();
        }

        self.kept.next = self.write.val().value;
        self.position.next = self.write.val().index;
        if !self.position.val().get_bit(0) && (self.kept.val() & self.excess_bits.val()).any() {
            self.kept.next = self.kept.val() | self.top_bit.val();
        }
        self.merged.next = self.stored.q.val();
        if self.write.val().standard
            && (self.write.val().opcode == self.opcode.val())
            && self.allowed.val()
        {
            for index in 0..self.shifts.len() {
                if !self.limited.val() && (self.write.val().index.index() == index) {
                    self.merged.next = (self.merged.val()
                        & !(self.byte_mask.val() << self.shifts[index].val()))
                        | (bit_cast::<48, 8>(self.kept.val()) << self.shifts[index].val());
                }
            }
            if self.limited.val() && (self.write.val().index == 1) {
                self.merged.next = (bit_cast::<48, 16>(self.word.val()) << 32)
                    | bit_cast::<48, 32>(self.merged.val().get_bits::<32>(0));
            } else if self.limited.val() && (self.write.val().index == 3) {
                self.merged.next = (bit_cast::<48, 16>(self.merged.val().get_bits::<16>(32)) << 32)
                    | (bit_cast::<48, 16>(self.word.val()) << 16);
            }
        }
        self.stored.d.next = self.merged.val() & self.mask.val();

        self.reloads.next = false;
        for index in 0..self.reset_by.len() {
            self.reloads.next = self.reloads.val()
                || (self.write.val().opens
                    && (self.write.val().opcode == self.reset_by[index].val()));
        }
        for only in 0..self.kept_by.len() {
            self.kept_by[only].clock.next = self.clock.val();
            self.kept_by[only].write.next = self.write.val();
            self.reloads.next = self.reloads.val() && !self.kept_by[only].value.val().any();
        }
        self.resets.next = self.write.val().any_reset;
        if self.survives_soft_reset.val() {
            self.resets.next = self.write.val().hard_reset;
        }
        if self.resets.val() || self.reloads.val() {
            self.stored.d.next = self.reset.val();
            if self.stays_exchanged.val() && !self.write.val().hard_reset && !self.reloads.val() {
                self.stored.d.next = self.exchanged_reset.val();
            }
        }
    }
}
