//! A chip as data: what the hardware generator, the host model and the findings all read.

mod bounds;
mod buses;
mod check;
mod commands;
mod drive;
mod fault;
mod grey;
mod identity;
mod light;
mod limits;
mod opcode;
mod paging;
mod parse;
mod pins;
mod touch;
mod vendor;

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::OnceLock;

use serde::Deserialize;

use crate::{Blanking, InputError, Mode, Size, dcs};
pub use bounds::Bounds;
pub use buses::{Buses, HostPort, Parallel, PorchParameter, RgbControl, RgbInput, Spi};
pub use commands::{ChipState, Command, Read, Status};
pub use drive::{Bist, BistPattern, Drive, GlassKind, Inversion, Layout};
pub use grey::{Grey, GreyRegister, InnerString, Tap};
pub use identity::{Knowledge, Signs, Sources};
pub use light::{Backlight, DigitalGamma, Enhancement, Picture};
pub use limits::{
    AxisLimits, Limits, PhyLimits, PorchLimits, Restriction, Situation, Wait, WaitStart,
};
pub use opcode::Opcode;
pub use paging::{Banks, Page, Paging};
pub use pins::{Pins, Strobe};
pub use touch::Touch;
pub use vendor::{Field, LaneRegister, ModeRegister, Register, Standby, Vendor};

/// The built-in profiles' names and TOML text: one for each file in `profiles/`.
pub const BUILT_IN: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/profiles.rs"));

/// What several built-in profiles share, as names and TOML text. Any profile can extend one.
#[doc(hidden)]
pub const FAMILIES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/families.rs"));

/// One display driver chip.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Profile {
    /// The version of the file's format.
    pub format: u32,
    /// Letters, digits, `-` and `_`.
    pub name: String,
    /// One line about the chip.
    #[serde(default)]
    pub description: String,
    /// Where its facts come from.
    #[serde(default)]
    pub sources: Sources,
    /// What tells that an input is for this chip.
    #[serde(default)]
    pub recognise: Signs,
    /// The glass and its raster.
    pub panel: Panel,
    /// The DSI port. If the chip [has none](Self::has_dsi), this is one slow lane.
    #[serde(default = "Link::absent")]
    pub link: Link,
    /// The other host ports.
    #[serde(default)]
    pub bus: Buses,
    /// The frame memory, if the chip has one.
    pub memory: Option<Memory>,
    /// The chip's own registers, if it has any.
    pub vendor: Option<Vendor>,
    /// What the chip tells a host of link errors.
    #[serde(default)]
    pub errors: Errors,
    /// The tearing-effect signal.
    #[serde(default)]
    pub tearing: Tearing,
    /// The RESX pin.
    #[serde(default)]
    pub reset: Reset,
    /// The register that chooses between video and GRAM. Without one, the chip follows the traffic.
    pub mode_register: Option<ModeRegister>,
    /// Deep standby, if the chip has it.
    pub standby: Option<Standby>,
    /// The LEDPWM pin, if the chip has one that commands control.
    pub backlight: Option<Backlight>,
    /// Gamma and enhancement.
    #[serde(default)]
    pub picture: Picture,
    /// The touch controller's host port, if the chip has one.
    pub touch: Option<Touch>,
    /// The outputs for bare glass, if the chip has them.
    pub drive: Option<Drive>,
    /// The built-in self-test, if the chip has one.
    pub bist: Option<Bist>,
    /// The pins that a build has only on request.
    #[serde(default)]
    pub pins: Pins,
    /// The formula for the grey levels' voltages, if one is known.
    pub grey: Option<Grey>,
    /// What the chip asks of its host.
    #[serde(default)]
    pub limits: Limits,
    /// The commands that a host can write in page 0.
    pub commands: BTreeMap<Opcode, Command>,
    /// The commands that a host can read in page 0.
    #[serde(default)]
    pub reads: BTreeMap<Opcode, Read>,
}

