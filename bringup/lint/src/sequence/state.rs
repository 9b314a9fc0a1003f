//! A chip's state, as far as the rules need it.

use ddic_protocol::profile::{ChipState, Field, Page};
use ddic_protocol::time::{MS, Picoseconds, US};
use ddic_protocol::{PixelFormat, Profile, dcs};

/// The one [`State::cover`] that is not black.
pub const ALL_ON: &str = "all-pixels-on (23h)";

/// A value, and the input's line that gave it. A reset's values have line 0.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Setting<T> {
    pub value: T,
    pub line: usize,
}

/// All that the rules need to know of a chip.
#[derive(Debug, Clone, Copy, Default)]
pub struct State {
    pub page: Setting<Page>,
    pub unlocked: bool,
    pub awake: Setting<bool>,
    pub display_on: Setting<bool>,
    pub idle: bool,
    pub partial: bool,
    pub scrolling: bool,
    pub tearing: bool,
    /// The line that entered deep standby.
    pub standby: Option<usize>,
    /// What covers the picture: all pixels off or on, or the shut-down packet.
    pub cover: Option<Setting<&'static str>>,
    /// The lanes that the lane register sets, and whether it overrides the straps.
    pub lanes: Setting<u8>,
    pub lanes_enabled: bool,
    /// The mode register's field.
    pub mode: Setting<u8>,
    /// The bits of 3Ah that govern memory writes.
    pub pixel_format: Setting<u8>,
    /// Whether 36h exchanges rows and columns.
    pub exchanged: Setting<bool>,
    /// The first and last column, and the same for rows, once they are written.
    pub window: [Option<Setting<[u32; 2]>>; 2],
    pub return_size: Option<Setting<usize>>,
}

impl State {
    pub(super) fn after_reset(profile: &Profile) -> Self {
        let field = |field: Option<Field>| Setting {
            value: field.map_or(0, |field| field.extract(profile.reset_value(field))),
            line: 0,
        };
        let lanes = profile.link.lane_register.as_ref();
        let format = profile.command(dcs::SET_PIXEL_FORMAT);
        Self {
            unlocked: profile.vendor.iter().all(|vendor| vendor.unlock.is_empty()),
            awake: Setting {
                value: profile.panel.awake_after_reset,
                line: 0,
            },
            display_on: Setting {
                value: profile.panel.on_after_reset,
                line: 0,
            },
            lanes: Setting {
                value: lanes.map_or(0, |it| it.lanes(field(Some(it.count)).value)),
                line: 0,
            },
            lanes_enabled: lanes.is_some_and(|it| it.enable.is_none() && !it.straps_until_written),
            mode: field(profile.mode_register.as_ref().map(|it| it.field)),
            pixel_format: Setting {
                value: format
                    .and_then(|it| it.reset.first())
                    .map_or(0, |it| it & 7),
                line: 0,
            },
            ..Self::default()
        }
    }

    /// The lanes that the chip's register asks for, if that is in force.
    pub fn register_lanes(&self) -> Option<u8> {
        self.lanes_enabled.then_some(self.lanes.value)
    }

    /// How memory writes are unpacked. An undefined code means 24 bits.
    pub fn memory_format(&self) -> PixelFormat {
        [
            PixelFormat::Rgb666,
            PixelFormat::Rgb565,
            PixelFormat::Rgb444,
        ]
        .into_iter()
        .find(|format| format.code() == self.pixel_format.value)
        .unwrap_or(PixelFormat::Rgb888)
    }

    /// How long RESX must be low to reset the chip.
    pub fn reset_pulse(&self, profile: &Profile) -> Picoseconds {
        match profile.standby.as_ref().zip(self.standby) {
            Some((standby, _)) => u64::from(standby.wake_ms) * MS,
            None => u64::from(profile.reset.pulse_us) * US,
        }
    }

    /// Whether a vendor page is selected, in which no standard command works.
    pub fn hides_standard(&self) -> bool {
        self.page.value.hides_standard
    }

    /// The page, as a field names it, that a write of this opcode goes to.
    pub fn page_of(&self, profile: &Profile, opcode: u8) -> u8 {
        match profile.command(opcode) {
            Some(_) if !self.hides_standard() => 0,
            _ => self.page.value.id,
        }
    }

    /// A vendor register of the selected page, such as `register 22h of page 01h` or `SETMIPI (BAh)`.
    pub fn register_name(&self, profile: &Profile, opcode: u8) -> String {
        let page = self.page_of(profile, opcode);
        let place = match page {
            0 => format!("{opcode:02X}h"),
            _ => format!("{opcode:02X}h of page {:02X}h", self.page.value.number),
        };
        match profile.vendor_register(page, opcode).map(|it| &it.name[..]) {
            None | Some("") => format!("register {place}"),
            Some(name) => format!("{name} ({place})"),
        }
    }

    /// The present state in which the chip ignores this standard command, if there is one.
    pub fn ignores(&self, profile: &Profile, opcode: u8) -> Option<ChipState> {
        let mut states = profile.command(opcode)?.ignored_in.iter().copied();
        states.find(|state| match state {
            ChipState::Sleep => !self.awake.value,
            ChipState::Idle => self.idle,
            ChipState::Partial => self.partial,
            ChipState::TeOn => self.tearing,
            _ => false,
        })
    }

    pub fn is_lit(&self) -> bool {
        self.awake.value && self.display_on.value
    }
}
