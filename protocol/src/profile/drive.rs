//! How bare glass is wired and driven, and the built-in self-test.

use std::fmt;
use std::str::FromStr;

use serde::Deserialize;

use super::fault::Faults;
use crate::video::named;

/// The timing controller's outputs for bare glass.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Drive {
    /// What the layout straps choose among.
    pub layouts: Vec<Layout>,
    /// What the inversion straps choose among.
    pub inversions: Vec<Inversion>,
    /// The gate clocks, which take the gate lines in turn.
    pub gate_clocks: u8,
    /// The pixel clocks between a latch and the pulses on either side of it.
    pub guard: u16,
    /// Whether the bits ML and MH of 36h turn the order in which the glass is refreshed.
    #[serde(default)]
    pub follows_refresh_order: bool,
}

/// Which source line and gate line each sub-pixel hangs on.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Layout {
    /// The kind of glass.
    pub kind: GlassKind,
    /// For each gate line of a cycle, and each source of a cycle, how far right of the source's
    /// first sub-pixel the one that it feeds lies. If empty, it feeds its own from left to right.
    #[serde(default)]
    pub feeds: Vec<Vec<i8>>,
}

named! {
    /// How many sub-pixels of a row share a source, and how they take turns.
    GlassKind {
        /// A source for each.
        SingleGate = "single-gate",
        /// A source for two, and two gate lines a row.
        DualGate = "dual-gate",
        /// A source for three, through a 1:3 multiplexer.
        Multiplexed = "multiplexed",
    }
}

named! {
    /// After how many gate lines a source changes its polarity.
    Inversion {
        /// Only with the frame.
        Column = "column",
        /// After each.
        OneDot = "1-dot",
        /// After every two.
        TwoDot = "2-dot",
        /// After the first, and then after every two.
        OnePlusTwoDot = "1+2-dot",
        /// After every four.
        FourDot = "4-dot",
    }
}

/// The built-in self-test.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Bist {
    /// The frames for which each pattern shows.
    pub frames: u16,
}

named! {
    /// The self-test's patterns, in their order.
    BistPattern {
        /// All white.
        White = "white",
        /// All black.
        Black = "black",
        /// All red.
        Red = "red",
        /// All green.
        Green = "green",
        /// All blue.
        Blue = "blue",
        /// Eight upright bars, from the brightest to black.
        ColourBars = "colour-bars",
        /// 256 greys, from black at the left.
        HorizontalGreys = "horizontal-greys",
        /// 256 greys, from black at the top.
        VerticalGreys = "vertical-greys",
        /// A white box on level 128.
        Crosstalk = "crosstalk",
        /// Eight by eight squares of levels 255 and 0.
        Chessboard = "chessboard",
        /// All level 128.
        Grey = "grey",
        /// Black, with the outermost pixels white.
        Outline = "outline",
    }
}

impl Layout {
    /// The sub-pixels of a row that share a source.
    pub fn turns(&self) -> u32 {
        match self.kind {
            GlassKind::SingleGate => 1,
            GlassKind::DualGate => 2,
            GlassKind::Multiplexed => 3,
        }
    }

    /// The sub-pixel of its row that a source feeds in a turn, which may lie outside the glass.
    ///
    /// Turns count from the top of the glass: gate lines, or the multiplexer's phases.
    pub fn sub_pixel(&self, source: u32, turn: u32) -> i64 {
        let offset = match self.feeds.get(turn as usize % self.feeds.len().max(1)) {
            Some(offsets) => offsets[source as usize % offsets.len()].into(),
            None => i64::from(turn % self.turns()),
        };
        i64::from(source * self.turns()) + offset
    }

    /// The source lines of glass this many pixels wide.
    pub fn sources(&self, width: u32) -> u32 {
        let sub_pixels = 3 * width;
        let is_used = |&source: &u32| {
            (0..GATE_CYCLE).any(|turn| self.sub_pixel(source, turn) < sub_pixels.into())
        };
        let last = (0..sub_pixels / self.turns() + 4).rfind(is_used);
        last.map_or(0, |last| last + 1)
    }

    /// The first thing wrong with `feeds`. Each rule rests on those before it.
    fn fault(&self) -> Option<String> {
        if self.feeds.is_empty() {
            return None;
        }
        let (turns, lines) = (self.turns(), self.feeds.len() as u32);
        if self.kind == GlassKind::Multiplexed {
            return Some("cannot be given for multiplexed glass".into());
        }
        if !GATE_CYCLE.is_multiple_of(lines) || lines < turns {
            return Some("must list whole rows in 1, 2, 4 or 8 gate lines".into());
        }
        let is_cycle = |offsets: &Vec<i8>| SOURCE_CYCLE.is_multiple_of(offsets.len() as u32);
        if !self.feeds.iter().all(is_cycle) {
            return Some("must list 1, 2, 3 or 6 sources for each gate line".into());
        }
        let reach = -3 * turns as i8..turns as i8;
        if !self.feeds.iter().flatten().all(|it| reach.contains(it)) {
            return Some(format!(
                "must hold offsets of {} to {}",
                reach.start,
                reach.end - 1
            ));
        }
        for row in 0..lines / turns {
            let fed: Vec<_> = (0..2 * SOURCE_CYCLE)
                .flat_map(|source| (0..turns).map(move |it| (source, row * turns + it)))
                .map(|(source, turn)| self.sub_pixel(source, turn))
                .collect();
            for sub_pixel in 0..i64::from(SOURCE_CYCLE * turns) {
                let times = fed.iter().filter(|&&it| it == sub_pixel).count();
                if times != 1 {
                    return Some(format!(
                        "feeds sub-pixel {sub_pixel} of row {row} {times} times, not once"
                    ));
                }
            }
        }
        None
    }
}

/// Every layout repeats after this many gate lines, and this many sources.
const GATE_CYCLE: u32 = 8;
const SOURCE_CYCLE: u32 = 6;

impl Drive {
    pub(super) fn check(&self, faults: &mut Faults) {
        for (key, count) in [
            ("drive.layouts", self.layouts.len()),
            ("drive.inversions", self.inversions.len()),
        ] {
            faults.require((1..=8).contains(&count), key, "must list 1 to 8");
        }
        faults.within(self.gate_clocks, 1, 8, "drive.gate_clocks");
        faults.within(self.guard, 1, 1024, "drive.guard");
        for (index, layout) in self.layouts.iter().enumerate() {
            if let Some(cause) = layout.fault() {
                faults.require(false, &format!("drive.layouts.{index}.feeds"), cause);
            }
        }
    }
}

impl Bist {
    pub(super) fn check(&self, faults: &mut Faults) {
        faults.within(self.frames, 1, 1024, "bist.frames");
    }
}
