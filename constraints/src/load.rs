//! Finding and reading a board, and saying where its file is wrong.

use std::collections::HashMap;
use std::ffi::OsStr;
use std::fmt;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use serde::Deserialize;
use serde::de::IgnoredAny;
use toml::Spanned;

use crate::built_in::FILES;
use crate::family_rules::Places;
use crate::{Board, Part, Pin, field};

const FORMAT: i64 = 1;
const MAX_BYTES: u64 = 1 << 20;

/// Why there is no such board. A mistake in a file is given with the file and the line.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct BoardError(String);

impl fmt::Display for BoardError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for BoardError {}

impl BoardError {
    /// A mistake that only a tool could find, in a pin of the board that [`Board::load`] gave.
    #[doc(hidden)]
    pub fn at_pin(name_or_file: &Path, pin: &Pin, cause: &str) -> Self {
        // A built-in board has no file, and a variant's file has no pins.
        let text = read(name_or_file).unwrap_or_default();
        let place = match text.get(pin.offset() + 1..) {
            Some(rest) if rest.starts_with(pin.ball()) => {
                format!(":{}", line_at(&text, pin.offset()))
            }
            _ => String::new(),
        };
        Self(format!("{}{place}: {cause}", name_or_file.display()))
    }
}

fn line_at(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&b| b == b'\n').count()
}

/// Read first, since a later format may differ in anything else.
#[derive(Deserialize)]
struct Header {
    format: Spanned<i64>,
    like: Option<IgnoredAny>,
}

/// A file that gives a built-in board another FPGA of the same family.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Variant {
    #[serde(rename = "format")]
    _format: IgnoredAny,
    like: Spanned<String>,
    #[serde(deserialize_with = "field::word")]
    name: String,
    #[serde(deserialize_with = "field::line")]
    description: String,
    part: Spanned<Part>,
}

impl Variant {
    /// A mistake is given with its place in the file, in bytes.
    fn into_board(self) -> Result<Board, (usize, String)> {
        let (like, part) = (self.like.get_ref(), *self.part.get_ref());
        let mut board = Board::built_in(like.as_ref()).ok_or_else(|| {
            (
                self.like.span().start,
                format!("there is no built-in board {like:?}"),
            )
        })?;
        if part.family() != board.fpga.part.family() {
            let cause = format!(
                "the {part} is not of the same family as the {} on {like}",
                board.fpga.part
            );
            return Err((self.part.span().start, cause));
        }
        (board.name, board.description, board.fpga.part) = (self.name, self.description, part);
        Ok(board)
    }
}

impl Board {
    /// Every built-in board, in order of name.
    pub fn all() -> impl Iterator<Item = Self> {
        Self::names().filter_map(|name| Self::built_in(name.as_ref()))
    }

