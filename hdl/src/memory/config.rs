use crate::geometry::Geometry;
use crate::prelude::*;

/// What decides one DSI port's memories.
#[derive(Debug, Clone, Copy)]
pub struct MemoryConfig {
    pub geometry: Geometry,
    pub rate: Hertz,
    /// The bits that are stored of each of red, green and blue.
    pub channel_bits: u8,
    /// The link can bring two pixels in one clock.
    pub paired_pixels: bool,
    /// A narrower line is centred, and a larger frame is an overflow.
    pub takes_any_size: bool,
    pub has_gram: bool,
    /// GRAM is compressed to half its size.
    pub half_ram: bool,
    /// GRAM is black after sleep, and takes no pixels in it.
    pub lost_in_sleep: bool,
    /// GRAM lies outside the core.
    pub external_gram: bool,
    /// The host can read GRAM.
    pub readable: bool,
    /// Video goes to GRAM, so the line buffer is never used.
    pub video_via_gram: bool,
}
