use std::fmt;
use std::str::FromStr;

use serde::Deserialize;

use crate::DataType;

/// Gives an enum the names that options and profiles use for it.
macro_rules! named {
    ($(#[$doc:meta])* $type:ident { $($(#[$variant_doc:meta])* $variant:ident = $name:literal,)* }) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Deserialize)]
        #[non_exhaustive]
        pub enum $type {
            $($(#[$variant_doc])* #[serde(rename = $name)] $variant,)*
        }

        impl fmt::Display for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(match self { $(Self::$variant => $name,)* })
            }
        }

        impl FromStr for $type {
            type Err = String;

            fn from_str(text: &str) -> Result<Self, String> {
                match text.to_ascii_lowercase().as_str() {
                    $($name => Ok(Self::$variant),)*
                    _ => Err(format!("expected one of {}", [$($name),*].join(", "))),
                }
            }
        }
    };
}

pub(crate) use named;

named! {
    /// How a host delivers the picture.
    Mode {
        /// Memory writes into GRAM.
        Command = "command",
        /// Video, each line as fast as the link allows.
        Burst = "burst",
        /// Video at the pixel rate, with the start of each sync pulse marked.
        SyncEvent = "sync-event",
        /// Video at the pixel rate, with both ends of each sync pulse marked.
        SyncPulse = "sync-pulse",
    }
}

named! {
    /// How pixels are packed into bytes.
    PixelFormat {
        /// Three bytes a pixel.
        Rgb888 = "rgb888",
        /// Eighteen bits a pixel in video; three bytes in a memory write.
        Rgb666 = "rgb666",
        /// Three bytes a pixel, with six bits at the top of each.
        Rgb666Loose = "rgb666-loose",
        /// Two bytes a pixel.
        Rgb565 = "rgb565",
        /// Three bytes for two pixels, in memory writes only.
        Rgb444 = "rgb444",
    }
}

impl PixelFormat {
    /// The type of the video packets that carry this format, if any do.
    pub fn video_type(self) -> Option<DataType> {
        match self {
            Self::Rgb888 => Some(DataType::RGB888),
            Self::Rgb666 => Some(DataType::RGB666),
            Self::Rgb666Loose => Some(DataType::RGB666_LOOSE),
            Self::Rgb565 => Some(DataType::RGB565),
            Self::Rgb444 => None,
        }
    }

    /// The bits that a pixel takes in a video packet.
    pub fn video_bits(self) -> u32 {
        match self {
            Self::Rgb888 | Self::Rgb666Loose => 24,
            Self::Rgb666 => 18,
            Self::Rgb565 => 16,
            Self::Rgb444 => 12,
        }
    }

    /// The three-bit code that command 3Ah uses for this format.
    pub fn code(self) -> u8 {
        match self {
            Self::Rgb888 => 7,
            Self::Rgb666 | Self::Rgb666Loose => 6,
            Self::Rgb565 => 5,
            Self::Rgb444 => 3,
        }
    }
}

/// A picture's size in pixels. Written as `WxH`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Deserialize)]
#[serde(try_from = "String")]
pub struct Size {
    /// Columns.
    pub width: u32,
    /// Rows.
    pub height: u32,
}

impl Size {
    /// The most columns, and the most rows, of any panel.
    pub const MAX_SIDE: u32 = 4096;

    /// A size, if both sides are from 1 to [`Self::MAX_SIDE`].
    pub fn new(width: u32, height: u32) -> Result<Self, String> {
        let size = Self { width, height };
        if [width, height]
            .iter()
            .all(|side| (1..=Self::MAX_SIDE).contains(side))
        {
            Ok(size)
        } else {
            Err(format!(
                "{size} is out of range: each side must be 1 to {}",
                Self::MAX_SIDE
            ))
        }
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{}x{}", self.width, self.height))
    }
}

impl FromStr for Size {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let side = |digits: &str| digits.trim().parse().ok();
        let (width, height) = text
            .split_once(['x', 'X'])
            .and_then(|(width, height)| side(width).zip(side(height)))
            .ok_or("expected a size such as 240x320")?;
        Self::new(width, height)
    }
}

impl TryFrom<String> for Size {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

/// The blanking along one axis: pixels across, lines down.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Porches {
    /// The sync pulse.
    pub sync: u16,
    /// From the pulse to the picture.
    pub back: u16,
    /// From the picture to the next pulse.
    pub front: u16,
}

impl Porches {
    /// From the start of the sync pulse to the picture.
    pub fn lead(self) -> u32 {
        u32::from(self.sync) + u32::from(self.back)
    }

    /// All of the blanking.
    pub fn total(self) -> u32 {
        self.lead() + u32::from(self.front)
    }
}

/// The blanking around a picture.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Blanking {
    /// In pixels.
    pub horizontal: Porches,
    /// In lines.
    pub vertical: Porches,
}

impl Blanking {
    /// The pixel clocks in one frame of this size.
    pub fn frame_clocks(self, size: Size) -> u64 {
        u64::from(size.width + self.horizontal.total())
            * u64::from(size.height + self.vertical.total())
    }
}
