use ddic_protocol::profile::{Banks, ChipState, Command, Opcode, Paging};
use ddic_protocol::{Profile, dcs};

use super::dispatch::CommandByte;
use super::modes::Modes;
use super::pager::Pager;
use crate::prelude::*;

/// What a standard opcode does, beyond storing its parameters.
#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
pub enum Effect {
    Nothing,
    SoftReset,
    SleepIn,
    SleepOut,
    PartialMode,
    NormalMode,
    InversionOff,
    InversionOn,
    AllPixelsOff,
    AllPixelsOn,
    DisplayOff,
    DisplayOn,
    TearOff,
    TearOn,
    Scroll,
    IdleOff,
    IdleOn,
}

fn effect_of(opcode: u8) -> Effect {
    match opcode {
        dcs::SOFT_RESET => Effect::SoftReset,
        dcs::SLEEP_IN => Effect::SleepIn,
        dcs::SLEEP_OUT => Effect::SleepOut,
        dcs::PARTIAL_MODE => Effect::PartialMode,
        dcs::NORMAL_MODE => Effect::NormalMode,
        dcs::INVERSION_OFF => Effect::InversionOff,
        dcs::INVERSION_ON => Effect::InversionOn,
        dcs::ALL_PIXELS_OFF => Effect::AllPixelsOff,
        dcs::ALL_PIXELS_ON => Effect::AllPixelsOn,
        dcs::DISPLAY_OFF => Effect::DisplayOff,
        dcs::DISPLAY_ON => Effect::DisplayOn,
        dcs::TEAR_OFF => Effect::TearOff,
        dcs::TEAR_ON | dcs::SET_TEAR_LINE => Effect::TearOn,
        dcs::SET_SCROLL_START => Effect::Scroll,
        dcs::IDLE_OFF => Effect::IdleOff,
        dcs::IDLE_ON => Effect::IdleOn,
        _ => Effect::Nothing,
    }
}

/// One byte of a command, with its meaning. Only commands that were checked get this far.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct CommandWrite {
    /// Other than `Nothing` only on the clock of the opcode.
    pub effect: Effect,
    /// This is the opcode of any command.
    pub starts: Bit,
    /// This is the opcode of a command that page 0 lists.
    pub opens: Bit,
    /// `value` is a parameter, wherever it is bound.
    pub parameter: Bit,
    /// It is for a command that page 0 lists.
    pub standard: Bit,
    /// It is for a vendor register, and those are open.
    pub vendor: Bit,
    /// 0 for a standard command, in a bank too.
    pub page: Bits<8>,
    pub opcode: Bits<8>,
    /// Counts from 0 and stops at 255.
    pub index: Bits<8>,
    /// The host named `index`, so the parameters before it may not have come.
    pub sought: Bit,
    pub value: Bits<8>,
    pub previous: Bits<8>,
    /// RESX, the reset trigger or power-up. It may last.
    pub hard_reset: Bit,
    /// That, or a software reset.
    pub any_reset: Bit,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Listing {
    listed: Bit,
    effect: Effect,
    not_asleep: Bit,
    not_in_idle: Bit,
    not_in_partial: Bit,
    not_with_te: Bit,
}

/// Names each command, numbers its parameters, and keeps the selected page.
///
/// Core clock. Latency: two clocks.
#[derive(LogicBlock, Default)]
pub struct CommandDecoder {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub sink: Signal<In, CommandByte>,
    pub unlocked: Signal<In, Bit>,
    /// With the effect of every command before the one in `sink`.
    pub modes: Signal<In, Modes>,
    pub write: Signal<Out, CommandWrite>,
    pub page: Signal<Out, Bits<8>>,
    pub page_number: Signal<Out, Bits<8>>,
    /// The standard commands work: this is the home page, or a bank.
    pub standard_page: Signal<Out, Bit>,
    pub busy: Signal<Out, Bit>,
    arrived: DFF<CommandByte>,
    listing: DFF<Listing>,
    selects_page: DFF<Bit>,
    next_index: DFF<Bits<8>>,
    pager: Pager,
    decoded: DFF<CommandWrite>,
    acted: DFF<Bit>,
    /// The state in which the opcode came makes the chip ignore this command.
    ignoring: DFF<Bit>,
    ignores: Signal<Local, Bit>,
    standard: Signal<Local, Bit>,
    opens: Signal<Local, Bit>,
    parameter_byte: Signal<Local, Bit>,
    resets: Signal<Local, Bit>,
    opcodes: Vec<Const<Bits<8>>>,
    listings: Vec<Const<Listing>>,
    unlisted: Const<Listing>,
    page_select: Const<Bits<8>>,
    has_pages: Const<Bit>,
    has_banks: Const<Bit>,
}