/// The glass and its raster.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Panel {
    /// The size where neither an option nor the input gives one.
    pub size: Size,
    /// The largest glass that the chip drives.
    pub max_size: Size,
    /// Where in the memory the glass's top left pixel lies.
    #[serde(default)]
    pub offset: Offset,
    /// Whether the glass has red and blue swapped, so that a host must set the BGR bit of 36h.
    #[serde(default)]
    pub bgr: bool,
    /// Whether the glass shows a negative, so that a host must send 21h.
    #[serde(default)]
    pub inverted: bool,
    /// Whether a reset leaves the display on, so that a host need not send 29h.
    #[serde(default)]
    pub on_after_reset: bool,
    /// Whether a reset leaves the chip awake, so that a host need not send 11h.
    #[serde(default)]
    pub awake_after_reset: bool,
    /// Whether a narrower line of video is centred, and a larger frame counted as an overflow.
    #[serde(default)]
    pub takes_any_size: bool,
    /// The bits of red, of green and of blue that reach the glass.
    pub channel_bits: u8,
    /// Two bits that fill out a narrow channel: with zeros, ones, its own top bits, or green's.
    /// Without them, a channel repeats its own top bits.
    pub widening: Option<Field>,
    /// Whether a reset leaves the status bit for normal mode clear, until 13h or sleep-out.
    #[serde(default)]
    pub resets_out_of_normal_mode: bool,
    /// Whether a sleep-out runs the self-diagnosis even if the chip is awake already.
    #[serde(default)]
    pub diagnoses_when_awake: bool,
    /// Whether 23h makes the glass white even while the display is off.
    #[serde(default)]
    pub all_on_while_off: bool,
    /// Frames a second.
    pub refresh_hz: u16,
    /// Frames a second from GRAM while it is shown in eight colours, if that is fewer.
    pub idle_refresh_hz: Option<u16>,
    /// The porches of the video output, and of a host that is given none.
    pub blanking: Blanking,
}

/// A place in the memory.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Offset {
    /// From the left.
    pub column: u16,
    /// From the top.
    pub row: u16,
}

/// The DSI port.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Link {
    /// The lanes in use where neither an option nor the input says.
    pub lanes: u8,
    /// The data lanes that the chip has.
    pub max_lanes: u8,
    /// The highest rate of one lane, in Mb/s.
    pub max_mbps: u32,
    /// The highest rate of all lanes together, if that is less than their sum.
    pub max_total_mbps: Option<u32>,
    /// The modes that the chip has. A host that is given none uses the first.
    pub modes: Vec<Mode>,
    /// Whether a checksum of 0000h means "not calculated".
    #[serde(default)]
    pub accept_zero_checksum: bool,
    /// Whether every data type that DSI defines is received, even those that the chip cannot use.
    #[serde(default)]
    pub all_data_types: bool,
    /// Whether a burst without an EoTp is an error.
    #[serde(default)]
    pub require_eotp: bool,
    /// 1, or 2 for ports that feed the left and the right half.
    #[serde(default = "Link::one_port")]
    pub ports: u8,
    /// TLPX, the length of an LP state, in nanoseconds.
    #[serde(default = "Link::usual_lp_ns")]
    pub lp_ns: u16,
    /// Whether each burst is taken on the lanes that it comes on, whatever the straps say.
    #[serde(default)]
    pub detects_lanes: bool,
    /// How long a burst may bring no packet, or a turnaround stay open, in milliseconds.
    #[serde(default = "Link::usual_timeout_ms")]
    pub timeout_ms: u16,
    /// Whether each byte of a payload restarts that time, so that no slow packet is cut.
    #[serde(default)]
    pub payload_restarts_timeout: bool,
    /// Whether a read over DSI finds no register unless all of `max_lanes` are in use.
    #[serde(default)]
    pub reads_need_all_lanes: bool,
    /// Whether a generic read that the return size cut short goes on when it is repeated.
    #[serde(default)]
    pub continues_generic_reads: bool,
    /// The register that sets the lanes in use, if there is one.
    pub lane_register: Option<LaneRegister>,
    /// The straps that swap lanes and wires, if there are any.
    pub straps: Option<Straps>,
    #[serde(skip)]
    is_absent: bool,
}

impl Link {
    /// The highest rate of one lane when this many are in use, in Mb/s.
    pub fn max_mbps_on(&self, lanes: u8) -> u32 {
        self.max_total_mbps.map_or(self.max_mbps, |total| {
            self.max_mbps.min(total / u32::from(lanes.max(1)))
        })
    }

    fn absent() -> Self {
        Self {
            lanes: 1,
            max_lanes: 1,
            max_mbps: 80,
            max_total_mbps: None,
            modes: vec![Mode::Command],
            accept_zero_checksum: false,
            all_data_types: false,
            require_eotp: false,
            ports: Self::one_port(),
            lp_ns: Self::usual_lp_ns(),
            detects_lanes: false,
            timeout_ms: Self::usual_timeout_ms(),
            payload_restarts_timeout: false,
            reads_need_all_lanes: false,
            continues_generic_reads: false,
            lane_register: None,
            straps: None,
            is_absent: true,
        }
    }