    /// The names of [`Board::all`], with no file parsed.
    #[doc(hidden)]
    pub fn names() -> impl Iterator<Item = &'static str> {
        FILES.iter().map(|(name, _)| *name)
    }

    fn built_in(wanted: &OsStr) -> Option<Self> {
        let (name, text) = FILES
            .iter()
            .find(|(name, _)| wanted.eq_ignore_ascii_case(name))?;
        Some(Self::parse(Path::new(name), text).expect("the built-in boards are tested"))
    }

    /// The built-in board of this name, in either letter case, else the board in this TOML file.
    pub fn load(name_or_file: &Path) -> Result<Self, BoardError> {
        let name = name_or_file.as_os_str();
        if let Some(board) = Self::built_in(name) {
            return Ok(board);
        }
        let is_bare_word = name_or_file.extension().is_none() && name_or_file.iter().count() <= 1;
        if is_bare_word && !name_or_file.is_file() {
            let known: Vec<_> = Self::names().collect();
            return Err(BoardError(format!(
                "unknown board {name:?}: choose one of {}, or a TOML file",
                known.join(", ")
            )));
        }
        let text = read(name_or_file)
            .map_err(|cause| BoardError(format!("{}: {cause}", name_or_file.display())))?;
        Self::parse(name_or_file, &text)
    }

    fn parse(file: &Path, text: &str) -> Result<Self, BoardError> {
        let line = |offset| line_at(text, offset);
        let mistake = |offset: usize, cause: &str| {
            BoardError(format!("{}:{}: {cause}", file.display(), line(offset)))
        };
        let unreadable = |error: toml::de::Error| {
            mistake(error.span().map_or(0, |span| span.start), error.message())
        };

        let Header { format, like } = toml::from_str(text).map_err(unreadable)?;
        if *format.get_ref() != FORMAT {
            let cause = format!("this ddic reads format {FORMAT}, not {format}");
            return Err(mistake(format.span().start, &cause));
        }
        if like.is_some() {
            let variant: Variant = toml::from_str(text).map_err(unreadable)?;
            return variant
                .into_board()
                .map_err(|(offset, cause)| mistake(offset, &cause));
        }
        let board: Self = toml::from_str(text).map_err(unreadable)?;
        let places: Places = toml::from_str(text).map_err(unreadable)?;
        if let Some((offset, cause)) = places.mistake(&board) {
            return Err(mistake(offset, &cause));
        }

        for mut pins in [board.dsi_pins(), board.spi_pins()] {
            pins.extend(board.common_pins());
            pins.retain(|pin| pin.is_wired());
            pins.sort_by_key(|pin| pin.offset());
            let mut used = HashMap::new();
            for pin in pins {
                if let Some(first) = used.insert(pin.ball(), line(pin.offset())) {
                    let cause = format!("ball {} is already used on line {first}", pin.ball());
                    return Err(mistake(pin.offset(), &cause));
                }
            }
        }
        Ok(board)
    }

    /// Every pin that is wired. A ball that serves both DSI and SPI comes twice.
    #[doc(hidden)]
    pub fn pins(&self) -> Vec<&Pin> {
        let mut pins = [self.dsi_pins(), self.spi_pins(), self.common_pins()].concat();
        pins.retain(|pin| pin.is_wired());
        pins
    }

    fn spi_pins(&self) -> Vec<&Pin> {
        self.spi.iter().flat_map(|spi| spi.pins()).collect()
    }

    /// Those that a build for SPI leaves free.
    fn dsi_pins(&self) -> Vec<&Pin> {
        let Self { dsi, rgb, .. } = self;
        let mut pins = vec![&dsi.resx, &dsi.te, &dsi.lp_dir];
        for lane in dsi.data.iter().chain([&dsi.clock]) {
            pins.extend([&lane.hs_p, &lane.hs_n, &lane.lp_p, &lane.lp_n, &lane.term]);
        }
        pins.extend(rgb.pins());
        pins
    }

    fn common_pins(&self) -> Vec<&Pin> {
        let mut pins = vec![&self.oscillator.pin];
        pins.extend(self.leds.pins.iter().chain(&self.leds.enable));
        pins.extend(self.tied.iter().map(|tied| &tied.pin));
        pins.extend(self.backlight.iter().map(|backlight| &backlight.pin));
        pins.extend(self.uart.iter().flat_map(|uart| [&uart.rx, &uart.tx]));
        for pair in self.dvi.iter().flat_map(|dvi| dvi.pairs()) {
            pins.extend([&pair.p, &pair.n]);
        }
        pins.extend(self.sdram.iter().flat_map(|sdram| sdram.pins()));
        if let Some(supplies) = &self.supplies {
            pins.push(&supplies.enable);
            pins.extend(supplies.rails.iter().map(|rail| &rail.pin));
        }
        pins
    }
}

fn read(file: &Path) -> io::Result<String> {
    let text = io::read_to_string(File::open(file)?.take(MAX_BYTES + 1))?;
    if text.len() as u64 > MAX_BYTES {
        return Err(io::Error::other("it is over 1 MiB, too large for a board"));
    }
    Ok(text)
}

#[cfg(test)]
mod tests {
    use super::*;

    const ULX3S: &str = include_str!("../boards/ulx3s.toml");
    const ICEBREAKER: &str = include_str!("../boards/icebreaker.toml");

    #[test]
    fn every_file_in_the_folder_is_a_board_of_that_name_in_either_case() {
        let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/boards")).unwrap();
        let files = Vec::from_iter(files.map(|entry| entry.unwrap().path()));
        assert_eq!(files.len(), Board::all().count());
        for file in files {
            let board = Board::load(&file).unwrap();
            assert_eq!(file.file_stem().unwrap(), board.name.as_str());
            assert_eq!(Board::load(board.name.to_uppercase().as_ref()), Ok(board));
        }
    }

