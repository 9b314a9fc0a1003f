//! Follows a chip's pages, lock and state from one event to the next.

use std::collections::BTreeSet;

use ddic_protocol::profile::Field;
use ddic_protocol::{DataType, Profile, Speed, dcs};

use super::state::{ALL_ON, Setting, State};
use crate::register_map::RegisterMap;
use crate::traffic::{Event, Kind, Sent};

/// What an event is to the chip.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// A write of a command that the profile lists.
    Standard,
    PageSelect,
    /// A write to the register that locks and unlocks the others.
    Key,
    Vendor,
    /// A write to a vendor register while those are locked.
    Locked,
    /// Anything in deep standby, or a burst on the wrong lanes.
    Lost,
    /// Not a write.
    Other,
}

/// The chip that the events are sent to.
#[derive(Clone, Copy)]
pub struct Chip<'a> {
    pub profile: &'a Profile,
    pub map: &'a RegisterMap,
    /// The host's lanes, if they are settled.
    pub lanes: Option<u8>,
}

pub struct Follower<'a> {
    chip: Chip<'a>,
    pub state: State,
    /// The unlock commands that have come.
    keys: BTreeSet<usize>,
}

impl<'a> Follower<'a> {
    pub fn new(chip: Chip<'a>) -> Self {
        let state = State::after_reset(chip.profile);
        let keys = BTreeSet::new();
        Self { chip, state, keys }
    }

    pub fn take(&mut self, event: &Event) -> Role {
        let (profile, line) = (self.chip.profile, event.at.line);
        let packet = match &event.kind {
            Kind::Reset(low) if low.is_some_and(|low| low < self.state.reset_pulse(profile)) => {
                return Role::Lost;
            }
            Kind::Reset(_) => {
                self.reset(State::after_reset(profile), line);
                return Role::Other;
            }
            Kind::Packet(packet) => packet,
            _ => return Role::Other,
        };
        let wrong_lanes = self.chip.lanes.is_some_and(|host| {
            host > profile.link.max_lanes
                || self.state.register_lanes().is_some_and(|it| it != host)
        });
        if self.state.standby.is_some() || (packet.speed == Speed::Hs && wrong_lanes) {
            return Role::Lost;
        }
        match (packet.data_type, &packet.bytes[..]) {
            (DataType::MAX_RETURN_SIZE, &[low, high]) => {
                let value = u16::from_le_bytes([low, high]).into();
                self.state.return_size = Some(Setting { value, line });
            }
            (DataType::SHUT_DOWN, _) => self.cover("the shut-down packet (type 22h)", line),
            (DataType::TURN_ON, _) => self.state.cover = None,
            _ => {}
        }
        packet
            .command()
            .map_or(Role::Other, |(opcode, parameters)| {
                let role = self.role_of(opcode, packet, line);
                if role == Role::Standard && self.state.ignores(profile, opcode).is_some() {
                    return role;
                }
                if let (Role::Standard | Role::Vendor, Some(&value)) = (role, parameters.first()) {
                    self.write_fields(opcode, value, line);
                }
                if role == Role::Standard {
                    self.run(opcode, parameters, line);
                }
                role
            })
    }

    /// Follows the page and the lock as well.
    fn role_of(&mut self, opcode: u8, packet: &Sent, line: usize) -> Role {
        let (Chip { profile, map, .. }, bytes) = (self.chip, &packet.bytes[..]);
        if let Some(value) = map.selected_by(bytes) {
            self.state.page = Setting { value, line };
            return Role::PageSelect;
        }
        let mut is_key = false;
        if let Some(vendor) = &profile.vendor {
            let is_sent = |key: &Vec<u8>| bytes.starts_with(key);
            self.keys.extend(vendor.unlock.iter().position(is_sent));
            if vendor.also_unlock.iter().any(is_sent) {
                self.keys.extend(0..vendor.unlock.len());
            } else if vendor.lock.iter().any(is_sent) {
                (self.state.unlocked, self.keys) = (false, BTreeSet::new());
            }
            self.state.unlocked |= self.keys.len() == vendor.unlock.len();
            is_key = vendor.unlock.iter().any(|key| key[0] == opcode);
        }
        let is_visible =
            !self.state.hides_standard() && (map.may_be_standard(bytes) || packet.holds_pixels());
        match profile.command(opcode) {
            Some(_) if is_visible => Role::Standard,
            _ if is_key => Role::Key,
            _ if self.state.unlocked => Role::Vendor,
            _ if !profile.needs_unlock(self.state.page.value.id, opcode) => Role::Vendor,
            _ => Role::Locked,
        }
    }