    fn one_port() -> u8 {
        1
    }

    /// Half as long again as the longest packet takes on one lane at 80 Mb/s.
    #[doc(hidden)]
    pub fn usual_timeout_ms() -> u16 {
        10
    }

    #[doc(hidden)]
    pub fn usual_lp_ns() -> u16 {
        60
    }
}

/// The straps that swap lanes and wires.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Straps {
    /// For each value of the two swap straps, the lane that each pad carries.
    pub lane_swap: [[u8; 4]; 4],
    /// The level of the polarity strap that leaves P and N alone.
    pub straight_pn_swap: bool,
}

impl Straps {
    /// The value of the swap straps that leaves the lanes in order, if one does.
    pub fn straight_lane_swap(&self) -> Option<u8> {
        (0..4).rfind(|&value| self.lane_swap[usize::from(value)] == [0, 1, 2, 3])
    }
}

/// The frame memory.
#[derive(Debug, Clone, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Memory {
    /// The columns and rows, if they do not depend on the glass.
    pub size: Option<Size>,
    /// Whether 2x2 pixels are compressed into 48 bits.
    pub half_ram: bool,
    /// Whether an RGB565 write has red in the low bits of its first byte, not the high.
    pub rgb565_red_low: bool,
    /// Whether a window edge beyond the memory is refused, not stored.
    pub refuse_outside_window: bool,
    /// Whether a memory write in LP stores no pixels. 2Ch still returns to the window's start.
    pub pixels_need_hs: bool,
    /// Whether the memory has no power in sleep, so that it loses its picture and takes no pixels.
    pub lost_in_sleep: bool,
}

/// What the chip tells a host of link errors.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Errors {
    /// The bits of the error report that the chip can set.
    pub reported: u16,
    /// Whether a report covers the last packet alone, not all since the last reply.
    pub last_packet_only: bool,
    /// Whether a sound read is answered ahead of a report, not replaced by it.
    pub data_before_report: bool,
    /// Whether bit 7 of the error count means overflow, not 128.
    pub count_has_overflow_bit: bool,
}

impl Default for Errors {
    fn default() -> Self {
        Self {
            reported: 0xbfff,
            last_packet_only: false,
            data_before_report: true,
            count_has_overflow_bit: true,
        }
    }
}

/// The tearing-effect signal.
#[derive(Debug, Clone, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Tearing {
    /// When a second turnaround in a row waits for the trigger.
    pub trigger: TearTrigger,
    /// The number by which command 44h means the first active line. Without it, line 0 starts VSYNC.
    pub first_active_line: Option<u16>,
}

/// When a second turnaround in a row waits for the TE trigger.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum TearTrigger {
    /// The chip has no such trigger.
    #[default]
    Never,
    /// Whenever TE is on.
    WhileOn,
    /// Once for each command that turns TE on.
    Once,
}

/// The RESX pin.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Reset {
    /// The shortest low pulse that resets the chip, in microseconds.
    pub pulse_us: u16,
}

impl Default for Reset {
    fn default() -> Self {
        Self { pulse_us: 7 }
    }
}

impl Profile {
    /// Says why the chip cannot drive a panel of this size, if it cannot.
    #[doc(hidden)]
    pub fn check_size(&self, size: Size) -> Result<(), String> {
        let (name, most) = (&self.name, self.panel.max_size);
        Size::new(size.width, size.height)?;
        let memory = self.memory_size(size);
        Size::new(memory.width, memory.height)?;
        if size.width > most.width || size.height > most.height {
            Err(format!("{name} drives at most {most}, not {size}"))
        } else if !size.width.is_multiple_of(self.link.ports.into()) {
            Err(format!(
                "{name} shares the columns between two ports, so {size} needs an even width"
            ))
        } else {
            Ok(())
        }
    }

    /// The built-in profile of this name, in either letter case.
    pub fn built_in(name: &str) -> Option<Self> {
        let mut names = BUILT_IN.iter().map(|(known, _)| known);
        let index = names.position(|known| known.eq_ignore_ascii_case(name))?;
        Some(Self::built_in_at(index).clone())
    }

