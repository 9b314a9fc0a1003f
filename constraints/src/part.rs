use std::fmt;

use serde::Deserialize;

/// An FPGA that there is a flow for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(try_from = "String")]
pub struct Part(usize);

/// Parts that share their primitives and their tools.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Family {
    /// Lattice ECP5.
    Ecp5,
    /// Lattice iCE40 UltraPlus and HX.
    Ice40,
}

/// The maker's name, nextpnr's name, the family and the block RAMs.
const PARTS: [(&str, &str, Family, u32); 12] = [
    ("LFE5U-12F", "12k", Family::Ecp5, 32),
    ("LFE5U-25F", "25k", Family::Ecp5, 56),
    ("LFE5U-45F", "45k", Family::Ecp5, 108),
    ("LFE5U-85F", "85k", Family::Ecp5, 208),
    ("LFE5UM-25F", "um-25k", Family::Ecp5, 56),
    ("LFE5UM-45F", "um-45k", Family::Ecp5, 108),
    ("LFE5UM-85F", "um-85k", Family::Ecp5, 208),
    ("LFE5UM5G-25F", "um5g-25k", Family::Ecp5, 56),
    ("LFE5UM5G-45F", "um5g-45k", Family::Ecp5, 108),
    ("LFE5UM5G-85F", "um5g-85k", Family::Ecp5, 208),
    ("iCE40UP5K", "up5k", Family::Ice40, 30),
    ("iCE40HX8K", "hx8k", Family::Ice40, 32),
];

impl Part {
    /// nextpnr's name for it.
    pub fn device(&self) -> &'static str {
        PARTS[self.0].1
    }

    /// Its family.
    pub fn family(&self) -> Family {
        PARTS[self.0].2
    }

    /// How many block RAMs it has.
    pub fn block_rams(&self) -> u32 {
        PARTS[self.0].3
    }

    /// How many PLLs it has.
    pub fn plls(&self) -> u32 {
        match self.device() {
            "up5k" => 1,
            device if device.ends_with("45k") || device.ends_with("85k") => 4,
            _ => 2,
        }
    }

    /// The size of one block RAM, with any parity bits.
    pub fn block_ram_bits(&self) -> u32 {
        match self.family() {
            Family::Ecp5 => 18 * 1024,
            Family::Ice40 => 4 * 1024,
        }
    }
}

impl TryFrom<String> for Part {
    type Error = String;

    fn try_from(wanted: String) -> Result<Self, String> {
        let found = PARTS.iter().position(|(name, ..)| *name == wanted);
        found.map(Self).ok_or_else(|| {
            let known = PARTS.map(|(name, ..)| name).join(", ");
            format!("ddic cannot build for the part {wanted:?}; the parts are: {known}")
        })
    }
}

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(PARTS[self.0].0)
    }
}
