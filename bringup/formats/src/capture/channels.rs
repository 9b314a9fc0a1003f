//! Finds which of a capture's channels is which pin.

use std::cmp::Reverse;
use std::collections::HashMap;

use ddic_protocol::Bus;

use super::names::{self, is_reset, plain};
use super::pins::{self, Pins};
use crate::fault::{Fault, quoted};

const MAX_LISTED: usize = 16;
const VAGUE: [&str; 6] = ["clk", "clock", "reset", "rst", "data", "enable"];

/// A one-bit signal, in the file's order.
#[derive(Default)]
pub struct Channel {
    pub name: String,
    /// In a VCD, the line that opened its scope, which tells that scope from every other.
    pub scope: usize,
    pub depth: usize,
    pub is_vector_bit: bool,
}

impl Channel {
    pub fn named(name: impl Into<String>) -> Self {
        let name = name.into();
        Self {
            name,
            ..Self::default()
        }
    }

    /// `d0_hs` of `\top.d0_hs[0:0]`.
    fn leaf(&self) -> &str {
        let leaf = self.name.rsplit(['.', '/', '\\']).next().unwrap_or("");
        leaf.split('[').next().unwrap_or("").trim()
    }

    /// `db[3]` of `top.db[3]`. A slash stays, since it is part of `D/C` and `/CS`.
    fn indexed_leaf(&self) -> &str {
        self.name.rsplit(['.', '\\']).next().unwrap_or("")
    }
}

/// The bus to look for. `map` pairs pins with channels, and beats any name.
#[derive(Debug, Clone)]
pub struct Wanted {
    pub bus: Bus,
    pub map: Vec<(String, String)>,
}

impl Wanted {
    /// For each channel, the pins that it drives.
    pub fn connect(&self, channels: &[Channel]) -> Result<Vec<Pins>, Fault> {
        let mut driven = self.mapped(channels)?;
        self.add_named(channels, &mut driven);
        let present = driven.iter().fold(0, |all, pins| all | pins);
        let missing = match self.bus {
            Bus::Dsi => pins::missing(present)
                .into_iter()
                .map(String::from)
                .collect(),
            bus => names::missing(bus, present),
        };
        match missing[..] {
            [] => Ok(driven),
            _ => Err(self.lacking(channels, &missing, present)),
        }
    }

    fn mapped(&self, channels: &[Channel]) -> Result<Vec<Pins>, Fault> {
        let mut driven = vec![0; channels.len()];
        let mut present = 0;
        for (pin_name, channel) in &self.map {
            let pins = self.pins_named(pin_name)?;
            let first = find(channels, channel).ok_or_else(|| {
                let (name, all) = (quoted(channel), listed(channels));
                Fault::whole(format!(
                    "--map: no channel is {name}; the capture has {all}"
                ))
            })?;
            for (index, pin) in (first..channels.len()).zip(pins) {
                // In DSI, one wire may stand for both an LP and an HS comparator.
                let alone = pins::LP_WIRES | !pins::DSI;
                if present & pin != 0 || driven[index] & alone != 0 && pin & alone != 0 {
                    let (pin, channel) = (quoted(pin_name), quoted(channel));
                    return Err(Fault::whole(format!(
                        "--map: {pin} or {channel} is given twice"
                    )));
                }
                driven[index] |= pin;
                present |= pin;
            }
        }
        Ok(driven)
    }

    /// One pin or, for `db`, all the data lines from the lowest.
    fn pins_named(&self, name: &str) -> Result<Vec<Pins>, Fault> {
        let (pin, all) = match self.bus {
            Bus::Dsi => (exact(name).or(usual(name)), pins::NAMES.join(", ")),
            Bus::Qspi if plain(name) == "db" => return Ok(names::QUAD_LINES.into()),
            bus if plain(name) == "db" && !names::data_lines(bus).is_empty() => {
                let lines = names::data_lines(bus).into_iter();
                return Ok(lines.map(pins::data_line).collect());
            }
            bus => (names::pin(bus, name), names::of(bus).join(", ")),
        };
        let unknown = || format!("--map: {} is not a pin; the pins are {all}", quoted(name));
        Ok(vec![pin.ok_or_else(|| Fault::whole(unknown()))?])
    }

