use crate::prelude::*;

/// The states that parameterless commands and packets switch. A reset restores them all.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Modes {
    pub awake: Bit,
    pub display_on: Bit,
    pub partial: Bit,
    pub scrolling: Bit,
    pub inverted: Bit,
    pub all_off: Bit,
    pub all_on: Bit,
    pub idle: Bit,
    pub tearing: Bit,
    pub shut_down: Bit,
    pub eight_colours: Bit,
    /// Normal mode has been asked for, or implied by a sleep-out, since the reset.
    pub normal_set: Bit,
    /// Flips at each sleep-out, which is how a passed self-diagnosis shows.
    pub diagnosis: Bit,
}
