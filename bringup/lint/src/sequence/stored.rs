//! The parameters of the standard commands, for the few rules that compare them.

use std::collections::HashMap;

use ddic_protocol::Profile;
use ddic_protocol::profile::Field;

use super::Moment;

/// Follows a [`History`](super::History), one moment after another.
pub struct Stored<'a> {
    profile: &'a Profile,
    /// The parameters that have been written since their reset, and the line that did so last.
    written: HashMap<u8, (Vec<u8>, usize)>,
}

impl<'a> Stored<'a> {
    pub fn new(profile: &'a Profile) -> Self {
        let written = HashMap::new();
        Self { profile, written }
    }

    pub fn take(&mut self, moment: Moment) {
        let (profile, standard) = (self.profile, moment.standard());
        if moment.resets() {
            let survives = |it| profile.command(it).is_some_and(|it| it.survives_soft_reset);
            return (self.written).retain(|&opcode, _| standard.is_some() && survives(opcode));
        }
        let Some((opcode, parameters)) = standard.filter(|_| moment.ignored_in().is_none()) else {
            return;
        };
        let is_reset = |other: &u8| {
            profile.command(*other).is_some_and(|it| {
                it.reset_by.contains(&opcode) && it.kept_by.is_none_or(|it| self.field(it) == 0)
            })
        };
        let reset: Vec<u8> = self.written.keys().copied().filter(is_reset).collect();
        self.written.retain(|other, _| !reset.contains(other));
        if !parameters.is_empty() {
            let after = self.after(opcode, parameters);
            self.written.insert(opcode, (after, moment.line()));
        }
    }

    /// A command's parameters and the line that set them, unless they are as a reset left them.
    pub fn written(&self, opcode: u8) -> Option<(&[u8], usize)> {
        (self.written.get(&opcode)).map(|(parameters, line)| (&parameters[..], *line))
    }

    /// The parameters that a command would have after this write.
    pub fn after(&self, opcode: u8, parameters: &[u8]) -> Vec<u8> {
        let Some(command) = self.profile.command(opcode) else {
            return Vec::new();
        };
        let old = self.written(opcode).map_or(&command.reset[..], |it| it.0);
        let bytes = command.mask.iter().enumerate();
        let byte = |(index, mask)| parameters.get(index).or(old.get(index)).unwrap_or(&0) & mask;
        bytes.map(byte).collect()
    }

    /// A field of a standard command.
    pub fn field(&self, field: Field) -> u8 {
        let parameters = self.after(field.opcode, &[]);
        (parameters.get(usize::from(field.parameter))).map_or(0, |&it| field.extract(it))
    }
}