    fn add_named(&self, channels: &[Channel], driven: &mut [Pins]) {
        // A simulation that has the exact names also has a `reset` and a `clk` of its own.
        let is_simulated = channels
            .iter()
            .any(|it| it.depth > 0 && exact(it.leaf()) == Some(pins::D0_LP_P));
        let pin_of = |it: &Channel| match self.bus {
            // In `lp_p[1]` the bit is the lane. In `d1_lp_p[0]`, it says nothing.
            Bus::Dsi if it.is_vector_bit => usual(it.indexed_leaf()).filter(|_| !is_simulated),
            Bus::Dsi => exact(it.leaf()).or_else(|| {
                let lane = it.name.ends_with(']').then(|| usual(it.indexed_leaf()));
                lane.flatten()
                    .or(usual(it.leaf()))
                    .filter(|_| !is_simulated)
            }),
            bus => names::pin(bus, it.indexed_leaf())
                .or_else(|| names::pin(bus, it.leaf()).filter(|_| !it.is_vector_bit)),
        };
        let unmapped = (0..channels.len()).filter(|&index| driven[index] == 0);
        let mut named: Vec<_> = unmapped
            .filter_map(|index| Some((index, pin_of(&channels[index])?)))
            .collect();
        // Any design has a `clk`, and a `reset` that may well be active high.
        let is_vague =
            |it: &Channel| self.bus != Bus::Dsi && VAGUE.contains(&&plain(it.leaf())[..]);

        // A simulator dumps a wire again in each module that it passes through. The scope with the
        // most pins wins, then the outermost, then the first.
        let mut in_scope = HashMap::<usize, Pins>::new();
        for &(index, pin) in &named {
            *in_scope.entry(channels[index].scope).or_default() |= pin;
        }
        named.sort_by_key(|&(index, _)| {
            let Channel { scope, depth, .. } = channels[index];
            (
                is_vague(&channels[index]),
                Reverse(in_scope[&scope].count_ones()),
                depth,
            )
        });
        let mut present = driven.iter().fold(0, |all, pins| all | pins);
        for (index, pin) in named {
            driven[index] = pin & !present;
            present |= pin;
        }
    }

    fn lacking(&self, channels: &[Channel], missing: &[String], present: Pins) -> Fault {
        let all = listed(channels);
        let leaves: Vec<_> = channels.iter().map(Channel::indexed_leaf).collect();
        let likely = names::likely(&leaves).filter(|&bus| bus != self.bus);
        if let Some(bus) = likely.filter(|_| self.bus == Bus::Dsi && present & pins::LP_WIRES == 0)
        {
            return Fault::whole(format!(
                "the channels {all} are not DSI's; name their bus, which looks like --bus {bus}"
            ));
        }
        let other = likely.map_or(String::new(), |bus| format!(", or try --bus {bus}"));
        Fault::whole(format!(
            "the capture has no one-bit signal named {}; it has {all}. Say which is which with \
        --map {}=CHANNEL,...{other}",
            missing.join(", "),
            missing[0]
        ))
    }
}

fn listed(channels: &[Channel]) -> String {
    let names: Vec<_> = channels
        .iter()
        .take(MAX_LISTED)
        .map(|it| quoted(&it.name))
        .collect();
    match channels.len() {
        0 => "none".to_owned(),
        1..=MAX_LISTED => names.join(", "),
        _ => names.join(", ") + ", ...",
    }
}

/// By its name; else `3` is `Channel 3`, `CH3` or `D3`; else it is the fourth.
fn find(channels: &[Channel], wanted: &str) -> Option<usize> {
    let name = plain(wanted);
    let position = |test: &dyn Fn(&Channel) -> bool| channels.iter().position(test);
    let number = |name: &str| {
        let prefixes = ["channel", "ch", "d", ""].into_iter();
        prefixes
            .filter_map(|it| name.strip_prefix(it))
            .find_map(|it| it.parse::<usize>().ok())
    };
    position(&|it| it.name == wanted)
        .or_else(|| {
            position(&|it| {
                !name.is_empty()
                    && [&it.name, it.indexed_leaf(), it.leaf()]
                        .map(plain)
                        .contains(&name)
            })
        })
        .or_else(|| {
            let wanted = number(&name)?;
            let unnumbered = channels
                .get(wanted)
                .filter(|it| number(&plain(it.leaf())).is_none());
            position(&|it| number(&plain(it.leaf())) == Some(wanted)).or(unnumbered.map(|_| wanted))
        })
}

fn exact(name: &str) -> Option<Pins> {
    let mut names = pins::NAMES.iter();
    Some(1 << names.position(|pin| pin.eq_ignore_ascii_case(name))?)
}

/// The pin that a schematic's name stands for, such as `MIPI_D0P`, `DN0` or `LCD_RST`.
fn usual(name: &str) -> Option<Pins> {
    let name = plain(name);
    let mut rest = &name[..];
    for prefix in ["mipi", "dsi0", "dsi", "lcd", "lcm", "tx"] {
        rest = rest.strip_prefix(prefix).unwrap_or(rest);
    }
    if is_reset(rest) {
        return exact("resx");
    }
    let rest = rest.replacen(
        "lp",
        "",
        usize::from(!rest.starts_with("cl") || rest.contains("klp")),
    );
    let digits: String = rest.chars().filter(char::is_ascii_digit).collect();
    let letters = rest.replace(|c: char| c.is_ascii_digit(), "");
    let (lane, wire) = [("p", "lp_p"), ("n", "lp_n"), ("m", "lp_n"), ("hs", "hs")]
        .into_iter()
        .find_map(|(ending, wire)| Some((letters.strip_suffix(ending)?, wire)))?;
    match (lane, &digits[..]) {
        ("clk" | "clock" | "ck", "" | "0") => exact(&format!("clk_{wire}")),
        ("d" | "data" | "dat" | "lane" | "l" | "", "") => exact(&format!("d0_{wire}")),
        ("d" | "data" | "dat" | "lane" | "l" | "", lane) => exact(&format!("d{lane}_{wire}")),
        _ => None,
    }
}
