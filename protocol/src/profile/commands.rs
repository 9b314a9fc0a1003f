use serde::Deserialize;

use super::{Field, Profile};

/// A command that a host can write. A standard opcode has its standard effect; any is stored.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Command {
    /// The datasheet's mnemonic.
    pub name: String,
    /// For each parameter, the bits that are stored.
    #[serde(default)]
    pub mask: Vec<u8>,
    /// The parameters after a reset. Without them: zeros, or the whole panel for an area.
    #[serde(default)]
    pub reset: Vec<u8>,
    /// Whether a software reset leaves the parameters alone.
    #[serde(default)]
    pub survives_soft_reset: bool,
    /// Other commands that return the parameters to their reset values.
    #[serde(default)]
    pub reset_by: Vec<u8>,
    /// While these bits are set, `reset_by` does nothing.
    pub kept_by: Option<Field>,
    /// If given, any other value of the one parameter is ignored.
    #[serde(default)]
    pub only: Vec<u8>,
    /// The states in which the command does nothing.
    #[serde(default)]
    pub ignored_in: Vec<ChipState>,
    /// Whether a read of the same opcode returns the parameters.
    #[serde(default)]
    pub readable: bool,
    /// Hosts that work send as few parameters as this, so that is a warning and no error.
    pub fewest_parameters: Option<u8>,
    /// The parameters that a host may send, if that is more than are stored.
    pub most_parameters: Option<u8>,
}

impl Command {
    /// The most parameters that a listed command stores.
    pub const MAX_PARAMETERS: usize = 6;
}

/// A state in which a chip may ignore a command.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ChipState {
    /// Asleep.
    Sleep,
    /// In idle mode.
    Idle,
    /// In partial mode.
    Partial,
    /// With the tearing effect on.
    TeOn,
}

/// A command that a host can read. Each byte is `(source & mask) | value`.
#[derive(Debug, Clone, Default, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Read {
    /// The datasheet's mnemonic.
    pub name: String,
    /// The source is this command's parameters.
    pub register: Option<u8>,
    /// The source is this state of the chip.
    pub status: Option<Status>,
    /// The bits of the source that show. Without them, all do.
    #[serde(default)]
    pub mask: Vec<u8>,
    /// Bits that are always set: with no source, the whole answer.
    #[serde(default)]
    pub value: Vec<u8>,
    /// Whether this is a vendor register's reset value, which a write replaces and a lock hides.
    #[serde(default)]
    pub until_written: bool,
}

impl Read {
    /// The read that a `readable` command implies.
    pub fn of_register(opcode: u8) -> Self {
        Self {
            register: Some(opcode),
            ..Self::default()
        }
    }

    /// The bytes in the whole answer. A memory read has no length of its own.
    pub fn length(&self, profile: &Profile) -> usize {
        let stored = self
            .register
            .and_then(|opcode| profile.command(opcode))
            .map(|command| command.mask.len());
        let natural = stored.or(self.status.map(Status::length)).unwrap_or(0);
        natural.max(self.mask.len()).max(self.value.len())
    }
}

/// A state of the chip that a read can return, laid out as DCS has it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    /// Packets with an ECC or checksum error. Reading clears it.
    ErrorCount,
    /// The red of the first pixel.
    Red,
    /// Its green.
    Green,
    /// Its blue.
    Blue,
    /// The four bytes of 09h.
    Display,
    /// 0Ah.
    PowerMode,
    /// 0Dh.
    ImageMode,
    /// 0Eh.
    SignalMode,
    /// 0Fh.
    SelfDiagnosis,
    /// Pixels, from the window's first corner.
    Memory,
    /// Pixels, from where the last read stopped.
    MemoryContinue,
    /// The line being scanned, with 0 the first of VSYNC.
    ScanLine,
    /// The brightness, or 0 while asleep or while brightness control is off.
    Brightness,
    /// The descriptor block, which is this read's `value`.
    Descriptor,
    /// The rest of the descriptor block.
    DescriptorContinue,
    /// The registers' checksum as it was after the last write.
    FirstChecksum,
    /// The registers' checksum now.
    Checksum,
    /// The error bits gathered since this was last read, high byte first.
    ErrorBits,
    /// The word count of the last DCS long write, high byte first.
    PayloadCount,
    /// The selected page, as one set bit. It can be read in every page.
    PageBit,
}

impl Status {
    fn length(self) -> usize {
        match self {
            Self::Memory | Self::MemoryContinue | Self::Descriptor => 0,
            Self::ScanLine | Self::ErrorBits | Self::PayloadCount => 2,
            Self::Display => 4,
            _ => 1,
        }
    }
}
