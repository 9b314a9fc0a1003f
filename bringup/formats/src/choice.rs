//! The user's choice among the panels, timings and sequences of one file.

use std::path::PathBuf;

use ddic_protocol::Bus;

use super::fault::{Fault, quoted_name};
use super::init_file::InitFile;

const MAX_LISTED: usize = 100;

/// What to take from a file that holds several things. The default is the file's own default.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Choice {
    /// A panel or timing, by its name or by its number from 1.
    pub select: Option<String>,
    /// A sequence other than power-on, such as `off`.
    pub sequence: Option<String>,
    /// The host port, as `--bus` names it: the one that a capture is of. The default is `dsi`.
    pub bus: Option<String>,
    /// A capture's pins, each with its channel, where their names do not tell.
    pub map: Vec<(String, String)>,
    /// Folders in which to look for included files, besides the file's own, as with `-I`.
    pub include: Vec<PathBuf>,
    /// Macros to define first, each as `NAME` or `NAME=VALUE`, as with `-D`.
    pub define: Vec<String>,
}

/// One thing that `--select` can name: a panel in one of its timings, or a table.
pub(super) struct Entry {
    /// As it is listed.
    pub name: String,
    pub aliases: Vec<String>,
    /// Entries of one panel share this.
    pub panel: usize,
}

/// The sequence that a choice means.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sequence {
    On,
    Off,
    /// An index into the other names.
    Other(usize),
}

impl Choice {
    #[doc(hidden)]
    pub fn parsed_bus(&self) -> Result<Bus, String> {
        let name = self.bus.as_deref().unwrap_or("dsi");
        name.parse()
            .map_err(|cause| format!("unknown bus {}: {cause}", quoted_name(name)))
    }

    /// The index of the chosen entry. Where the choice leaves room, the first of the highest rank.
    pub(super) fn entry<Rank: Ord>(
        &self,
        entries: &[Entry],
        rank: impl Fn(usize) -> Rank,
    ) -> Result<usize, Fault> {
        let all = 0..entries.len();
        let wanted = self.select.as_deref().unwrap_or("").trim();
        let refuse = |why: &str| {
            let (wanted, list) = (quoted_name(wanted), list(entries, all.clone()));
            Fault::whole(format!("--select {wanted} {why}; this file has {list}"))
        };
        if let Ok(number) = wanted.parse::<usize>()
            && (1..=entries.len()).contains(&number)
        {
            return Ok(number - 1);
        }
        let lower = wanted.to_lowercase();
        let matching = |matches: fn(&str, &str) -> bool| -> Vec<usize> {
            let names = |&index: &usize| {
                let mut names = entries[index].aliases.iter().chain([&entries[index].name]);
                names.any(|name| matches(&name.to_lowercase(), &lower))
            };
            all.clone().filter(names).collect()
        };
        let mut found = matching(|name, wanted| wanted.is_empty() || name == wanted);
        // A short number is a place in the list, and never part of a name.
        if found.is_empty() && wanted.parse::<u8>().is_err() {
            found = matching(|name, wanted| name.contains(wanted));
            let apart = |pair: &[usize]| entries[pair[0]].panel != entries[pair[1]].panel;
            if found.windows(2).any(apart) {
                return Err(refuse("matches several panels"));
            }
        }
        let best = found.into_iter().rev().max_by_key(|&index| rank(index));
        best.ok_or_else(|| refuse("matches nothing"))
    }

    /// The chosen sequence, of power-on, power-off if the file has one, and these others.
    pub(super) fn sequence_among(
        &self,
        has_off: bool,
        others: &[&str],
        init: &mut InitFile,
    ) -> Result<Sequence, Fault> {
        let plain = |name: &str| name.trim().to_lowercase().replace('_', "-");
        let wanted = plain(self.sequence.as_deref().unwrap_or("on"));
        let (sequence, name) = match &wanted[..] {
            "on" | "power-on" | "init" => return Ok(Sequence::On),
            "off" | "power-off" | "exit" if has_off => (Sequence::Off, "off"),
            _ => match others.iter().position(|name| plain(name) == wanted) {
                Some(index) => (Sequence::Other(index), others[index]),
                None => {
                    let usual = &["on", "off"][..1 + usize::from(has_off)];
                    let names = usual.iter().chain(others).map(|name| quoted_name(name));
                    let (wanted, names) = (quoted_name(&wanted), shortened(names.collect()));
                    let cause =
                        format!("--sequence {wanted} matches nothing; this file has {names}");
                    return Err(Fault::whole(cause));
                }
            },
        };
        init.other_sequence = Some(name.to_owned());
        Ok(sequence)
    }

    /// Refuses any choice but the default, for a file that holds one sequence.
    pub(super) fn expect_default(&self) -> Result<(), Fault> {
        self.sequence_among(false, &[], &mut InitFile::default())?;
        self.expect_one_panel()
    }

    pub(super) fn expect_one_panel(&self) -> Result<(), Fault> {
        match self.select.as_deref().map(str::trim) {
            None | Some("1") => Ok(()),
            Some(wanted) => Err(Fault::whole(format!(
                "--select {} matches nothing; this file has no panels or timings to choose from",
                quoted_name(wanted)
            ))),
        }
    }
}

/// Notes which panel and which of its timings are used, if there are others, and lists those.
pub(super) fn note_others(
    entries: &[Entry],
    chosen: usize,
    panels: &str,
    [panel_line, timing_line]: [usize; 2],
    init: &mut InitFile,
) {
    let others = (0..entries.len()).filter(|&index| index != chosen);
    let (near, far): (Vec<_>, Vec<_>) =
        others.partition(|&index| entries[index].panel == entries[chosen].panel);
    let panel_count = entries.chunk_by(|a, b| a.panel == b.panel).count();
    for (count, what, line, others) in [
        (panel_count, panels, panel_line, far),
        (near.len() + 1, "timings", timing_line, near),
    ] {
        if count > 1 {
            let (used, others) = (list(entries, [chosen]), list(entries, others));
            let message =
                format!("of {count} {what}, this one is used: {used}; --select takes {others}");
            init.note(line, message);
        }
    }
}

fn list(entries: &[Entry], indices: impl IntoIterator<Item = usize>) -> String {
    let numbered = |index: usize| format!("{} {}", index + 1, quoted_name(&entries[index].name));
    shortened(indices.into_iter().map(numbered).collect())
}

pub(super) fn shortened(items: Vec<String>) -> String {
    match items.split_at_checked(MAX_LISTED) {
        Some((shown, rest @ [_, ..])) => format!("{} and {} more", shown.join(", "), rest.len()),
        _ => items.join(", "),
    }
}