    fn write_fields(&mut self, opcode: u8, parameter: u8, line: usize) {
        let (profile, state) = (self.chip.profile, &mut self.state);
        let place = (state.page_of(profile, opcode), opcode);
        let written = |field: Option<Field>| {
            let value = field
                .filter(|it| (it.page, it.opcode) == place)?
                .extract(parameter);
            Some(Setting { value, line })
        };
        let lanes = profile.link.lane_register.as_ref();
        if let Some((register, count)) = lanes.zip(written(lanes.map(|it| it.count))) {
            let value = register.lanes(count.value);
            state.lanes = Setting { value, line };
            state.lanes_enabled |= register.straps_until_written;
        }
        if let Some(enable) = written(lanes.and_then(|it| it.enable)) {
            state.lanes_enabled = enable.value != 0;
        }
        state.mode =
            written(profile.mode_register.as_ref().map(|it| it.field)).unwrap_or(state.mode);
        let enter = written(profile.standby.as_ref().map(|it| it.enter));
        if enter.is_some_and(|enter| enter.value != 0) && !state.awake.value {
            state.standby = Some(line);
        }
    }

    fn run(&mut self, opcode: u8, parameters: &[u8], line: usize) {
        let (profile, state) = (self.chip.profile, &mut self.state);
        let flag = |value| Setting { value, line };
        let mask = profile.command(opcode).map_or(&[][..], |it| &it.mask);
        let stored: Vec<u8> = parameters.iter().zip(mask).map(|(a, b)| a & b).collect();
        match (opcode, &stored[..]) {
            (dcs::SOFT_RESET, _) => {
                let survives = |it| profile.command(it).is_some_and(|it| it.survives_soft_reset);
                let mut fresh = State::after_reset(profile);
                if survives(dcs::SET_PIXEL_FORMAT) {
                    fresh.pixel_format = state.pixel_format;
                }
                if survives(dcs::SET_ADDRESS_MODE) {
                    fresh.exchanged = state.exchanged;
                }
                self.reset(fresh, line);
            }
            (dcs::SLEEP_IN | dcs::SLEEP_OUT, _) => state.awake = flag(opcode == dcs::SLEEP_OUT),
            (dcs::DISPLAY_OFF | dcs::DISPLAY_ON, _) => {
                state.display_on = flag(opcode == dcs::DISPLAY_ON)
            }
            (dcs::ALL_PIXELS_OFF, _) => self.cover("all-pixels-off (22h)", line),
            (dcs::ALL_PIXELS_ON, _) => self.cover(ALL_ON, line),
            (dcs::NORMAL_MODE | dcs::PARTIAL_MODE, _) => {
                (state.cover, state.scrolling) = (None, false);
                state.partial = opcode == dcs::PARTIAL_MODE;
            }
            (dcs::SET_SCROLL_START, _) => state.scrolling = !state.partial,
            (dcs::IDLE_OFF | dcs::IDLE_ON, _) => state.idle = opcode == dcs::IDLE_ON,
            (dcs::TEAR_OFF | dcs::TEAR_ON | dcs::SET_TEAR_LINE, _) => {
                state.tearing = opcode != dcs::TEAR_OFF
            }
            (dcs::SET_ADDRESS_MODE, &[mode]) => state.exchanged = flag(mode & 0x20 != 0),
            (dcs::SET_PIXEL_FORMAT, &[format]) => {
                let value = format & 7;
                state.pixel_format = Setting { value, line };
            }
            (dcs::SET_COLUMNS | dcs::SET_ROWS, &[a, b, c, d]) => {
                let value = [[a, b], [c, d]].map(|edge| u16::from_be_bytes(edge).into());
                state.window[usize::from(opcode == dcs::SET_ROWS)] = Some(Setting { value, line });
            }
            _ => {}
        }
    }

    fn cover(&mut self, value: &'static str, line: usize) {
        self.state.cover = Some(Setting { value, line });
    }

    /// A reset is to blame for the dark only if it undid something.
    fn reset(&mut self, mut fresh: State, line: usize) {
        let undone = |flag: Setting<bool>| Setting {
            value: false,
            line: if flag.value { line } else { flag.line },
        };
        fresh.awake = undone(self.state.awake);
        if !fresh.display_on.value {
            fresh.display_on = undone(self.state.display_on);
        }
        (self.state, self.keys) = (fresh, BTreeSet::new());
    }
}
