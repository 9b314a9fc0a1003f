use std::collections::BTreeMap;

use ddic_protocol::Profile;
use ddic_protocol::profile::{Field, Read, Status};

use crate::command::RegisterData;
use crate::prelude::*;

/// Where a read's bytes come from.
#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
pub enum ReadSource {
    Vendor,
    Page,
    Fixed,
    Register,
    ErrorCount,
    Red,
    Green,
    Blue,
    Display,
    PowerMode,
    ImageMode,
    SignalMode,
    SelfDiagnosis,
    Memory,
    MemoryContinue,
    ScanLine,
    Brightness,
    Descriptor,
    DescriptorContinue,
    FirstChecksum,
    Checksum,
    ErrorBits,
    PayloadCount,
    PageBit,
    Duty,
}

fn source_of(read: &Read) -> ReadSource {
    match read.status {
        None if read.register.is_some() => ReadSource::Register,
        None => ReadSource::Fixed,
        Some(Status::ErrorCount) => ReadSource::ErrorCount,
        Some(Status::Red) => ReadSource::Red,
        Some(Status::Green) => ReadSource::Green,
        Some(Status::Blue) => ReadSource::Blue,
        Some(Status::Display) => ReadSource::Display,
        Some(Status::PowerMode) => ReadSource::PowerMode,
        Some(Status::ImageMode) => ReadSource::ImageMode,
        Some(Status::SignalMode) => ReadSource::SignalMode,
        Some(Status::SelfDiagnosis) => ReadSource::SelfDiagnosis,
        Some(Status::Memory) => ReadSource::Memory,
        Some(Status::MemoryContinue) => ReadSource::MemoryContinue,
        Some(Status::ScanLine) => ReadSource::ScanLine,
        Some(Status::Brightness) => ReadSource::Brightness,
        Some(Status::Descriptor) => ReadSource::Descriptor,
        Some(Status::DescriptorContinue) => ReadSource::DescriptorContinue,
        Some(Status::FirstChecksum) => ReadSource::FirstChecksum,
        Some(Status::Checksum) => ReadSource::Checksum,
        Some(Status::ErrorBits) => ReadSource::ErrorBits,
        Some(Status::PayloadCount) => ReadSource::PayloadCount,
        Some(Status::PageBit) => ReadSource::PageBit,
    }
}

/// The bits of this status's first byte that any read shows. Synthesis can drop the rest.
pub fn shown_bits(profile: &Profile, status: Status) -> u8 {
    let reads = profile.reads.values();
    reads
        .filter(|read| read.status == Some(status))
        .fold(0, |bits, read| bits | read.mask.first().unwrap_or(&0xff))
}

/// Whether any read returns one of these.
pub fn is_read(profile: &Profile, statuses: &[Status]) -> bool {
    let mut reads = profile.reads.values();
    reads.any(|read| read.status.is_some_and(|status| statuses.contains(&status)))
}

/// One read command.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct ReadCommand {
    pub opcode: Bits<8>,
    pub source: ReadSource,
    pub register: Bits<8>,
    pub length: Bits<8>,
    pub until_written: Bit,
    /// The opcode whose bytes these are: its own, or the descriptor's that it continues.
    pub bytes_of: Bits<8>,
}

/// How one byte differs from its source: `(source & !hidden) | set`.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Patch {
    pub opcode: Bits<8>,
    pub index: Bits<8>,
    pub hidden: Bits<8>,
    pub set: Bits<8>,
}

/// Looks a read command up in the profile's list.
///
/// Core clock. Latency: one clock to `row`, and one more to `patch`.
#[derive(LogicBlock, Default)]
pub struct ReadTable {
    pub clock: Signal<In, Clock>,
    /// The outputs follow only while this is high, which spares the simulator the search.
    pub enable: Signal<In, Bit>,
    /// Every opcode is taken for a vendor register.
    pub refused: Signal<In, Bit>,
    pub opcode: Signal<In, Bits<8>>,
    pub index: Signal<In, Bits<8>>,
    pub register_data: Signal<In, RegisterData>,
    pub row: Signal<Out, ReadCommand>,
    pub patch: Signal<Out, Patch>,
    found_row: DFF<ReadCommand>,
    found_patch: DFF<Patch>,
    candidate_row: Signal<Local, ReadCommand>,
    candidate_patch: Signal<Local, Patch>,
    rows: Vec<Const<ReadCommand>>,
    patches: Vec<Const<Patch>>,
    in_every_page: Vec<Const<Bit>>,
    /// The one read that a vendor page has, if there is one.
    duty_row: Vec<Const<ReadCommand>>,
    duty_page: Const<Bits<8>>,
    vendor_row: Const<ReadCommand>,
    no_patch: Const<Patch>,
}

