use serde::{Deserialize, Serialize};

/// The first bytes of every version's identity. The version and the number of words follow.
pub const MAGIC: [u8; 4] = *b"ddic";

/// What a bitstream says of itself. A size of zero means that it lacks the part.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Identity {
    /// The profile's name.
    pub panel: String,
    /// The glass.
    pub width: u16,
    /// The glass.
    pub height: u16,
    /// The data lanes that were built.
    pub lanes: u8,
    /// The bits that GRAM keeps of a channel.
    pub channel_bits: u8,
    /// The core clock.
    pub core_hz: u32,
    /// A tick of the time lasts two to this power of core clocks.
    pub tick_shift: u8,
    /// The bits of an error counter.
    pub count_bits: u8,
    /// The packets that the trace holds.
    pub trace_entries: u16,
    /// Its beats of payload.
    pub trace_beats: u16,
    /// The longest transmission that can be injected.
    pub injected_bytes: u16,
    /// The runs of pixels that one shot holds.
    pub picture_runs: u16,
    /// Whether it keeps time, measures the link and the video, shows registers, and can be tuned.
    pub measures: bool,
    /// What the LP filter adds to the settle time.
    pub settle_offset_ns: u8,
    /// The opcode and the length of each standard register.
    pub registers: Vec<(u8, u8)>,
}

impl Identity {
    /// As the port gives it, in whole words.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = [&MAGIC[..], &[super::VERSION, 0]].concat();
        bytes = postcard::to_extend(self, bytes).expect("a Vec grows");
        bytes.resize(bytes.len().next_multiple_of(4), 0);
        bytes[5] = (bytes.len() / 4)
            .try_into()
            .expect("a profile has at most 256 opcodes");
        bytes
    }

    /// The reverse, for bytes of this [`VERSION`](super::VERSION).
    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        postcard::from_bytes(bytes.get(MAGIC.len() + 2..)?).ok()
    }
}