    #[test]
    fn a_variant_takes_another_part_of_the_same_family_and_keeps_the_pins() {
        let text = include_str!("../boards/ulx3s-45f.toml");
        let parse = |text: &str| Board::parse(Path::new("my.toml"), text);
        let board = parse(text).unwrap();
        assert_eq!(board.fpga.part.to_string(), "LFE5U-45F");
        assert_eq!(board.dsi, parse(ULX3S).unwrap().dsi);
        for (right, wrong, message) in [
            (
                "\"ulx3s\"",
                "\"arty\"",
                "my.toml:3: there is no built-in board",
            ),
            (
                "LFE5U-45F",
                "iCE40UP5K",
                "my.toml:6: the iCE40UP5K is not of",
            ),
        ] {
            let error = parse(&text.replace(right, wrong)).unwrap_err().to_string();
            assert!(error.starts_with(message), "{error}");
        }
    }

    #[test]
    fn a_key_of_another_family_is_refused_with_its_line() {
        let supplies =
            "[supplies]\nio_type = \"a\"\nenable = { ball = \"6\", label = \"\" }\nrails = []\n";
        for (board, before, key, cause) in [
            (ICEBREAKER, "package =", "speed = 6", "no speed grades"),
            (ICEBREAKER, "package =", "config_mhz = 62", "`config_mhz`"),
            (
                &format!("{ICEBREAKER}[[tied]]\nlevel = 'pull-down'\nio_type = 'a'\n"),
                "level =",
                "pin = { ball = '12', label = '' }",
                "no pull-downs",
            ),
            (
                &format!("{ICEBREAKER}{supplies}"),
                "rails =",
                "settle_ms = 1",
                "`supplies`",
            ),
        ] {
            let line = board[..board.find(before).unwrap()].split('\n').count();
            let text = board.replacen(before, &format!("{key}\n{before}"), 1);
            let message = Board::parse(Path::new("my.toml"), &text)
                .unwrap_err()
                .to_string();
            assert!(
                message.starts_with(&format!("my.toml:{line}: ")) && message.contains(cause),
                "{message}"
            );
        }
    }

    #[test]
    fn a_mistake_is_refused_with_its_file_line_and_cause() {
        for (right, wrong, cause) in [
            ("format = 1", "format = 2\nnew = 0", "format 1, not 2"),
            ("speed = 6", "sped = 6", "unknown field `sped`"),
            ("speed = 6", "speed = 9", "6 to 8"),
            ("speed = 6", "speed = = 6", ""),
            (
                "85F\"\npackage = \"CABGA381\"\nspeed = 6",
                "85F\"\npackage = \"a\"",
                "needs a `speed`",
            ),
            ("hz = 25_000_000", "hz = 0", "10000000 to"),
            ("LFE5U-85F", "XC7A35T", "LFE5U-25F"),
            ("\"F4\"", "\"B6\"", "B6 is already used"),
            (
                "sdo = { ball = \"A11",
                "sdo = { ball = \"G2",
                "G2 is already used",
            ),
            (
                "red = [",
                "red = [{ ball = \"U1\", label = \"\" },",
                "0 to 8 entries",
            ),
            ("config_mhz = 38.8", "config_mhz = 40", "one of 2.4, 4.8"),
            ("\"pull-up\"", "\"up\"", "`pull-up`"),
            ("\"L2\"", "\"G3\"", "G3 is already used"),
            // Each of these would escape from its place in a generated file or a command line.
            ("\"G3\"", r#"'G3"; BLOCK RESETPATHS'"#, "a ball"),
            ("\"GP12\"", r#""GP12\nBLOCK RESETPATHS;""#, "one line"),
            ("\"LVDS\"", "\"LVDS DIFFRESISTOR=100\"", "only letters"),
            ("name = \"ulx3s\"", "name = \"a */ b\"", "only letters"),
            ("\"CABGA381\"", "\"--run\"", "a letter or digit"),
        ] {
            let line = ULX3S[..ULX3S.find(right).unwrap()].split('\n').count();
            let error = Board::parse(Path::new("my.toml"), &ULX3S.replacen(right, wrong, 1));
            let message = error.unwrap_err().to_string();
            let place = format!("my.toml:{line}: ");
            assert!(
                message.starts_with(&place) && message.contains(cause),
                "{wrong}: {message}"
            );
        }
    }
}
