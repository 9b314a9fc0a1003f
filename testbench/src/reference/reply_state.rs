//! The state behind reads and error reports.

/// What a port remembers for its next replies.
#[derive(Clone, Default)]
pub struct ReplyState {
    /// The data type and parameters of a read that waits for its turnaround.
    pub read: Option<(u8, [u8; 2])>,
    pub unreported: u16,
    /// Those of them that the last packet had, or what followed it.
    pub of_last_packet: u16,
    pub just_turned: bool,
    pub session: Session,
}

/// The part of that which a software reset clears too.
#[derive(Clone, Default)]
pub struct Session {
    pub return_size: Option<usize>,
    pub bad_packets: u32,
    pub error_bits: u16,
    pub any_error: bool,
    /// The NT35590's datasheet gives it no reset value.
    pub payload_count: Option<u16>,
    pub descriptor_place: usize,
    /// The parameters of a generic read that was cut short, and the bytes that it has had.
    pub unfinished: Option<([u8; 2], usize)>,
}

impl ReplyState {
    pub fn software_reset(&mut self) {
        self.session = Session::default();
    }
}
