//! What a chip makes of each event, as its profile tells and with nothing run.

mod follower;
mod state;
mod stored;

use ddic_protocol::profile::{Bounds, ChipState, Field};
use ddic_protocol::{Profile, dcs};

use crate::traffic::{Event, Kind};
use follower::Follower;
pub use follower::{Chip, Role};
pub use state::{ALL_ON, Setting, State};
pub use stored::Stored;

#[derive(Clone, Copy)]
pub struct Moment<'a> {
    pub event: &'a Event,
    pub role: Role,
    pub before: &'a State,
    profile: &'a Profile,
}

/// One port's events, each with the state that it met.
pub struct History<'a> {
    profile: &'a Profile,
    events: &'a [Event],
    states: Vec<(Role, State)>,
    pub end: State,
}

impl<'a> Moment<'a> {
    pub fn line(&self) -> usize {
        self.event.at.line
    }

    /// The opcode and the parameters, if this is a standard command.
    pub fn standard(&self) -> Option<(u8, &'a [u8])> {
        self.event.command().filter(|_| self.role == Role::Standard)
    }

    /// Whether this is a standard command that carries pixels.
    pub fn is_memory_write(&self) -> bool {
        self.has_pixels() && self.standard().is_some()
    }

    /// The state for which the chip ignores this standard command, if it does.
    pub fn ignored_in(&self) -> Option<ChipState> {
        self.before.ignores(self.profile, self.standard()?.0)
    }

    /// The opcode of a standard command, or of the read of one that a host cannot write.
    pub fn listed_opcode(&self) -> Option<u8> {
        let read = || {
            let packet = self.event.packet().filter(|it| it.is_read())?;
            let is_heard = self.role != Role::Lost && !self.before.hides_standard();
            let opcode = *packet.bytes.first().filter(|_| is_heard)?;
            self.profile.command(opcode).is_none().then_some(opcode)
        };
        self.standard().map(|it| it.0).or_else(read)
    }

    /// The page, as a field names it, and the opcode that this writes or reads.
    pub fn register(&self) -> Option<(u8, u8)> {
        let opcode = *self.event.packet()?.bytes.first()?;
        Some((self.before.page_of(self.profile, opcode), opcode))
    }

    /// Whether the profile gives the length or the meaning of the vendor register that this writes.
    pub fn is_described(&self) -> bool {
        let lanes = self.profile.link.lane_register.as_ref().map(|it| it.count);
        let mode = self.profile.mode_register.as_ref().map(|it| it.field);
        let mut fields = lanes.into_iter().chain(mode);
        let named = (self.register()).and_then(|it| self.profile.vendor_register(it.0, it.1));
        named.is_some_and(|it| it.parameters != Bounds::default())
            || fields.any(|it| self.register() == Some((it.page, it.opcode)))
    }

    pub fn resets(&self) -> bool {
        matches!(self.event.kind, Kind::Reset(_)) && self.role != Role::Lost
            || matches!(self.standard(), Some((dcs::SOFT_RESET, _)))
    }

    /// Whether the event brings pixels, be they taken or not.
    pub fn has_pixels(&self) -> bool {
        match &self.event.kind {
            Kind::Frame(_) | Kind::RgbVideo | Kind::Picture => true,
            Kind::Packet(packet) => {
                let is_standard = !self.before.hides_standard() && packet.length > 2;
                packet.is_memory_write() && (is_standard || packet.holds_pixels())
            }
            _ => false,
        }
    }
}

impl<'a> History<'a> {
    pub fn new(events: &'a [Event], chip: Chip<'a>) -> Self {
        let mut follower = Follower::new(chip);
        let take = |event| {
            let before = follower.state;
            (follower.take(event), before)
        };
        Self {
            profile: chip.profile,
            events,
            states: events.iter().map(take).collect(),
            end: follower.state,
        }
    }

    pub fn moments(&self) -> impl DoubleEndedIterator<Item = Moment<'_>> + Clone {
        let pairs = self.events.iter().zip(&self.states);
        pairs.map(|(event, (role, before))| Moment {
            event,
            role: *role,
            before,
            profile: self.profile,
        })
    }

    /// The last attempt to write a field, whether or not the chip took it, and the field's value.
    pub fn last_write(&self, field: Field) -> Option<(Moment<'_>, u8)> {
        self.moments().rev().find_map(|moment| {
            let (_, parameters) = moment.event.command()?;
            let value = field.extract(*parameters.first()?);
            (moment.register()? == (field.page, field.opcode)).then_some((moment, value))
        })
    }
}