impl ReadTable {
    pub fn new(profile: &Profile, duty_register: Option<Field>) -> Self {
        let implied = profile
            .commands
            .iter()
            .filter(|(_, command)| command.readable);
        let mut reads: BTreeMap<u8, Read> = implied
            .map(|(opcode, _)| (opcode.0, Read::of_register(opcode.0)))
            .collect();
        reads.extend(
            profile
                .reads
                .iter()
                .map(|(opcode, read)| (opcode.0, read.clone())),
        );
        let descriptor = reads
            .iter()
            .find(|(_, read)| read.status == Some(Status::Descriptor));

        let (mut rows, mut patches) = (Vec::new(), Vec::new());
        for (&opcode, read) in &reads {
            let source = source_of(read);
            let (&bytes_of, bytes) = descriptor
                .filter(|_| source == ReadSource::DescriptorContinue)
                .unwrap_or((&opcode, read));
            rows.push(ReadCommand {
                opcode: opcode.to_bits(),
                source,
                register: read.register.unwrap_or(0).to_bits(),
                length: bytes.length(profile).to_bits(),
                until_written: read.until_written,
                bytes_of: bytes_of.to_bits(),
            });
            for index in 0..read.length(profile) {
                let hidden = !read.mask.get(index).copied().unwrap_or(0xff);
                let set = read.value.get(index).copied().unwrap_or(0);
                if hidden | set != 0 {
                    patches.push(Patch {
                        opcode: opcode.to_bits(),
                        index: index.to_bits(),
                        hidden: hidden.to_bits(),
                        set: set.to_bits(),
                    });
                }
            }
        }
        if let Some(opcode) = profile.paging().map(|paging| paging.opcode()) {
            rows.push(ReadCommand {
                opcode: opcode.to_bits(),
                source: ReadSource::Page,
                length: bits(1),
                bytes_of: opcode.to_bits(),
                ..ReadCommand::default()
            });
        }
        let duty_row = |field: Field| ReadCommand {
            opcode: field.opcode.to_bits(),
            source: ReadSource::Duty,
            length: bits(1),
            // No patch is for the opcode that selects a page.
            bytes_of: profile
                .paging()
                .map_or(field.opcode, |it| it.opcode())
                .to_bits(),
            ..ReadCommand::default()
        };
        Self {
            duty_row: Vec::from_iter(duty_register.map(duty_row).map(Const::new)),
            duty_page: constant(duty_register.map_or(0, |field| field.page)),
            in_every_page: rows
                .iter()
                .map(|row| Const::new(matches!(row.source, ReadSource::Page | ReadSource::PageBit)))
                .collect(),
            rows: rows.into_iter().map(Const::new).collect(),
            patches: patches.into_iter().map(Const::new).collect(),
            ..Default::default()
        }
    }
}

impl Logic for ReadTable {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, found_row, found_patch);
        self.row.next = self.found_row.q.val();
        self.patch.next = self.found_patch.q.val();
        self.candidate_row.next = self.vendor_row.val();
        self.candidate_patch.next = self.no_patch.val();
        if self.enable.val() {
            self.found_row.d.next = self.vendor_row.val();
            for at in 0..self.rows.len() {
                self.candidate_row.next = self.rows[at].val();
                if (self.opcode.val() == self.candidate_row.val().opcode)
                    && (!self.candidate_row.val().until_written
                        || (self.register_data.val().unlocked
                            && (self.register_data.val().page == 0)
                            && (self.register_data.val().vendor_length == 0)))
                    && (self.in_every_page[at].val() || !self.register_data.val().hides_standard)
                {
                    self.found_row.d.next = self.rows[at].val();
                }
            }
            for only in 0..self.duty_row.len() {
                self.candidate_row.next = self.duty_row[only].val();
                if (self.opcode.val() == self.candidate_row.val().opcode)
                    && (self.register_data.val().page == self.duty_page.val())
                    && self.register_data.val().unlocked
                {
                    self.found_row.d.next = self.duty_row[only].val();
                }
            }
            if self.refused.val() {
                self.found_row.d.next = self.vendor_row.val();
            }
            self.found_patch.d.next = self.no_patch.val();
            for at in 0..self.patches.len() {
                self.candidate_patch.next = self.patches[at].val();
                if (self.found_row.q.val().source != ReadSource::Vendor)
                    && (self.found_row.q.val().bytes_of == self.candidate_patch.val().opcode)
                    && (self.index.val() == self.candidate_patch.val().index)
                {
                    self.found_patch.d.next = self.patches[at].val();
                }
            }
        }
    }
}