    /// Every built-in profile, in the order of [`BUILT_IN`].
    pub fn all_built_in() -> impl Iterator<Item = &'static Self> + Clone {
        (0..BUILT_IN.len()).map(Self::built_in_at)
    }

    fn built_in_at(index: usize) -> &'static Self {
        static PARSED: [OnceLock<Profile>; BUILT_IN.len()] =
            [const { OnceLock::new() }; BUILT_IN.len()];
        let (name, text) = BUILT_IN[index];
        let parse = || Self::parse(Path::new(name), text).expect("built-in profiles are tested");
        PARSED[index].get_or_init(parse)
    }

    /// Reads a profile's TOML. `file` names it in errors.
    ///
    /// If it has several faults, the error is the first, and its cause goes on with a line for each
    /// of the others.
    pub fn parse(file: &Path, text: &str) -> Result<Self, InputError> {
        parse::parse(file, text)
    }

    /// The command of this opcode, if the chip has it.
    pub fn command(&self, opcode: u8) -> Option<&Command> {
        self.commands.get(&Opcode(opcode))
    }

    /// How a host selects a page, whether `[vendor]` has `page_select` or `paging`.
    pub fn paging(&self) -> Option<Paging> {
        let vendor = self.vendor.as_ref()?;
        let by_opcode = || Some(Paging::with_prefix(&[vendor.page_select?]));
        vendor.paging.clone().or_else(by_opcode)
    }

    /// Whether a write of this opcode, in a [`Field`]'s page, goes to a vendor register.
    fn is_vendor_register(&self, page: u8, opcode: u8) -> bool {
        let is_free = self.command(opcode).is_none();
        match self.paging() {
            Some(paging) if opcode == paging.opcode() => false,
            Some(paging) if page != 0 => {
                let page = paging.page(page);
                page.id != 0 && (page.hides_standard || is_free)
            }
            _ => self.vendor.is_some() && page == 0 && is_free,
        }
    }

    /// The parameter that holds a field, as a reset leaves it.
    pub fn reset_value(&self, field: Field) -> u8 {
        let listed = self.command(field.opcode).filter(|_| field.page == 0);
        listed.map_or(field.reset, |command| {
            let reset = command.reset.get(usize::from(field.parameter));
            reset.copied().unwrap_or(0)
        })
    }

    /// What is known of a vendor register, in a [`Field`]'s page.
    pub fn vendor_register(&self, page: u8, opcode: u8) -> Option<&Register> {
        let registers = self.vendor.as_ref()?.named.get(&Opcode(page))?;
        registers.get(&Opcode(opcode))
    }

    /// Whether a write to this vendor register is ignored until the unlock has come.
    pub fn needs_unlock(&self, page: u8, opcode: u8) -> bool {
        self.vendor.as_ref().is_some_and(|vendor| {
            !vendor.unlock.is_empty() && (page != 0 || !vendor.open.contains(&opcode))
        })
    }

    /// The columns and rows that a window can span, behind a glass of this size.
    pub fn memory_size(&self, glass: Size) -> Size {
        let own = self.memory.as_ref().and_then(|memory| memory.size);
        let (own, Offset { column, row }) = (own.unwrap_or(glass), self.panel.offset);
        Size {
            width: own.width.max(glass.width + u32::from(column)),
            height: own.height.max(glass.height + u32::from(row)),
        }
    }

    /// The first column and row of the window that fills a glass of this size, with this in 36h.
    pub fn window_origin(&self, glass: Size, address_mode: u8) -> [u16; 2] {
        let stored = self
            .command(dcs::SET_ADDRESS_MODE)
            .and_then(|it| it.mask.first());
        let [mirror_y, mirror_x, exchange] =
            [7, 6, 5].map(|bit| (address_mode & stored.unwrap_or(&0)) >> bit & 1 == 1);
        let (memory, offset) = (self.memory_size(glass), self.panel.offset);
        let edge = |is_mirrored, offset: u16, spare: u32| match is_mirrored {
            true => spare as u16 - offset,
            false => offset,
        };
        let x = edge(mirror_x, offset.column, memory.width - glass.width);
        let y = edge(mirror_y, offset.row, memory.height - glass.height);
        if exchange { [y, x] } else { [x, y] }
    }

    /// Whether the chip has a DSI port.
    pub fn has_dsi(&self) -> bool {
        !self.link.is_absent
    }

    /// Whether the chip takes video packets.
    pub fn has_video(&self) -> bool {
        self.link.modes.iter().any(|&mode| mode != Mode::Command)
    }
}
