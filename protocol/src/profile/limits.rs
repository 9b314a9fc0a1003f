//! What a chip asks of its host. These give findings, and never change the hardware.

use std::collections::HashMap;

use serde::Deserialize;

use super::{Bounds, Field, Opcode};
use crate::{Bus, PixelFormat, Size};

/// What a chip asks of its host. Whatever is not given is not judged.
#[derive(Debug, Clone, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Limits {
    /// The pauses that the chip needs.
    pub waits: Vec<Wait>,
    /// Frames a second of video.
    pub refresh_hz: Bounds,
    /// The HS rate of one lane. Without a `max`, the link's `max_mbps` and `max_total_mbps` hold.
    pub lane_mbps: Bounds,
    /// The porches of video, for each size that has its own.
    pub porches: Vec<PorchLimits>,
    /// The lanes' timing.
    pub phy: PhyLimits,
    /// The pixel formats that each bus carries.
    pub formats: HashMap<Bus, Vec<PixelFormat>>,
    /// A window's first column and width must be multiples of this width, and likewise its rows.
    pub window_alignment: Option<Size>,
    /// Whether the commands that start the chip should go in LP.
    pub init_in_lp: bool,
    /// Whether video must come in HS.
    pub video_in_hs: bool,
    /// Whether the lanes must return to LP-11 at least once in each frame of video.
    pub lp_each_frame: bool,
    /// Whether the partial area must not end before it starts. Otherwise it then wraps round.
    pub partial_area_in_order: bool,
    /// The formats that 3Ah defines for memory writes. Without them, those of DCS.
    pub memory_formats: Vec<PixelFormat>,
    /// The highest rate of all lanes together, for each format that has less than the link's.
    pub total_mbps: HashMap<PixelFormat, u32>,
    /// When certain commands must not be sent.
    pub restrictions: Vec<Restriction>,
}

/// Forbids some commands in a situation, while a field is set, or until another command has come.
#[derive(Debug, Clone, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Restriction {
    /// The commands, or for an opcode that is no command, its read.
    pub opcodes: Vec<u8>,
    /// Only a write that sets one of these bits in its first parameter is meant.
    pub bits: Option<u8>,
    /// The situation in which they must not come.
    pub not_in: Option<Situation>,
    /// They must not come while any of these bits of a listed command is set.
    pub not_while: Option<Field>,
    /// One of these must have come since the last reset.
    pub after: Vec<u8>,
    /// It must come again after any of these.
    pub again_after: Vec<u8>,
}

/// What a [`Restriction`] may depend on.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Situation {
    /// The chip is asleep.
    Sleep,
    /// It is awake.
    Awake,
    /// It is scrolling.
    Scrolling,
    /// It is strapped for a port with RGB video.
    RgbPort,
}

impl Limits {
    /// The first limits that hold for a glass of this size.
    pub fn porches_for(&self, size: Size) -> Option<&PorchLimits> {
        self.porches
            .iter()
            .find(|limits| limits.size.is_none_or(|own| own == size))
    }
}

/// A pause between two things that a host does.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Wait {
    /// What starts it.
    pub after: WaitStart,
    /// The command that must wait, or for an opcode that is no command, its read. Without one,
    /// every command must.
    pub before: Option<Opcode>,
    /// Its length, in milliseconds.
    pub ms: u16,
    /// Whether it holds only if the chip was awake when it started.
    #[serde(default)]
    pub if_awake: bool,
}

/// What starts a [`Wait`]. In a profile it is `"reset"`, `"write"`, or an opcode such as `"11"`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(try_from = "String")]
#[non_exhaustive]
pub enum WaitStart {
    /// The release of RESX.
    Reset,
    /// A command of page 0.
    Command(Opcode),
    /// Any command of page 0.
    Write,
}

impl TryFrom<String> for WaitStart {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        match &text[..] {
            "reset" => Ok(Self::Reset),
            "write" => Ok(Self::Write),
            _ => Opcode::try_from(text)
                .map(Self::Command)
                .map_err(|cause| cause + ", or `reset` or `write`"),
        }
    }
}

/// The blanking that a chip takes.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct PorchLimits {
    /// The only glass for which these hold. Without it, they hold for any.
    pub size: Option<Size>,
    /// In pixels, over the whole width of the panel.
    pub horizontal: AxisLimits,
    /// In lines.
    pub vertical: AxisLimits,
    /// The least time from the start of HSYNC to the pixels, in nanoseconds.
    pub min_lead_ns: u32,
    /// The least time from the pixels to the next HSYNC, in nanoseconds.
    pub min_front_ns: u32,
}

/// The blanking that a chip takes along one axis.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct AxisLimits {
    /// The sync pulse.
    pub sync: Bounds,
    /// The back porch.
    pub back: Bounds,
    /// The two together.
    pub lead: Bounds,
    /// The front porch.
    pub front: Bounds,
    /// All three together.
    pub total: Bounds,
}

/// The timings in which chips differ from D-PHY, whose own are the defaults.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct PhyLimits {
    /// TLPX, the shortest LP state, in nanoseconds.
    pub min_lp_ns: u16,
    /// The unit intervals that TCLK-POST must last beyond its 60 ns.
    pub clock_post_ui: u16,
}

impl Default for PhyLimits {
    fn default() -> Self {
        Self {
            min_lp_ns: 50,
            clock_post_ui: 52,
        }
    }
}
