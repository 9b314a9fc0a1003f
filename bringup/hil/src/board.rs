//! A board that has said what it is, and whose words can be read and set.

use std::thread::sleep;
use std::time::{Duration, Instant};

use ddic_protocol::debug::{Identity, MAGIC, Region, Setting, VERSION, Verb};
use ddic_protocol::{MAX_LANES, Size};

use super::connection::{Connection, Request};
use super::fields::Fields;
use super::{Error, Result};

/// The rates of the built-in boards, and the one that every adapter has.
const BAUDS: [u32; 3] = [3_000_000, 1_000_000, 115_200];
/// Between two looks at something that the board is doing.
const POLL: Duration = Duration::from_millis(2);
/// A simulated board is slow, but its time moves within this much of the wall's.
const LONGEST_STANDSTILL: Duration = Duration::from_secs(2);

/// A real or simulated board.
pub struct Board {
    pub(super) connection: Connection,
    pub(super) identity: Identity,
}

impl Board {
    /// Opens the device, and undoes whatever an interrupted client left half done.
    ///
    /// With no `baud`, the usual rates are tried.
    pub fn connect(device: &str, baud: Option<u32>) -> Result<Self> {
        let mut connection =
            Connection::open(device, baud.as_ref().map_or(&BAUDS, std::slice::from_ref))?;
        let opening = connection.ask(
            |_| reading(Region::Identity, 0, 2),
            |words| words.len() == 2 && words[0].to_le_bytes() == MAGIC,
        )?;
        let [version, words, ..] = opening[1].to_le_bytes();
        if version != VERSION {
            return Err(Error::Board(format!(
                "{device}: its debug port is of version {version}, and this ddic speaks version \
                 {VERSION}; build the bitstream with this ddic"
            )));
        }
        let words = read(&mut connection, Region::Identity, 0, words.into())?;
        let bytes: Vec<_> = words.into_iter().flat_map(u32::to_le_bytes).collect();
        let identity = Identity::from_bytes(&bytes)
            .filter(is_plausible)
            .ok_or_else(|| {
                Error::Board(format!("{device}: the bitstream's identity cannot be read"))
            })?;
        let mut board = Self {
            connection,
            identity,
        };
        board.set(Setting::Cancel, 0)?;
        board.set(Setting::Trial, 0)?;
        Ok(board)
    }

    pub(super) fn size(&self) -> Size {
        Size {
            width: self.identity.width.into(),
            height: self.identity.height.into(),
        }
    }

    pub(super) fn read(&mut self, region: Region, first: u16, count: usize) -> Result<Vec<u32>> {
        read(&mut self.connection, region, first, count)
    }

    pub(super) fn fields(&mut self, region: Region, first: u16, count: usize) -> Result<Fields> {
        self.read(region, first, count).map(Fields::new)
    }

    pub(super) fn set(&mut self, setting: Setting, value: u32) -> Result<()> {
        let request = |_| Request {
            verb: Verb::Set,
            which: setting as u8,
            argument: value,
            data: &[],
            most_words: 1,
        };
        self.connection
            .ask(request, |words| words.len() == 1)
            .map(drop)
    }

    pub(super) fn duration(&self, ticks: u32) -> Duration {
        let clocks = u128::from(ticks) << self.identity.tick_shift;
        Duration::from_nanos((clocks * 1_000_000_000 / u128::from(self.identity.core_hz)) as u64)
    }

    /// Asks `look` until it has something, or `timeout` has passed on the board.
    ///
    /// The board's own time counts, since a simulated one may be far slower than the wall's.
    pub(super) fn poll<T>(
        &mut self,
        timeout: Duration,
        mut look: impl FnMut(&mut Self) -> Result<Option<T>>,
    ) -> Result<Option<T>> {
        if let Some(found) = look(self)? {
            return Ok(Some(found));
        }
        let (mut waited, mut last) = (Duration::ZERO, self.now()?);
        let mut moved_at = Instant::now();
        while waited < timeout {
            sleep(POLL);
            let now = self.now()?;
            waited += self.duration(now.wrapping_sub(last));
            if std::mem::replace(&mut last, now) != now {
                moved_at = Instant::now();
            } else if moved_at.elapsed() >= LONGEST_STANDSTILL {
                return Err(self.error("the board's core clock has stopped"));
            }
            if let Some(found) = look(self)? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    pub(super) fn error(&self, cause: impl std::fmt::Display) -> Error {
        Error::Board(format!("{}: {cause}", self.connection.device))
    }

    /// Refuses what needs a part that the FPGA had no room for.
    pub(super) fn require(&self, fitted: bool, part: &str) -> Result<()> {
        let lacking = || self.error(format!("this bitstream had no room for {part}"));
        fitted.then_some(()).ok_or_else(lacking)
    }
}

/// Whether the client's arithmetic is safe with it.
fn is_plausible(it: &Identity) -> bool {
    let sizes = [
        it.trace_entries,
        it.trace_beats,
        it.injected_bytes,
        it.picture_runs,
    ];
    it.core_hz > 0
        && it.tick_shift < 16
        && (1..=MAX_LANES).contains(&it.lanes.into())
        && (1..=16).contains(&it.count_bits)
        && Size::new(it.width.into(), it.height.into()).is_ok()
        && sizes
            .iter()
            .all(|&size| size == 0 || size.is_power_of_two() && size >= 8)
        && (it.trace_entries == 0) == (it.trace_beats == 0)
}

fn reading(region: Region, first: u16, count: usize) -> Request<'static> {
    let last = first.wrapping_add(count as u16 - 1);
    Request {
        verb: Verb::Read,
        which: region as u8,
        argument: u32::from(last) << 16 | u32::from(first),
        data: &[],
        most_words: count,
    }
}

fn read(connection: &mut Connection, region: Region, first: u16, count: usize) -> Result<Vec<u32>> {
    let mut words = Vec::with_capacity(count);
    while words.len() < count {
        let (next, left) = (first.wrapping_add(words.len() as u16), count - words.len());
        let request = |bytes: usize| reading(region, next, left.min(bytes / 4));
        words.extend(connection.ask(request, |answer| answer.len() <= left)?);
    }
    Ok(words)
}