impl CommandDecoder {
    pub fn new(profile: &Profile) -> Self {
        let paging = profile.paging();
        let listing = |(opcode, command): (&Opcode, &Command)| {
            let is_ignored_in = |state| command.ignored_in.contains(&state);
            Const::new(Listing {
                listed: true,
                effect: effect_of(opcode.0),
                not_asleep: is_ignored_in(ChipState::Sleep),
                not_in_idle: is_ignored_in(ChipState::Idle),
                not_in_partial: is_ignored_in(ChipState::Partial),
                not_with_te: is_ignored_in(ChipState::TeOn),
            })
        };
        Self {
            opcodes: profile
                .commands
                .keys()
                .map(|opcode| constant(opcode.0))
                .collect(),
            listings: profile.commands.iter().map(listing).collect(),
            page_select: constant(paging.as_ref().map_or(0, Paging::opcode)),
            has_pages: Const::new(paging.is_some()),
            has_banks: Const::new(paging.iter().any(|it| it.banks != Banks::default())),
            pager: Pager::new(paging.as_ref()),
            ..Default::default()
        }
    }
}

impl Logic for CommandDecoder {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            arrived,
            listing,
            selects_page,
            next_index,
            decoded,
            acted,
            ignoring
        );
        self.write.next = self.decoded.q.val();
        self.pager.clock.next = self.clock.val();
        self.page.next = self.pager.page.val();
        self.page_number.next = self.pager.number.val();
        self.standard_page.next = !self.pager.hides_standard.val();
        self.acted.d.next = self.arrived.q.val().valid;
        self.busy.next = self.arrived.q.val().valid || self.acted.q.val();

        self.arrived.d.next = self.sink.val();
        if self.sink.val().valid && self.sink.val().first {
            self.selects_page.d.next =
                self.has_pages.val() && (self.sink.val().value == self.page_select.val());
            self.listing.d.next = self.unlisted.val();
            for index in 0..self.listings.len() {
                if self.sink.val().value == self.opcodes[index].val() {
                    self.listing.d.next = self.listings[index].val();
                }
            }
        }

        self.standard.next = self.listing.q.val().listed && !self.pager.hides_standard.val();
        self.opens.next = self.arrived.q.val().valid && self.arrived.q.val().first;
        self.parameter_byte.next = self.arrived.q.val().valid
            && !self.arrived.q.val().first
            && !self.arrived.q.val().seeks;
        self.ignores.next = (self.listing.q.val().not_asleep && !self.modes.val().awake)
            || (self.listing.q.val().not_in_idle && self.modes.val().idle)
            || (self.listing.q.val().not_in_partial && self.modes.val().partial)
            || (self.listing.q.val().not_with_te && self.modes.val().tearing);
        self.resets.next = self.reset.val()
            || (self.opens.val()
                && self.standard.val()
                && !self.ignores.val()
                && (self.listing.q.val().effect == Effect::SoftReset));
        self.decoded.d.next.effect = Effect::Nothing;
        if self.opens.val() {
            self.decoded.d.next.opcode = self.arrived.q.val().value;
            self.decoded.d.next.page = self.pager.page.val();
            if self.has_banks.val() && self.standard.val() {
                self.decoded.d.next.page = 0.into();
            }
            self.next_index.d.next = 0.into();
            self.ignoring.d.next = self.ignores.val();
            // A host asks for each TE trigger with 35h, even though TE is on already.
            if self.standard.val()
                && (!self.ignores.val()
                    || (self.modes.val().tearing
                        && (self.listing.q.val().effect == Effect::TearOn)))
            {
                self.decoded.d.next.effect = self.listing.q.val().effect;
            }
        }
        if self.decoded.q.val().parameter || self.opens.val() {
            self.decoded.d.next.sought = false;
        }
        if self.arrived.q.val().valid && self.arrived.q.val().seeks {
            self.next_index.d.next = self.arrived.q.val().value;
            self.decoded.d.next.sought = true;
        }
        if self.parameter_byte.val() {
            self.decoded.d.next.index = self.next_index.q.val();
            self.decoded.d.next.value = self.arrived.q.val().value;
            self.decoded.d.next.previous = self.decoded.q.val().value;
            if !self.next_index.q.val().all() {
                self.next_index.d.next = self.next_index.q.val() + 1;
            }
        }
        self.decoded.d.next.starts = self.opens.val();
        self.decoded.d.next.opens = self.opens.val() && self.standard.val() && !self.ignores.val();
        self.decoded.d.next.parameter = self.parameter_byte.val();
        self.decoded.d.next.standard =
            self.parameter_byte.val() && self.standard.val() && !self.ignoring.q.val();
        self.decoded.d.next.vendor = self.parameter_byte.val()
            && !self.standard.val()
            && !self.selects_page.q.val()
            && self.unlocked.val();
        self.decoded.d.next.hard_reset = self.reset.val();
        self.decoded.d.next.any_reset = self.resets.val();

        self.pager.reset.next = self.resets.val();
        self.pager.starts.next = self.opens.val();
        self.pager.valid.next = self.parameter_byte.val() && self.selects_page.q.val();
        self.pager.index.next = self.next_index.q.val();
        self.pager.value.next = self.arrived.q.val().value;
    }
}
