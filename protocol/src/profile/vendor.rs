use std::collections::BTreeMap;

use serde::{Deserialize, Deserializer};

use super::bounds::Bounds;
use super::opcode::Opcode;
use super::paging::Paging;

/// The chip's own registers: every opcode that page 0 does not list, and every other page.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Vendor {
    /// How many different registers can be stored at once. With 0, writes to them are dropped.
    pub registers: u16,
    /// The bytes kept of each.
    pub register_bytes: u8,
    /// How many different pages can hold stored registers at once, the home page among them.
    #[serde(default = "Vendor::usual_pages")]
    pub pages: u8,
    /// The opcode whose parameter selects a page. It is short for a `paging` with only that prefix.
    pub page_select: Option<u8>,
    /// Any other way of selecting pages. [`Profile::paging`](crate::Profile::paging) gives either.
    pub paging: Option<Paging>,
    /// The commands that together open the registers. Without any, they are always open.
    #[serde(default)]
    pub unlock: Vec<Vec<u8>>,
    /// Commands of which any one opens them too.
    #[serde(default)]
    pub also_unlock: Vec<Vec<u8>>,
    /// Commands of which any one locks them again.
    #[serde(default)]
    pub lock: Vec<Vec<u8>>,
    /// The registers of the home page that need no unlock.
    #[serde(default)]
    pub open: Vec<u8>,
    /// What is known of each register, by its [`Field`]'s page and then its opcode.
    #[serde(default)]
    pub named: BTreeMap<Opcode, BTreeMap<Opcode, Register>>,
}

/// What is known of one vendor register. It gives findings, and never changes the hardware.
#[derive(Debug, Clone, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Register {
    /// The datasheet's or the drivers' name for it, or nothing.
    pub name: String,
    /// The parameters that a write may have.
    #[serde(deserialize_with = "count_or_bounds")]
    pub parameters: Bounds,
}

fn count_or_bounds<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Bounds, D::Error> {
    #[derive(Deserialize)]
    #[serde(
        untagged,
        expecting = "expected a number, or a table of `min` and `max`"
    )]
    enum Written {
        Count(u32),
        Bounds(Bounds),
    }
    Ok(match Written::deserialize(deserializer)? {
        Written::Count(count) => Bounds {
            min: Some(count),
            max: Some(count),
        },
        Written::Bounds(bounds) => bounds,
    })
}

impl Vendor {
    fn usual_pages() -> u8 {
        16
    }

    /// For a chip of which only the pages are known, so that no write can be one too many.
    #[doc(hidden)]
    pub fn storing_nothing(paging: Paging) -> Self {
        Self {
            registers: 0,
            register_bytes: 1,
            pages: 1,
            page_select: None,
            paging: Some(paging),
            unlock: Vec::new(),
            also_unlock: Vec::new(),
            lock: Vec::new(),
            open: Vec::new(),
            named: BTreeMap::new(),
        }
    }
}

/// Some bits of one of a register's parameters.
#[derive(Debug, Clone, Copy, Default, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Field {
    /// The register's page. 0 is the home page, whatever its number.
    #[serde(default)]
    pub page: u8,
    /// The register.
    pub opcode: u8,
    /// Which of its parameters, from 0.
    #[serde(default)]
    pub parameter: u8,
    /// The bits.
    pub mask: u8,
    /// The parameter after a reset, for a vendor register. A listed command has its own.
    #[serde(default)]
    pub reset: u8,
}

impl Field {
    /// The field's bits in a parameter, moved down to bit 0.
    pub fn extract(self, parameter: u8) -> u8 {
        (parameter & self.mask) >> self.shift()
    }

    /// The field's lowest bit.
    pub fn shift(self) -> u32 {
        self.mask.trailing_zeros() % 8
    }
}

/// The register that sets the lanes in use.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct LaneRegister {
    /// The lanes, less one, unless `values` says otherwise.
    pub count: Field,
    /// The lanes for each value of `count`, from 0.
    #[serde(default)]
    pub values: Vec<u8>,
    /// Whether the module's straps or fuses decide until `count` is written.
    #[serde(default)]
    pub straps_until_written: bool,
    /// If given, the straps decide until these bits are set.
    pub enable: Option<Field>,
    /// The real chip reloads `count` at sleep-out unless these bits are set. ddic only notes it.
    pub kept_by: Option<Field>,
}

impl LaneRegister {
    /// The lanes that this value of `count` sets.
    pub fn lanes(&self, value: u8) -> u8 {
        let listed = self.values.get(usize::from(value));
        listed.copied().unwrap_or(value.saturating_add(1))
    }

    /// The value of `count` that sets this many lanes, if one does.
    pub fn value_for(&self, lanes: u8) -> Option<u8> {
        (0..=self.count.extract(u8::MAX)).find(|&value| self.lanes(value) == lanes)
    }
}

/// The register that chooses between video and GRAM.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct ModeRegister {
    /// The bits that matter. The values below are compared with them where they stand.
    pub field: Field,
    /// GRAM is shown, and memory writes fill it.
    pub command: u8,
    /// Video is shown as it comes.
    pub video: u8,
    /// GRAM is shown, and video fills it.
    pub video_to_memory: Option<u8>,
    /// Whether a new mode waits for the edge of a frame of video while the chip is awake.
    #[serde(default)]
    pub waits_for_frame: bool,
}

/// Deep standby, in which the chip ignores the link.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Standby {
    /// Setting these bits while asleep enters it.
    pub enter: Field,
    /// How long RESX must be low to leave it, in milliseconds.
    pub wake_ms: u16,
}
