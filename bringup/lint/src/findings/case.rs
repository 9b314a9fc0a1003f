//! What the rules judge.

use ddic_formats::{DefectKind, InitFile, SettingLines};
use ddic_protocol::Profile;
use ddic_protocol::profile::Opcode;

use super::finding::Draft;
use super::observation::Observation;
use crate::sequence::{History, Moment};
use crate::setup::Setup;

/// What one port was sent, and what is known of the chip behind it.
pub struct Case<'a> {
    pub setup: &'a Setup,
    pub profile: &'a Profile,
    pub history: History<'a>,
    pub outcome: Option<&'a Observation>,
    /// The hardware's power pins are those of the first port.
    pub is_first_port: bool,
}

impl Case<'_> {
    pub fn init(&self) -> Option<&InitFile> {
        self.setup.init()
    }

    /// A panel's own file for an unknown chip may well ship, so only a sure fault is an error.
    pub fn is_lenient(&self) -> bool {
        self.setup.register_map.own_file
    }

    /// Whether the input may send more than was read, so that a command's absence proves nothing.
    pub fn is_partly_read(&self) -> bool {
        let mut defects = self.init().into_iter().flat_map(|init| &init.defects);
        !self.setup.unread().is_empty()
            || self.setup.stopped_at().is_some()
            || defects.any(|it| it.kind == DefectKind::UnknownBranch)
    }

    /// Makes a warning of a finding that a command on an unread line would put right.
    pub fn unless_unread(&self, mut draft: Draft) -> Draft {
        if !self.is_partly_read() {
            return draft;
        }
        draft.finding.message += ", unless a part of the file that ddic left out corrects that";
        draft.doubtful_if(true)
    }

    /// The lines of those of the file's settings that no option has replaced.
    pub fn lines(&self) -> SettingLines {
        let options = &self.setup.options;
        let mut lines = self.init().map(|init| init.lines).unwrap_or_default();
        lines.lanes = lines.lanes.filter(|_| options.lanes.is_none());
        lines.mode = lines.mode.filter(|_| options.mode.is_none());
        lines.format = lines.format.filter(|_| options.format.is_none());
        lines.rate = lines.rate.filter(|_| options.lane_mbps.is_none());
        lines
    }

    /// The chip, as a sentence names it.
    pub fn chip(&self) -> &str {
        match self.setup.register_map.guessed {
            true => "the chip",
            false => &self.profile.name,
        }
    }

    /// An opcode with its mnemonic, such as `SLPOUT (11h)`.
    pub fn name(&self, opcode: u8) -> String {
        let read = self.profile.reads.get(&Opcode(opcode)).map(|it| &it.name);
        match self.profile.command(opcode).map(|it| &it.name).or(read) {
            Some(name) => format!("{name} ({opcode:02X}h)"),
            None => format!("{opcode:02X}h"),
        }
    }

    pub fn last_pixels(&self) -> Option<Moment<'_>> {
        self.history.moments().rfind(Moment::has_pixels)
    }
}
