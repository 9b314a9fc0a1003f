macro_rules! link_errors {
    ($($variant:ident = $bit:literal, $name:literal, $meaning:literal;)*) => {
        /// A kind of fault that the hardware counts.
        ///
        /// Its number selects its counter and, below 16, is its bit in DSI's error report.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum LinkError {
            $(#[doc = $meaning] $variant = $bit,)*
        }

        impl LinkError {
            /// Every kind, by rising number.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The counter's name in a report.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// What happened, as a phrase.
            pub fn meaning(self) -> &'static str {
                match self { $(Self::$variant => $meaning,)* }
            }
        }
    };
}

link_errors! {
    Sot = 0, "sot", "a sync word had one wrong bit";
    SotSync = 1, "sot_sync", "a burst had no sync word on some lane";
    EotSync = 2, "eot_sync", "a burst did not end on a byte boundary";
    EscapeEntry = 3, "escape_entry", "an escape command was unknown";
    LpSync = 4, "lp_sync", "LP data did not end on a byte boundary";
    Timeout = 5, "timeout", "a burst or a turnaround timed out";
    FalseControl = 6, "false_control", "an LP request was not followed by a valid LP state";
    Contention = 7, "contention", "the pins disagreed with the chip's drive";
    EccSingle = 8, "ecc_single", "a header had one wrong bit, which was corrected";
    EccMulti = 9, "ecc_multi", "a header was beyond correction";
    Checksum = 10, "checksum", "a payload did not match its checksum";
    DataType = 11, "data_type", "a packet had an unknown data type";
    VirtualChannel = 12, "virtual_channel", "a packet was for another virtual channel";
    Length = 13, "length", "a transmission ended inside a packet";
    Protocol = 15, "protocol", "a burst lacked its EoTp, or a read its turnaround";
    Overflow = 16, "overflow", "data was lost because a buffer was full";
    Underflow = 17, "underflow", "a video line ran out of pixels";
}

impl LinkError {
    /// The counter after the last fault's: payloads accepted with a checksum of 0000h.
    pub const UNCHECKED_COUNTER: usize = 18;

    /// The fault's bit on the `errors` port.
    pub fn mask(self) -> u32 {
        1 << self as u32
    }
}

/// One of the hardware's counters.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct ErrorCount {
    /// Its value, which stops at 65,535.
    pub count: u32,
    /// The input's line when it first counted, if one was set.
    pub first_line: Option<usize>,
}

impl ErrorCount {
    #[doc(hidden)]
    pub fn new(count: u32, first_line: Option<usize>) -> Self {
        Self { count, first_line }
    }
}
