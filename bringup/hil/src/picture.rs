//! What a board's video output shows.

use std::time::Duration;

use ddic_formats::picture::png;
use ddic_protocol::debug::{Region, Setting};
use ddic_tools::{Progress, ToolError};
use image::RgbImage;

use super::{Board, Result};

/// Several frames at the lowest rate that any panel has.
const TIMEOUT: Duration = Duration::from_millis(500);
/// A shot's ticket comes back with its pixels. It fills the top of [`Setting::Shoot`]'s word.
const TICKET_BITS: usize = 7;
const TICKETS: u32 = 1 << TICKET_BITS;

pub struct Glass {
    pub crc: u32,
    /// It wraps at 256.
    pub frames: u8,
    runs: usize,
    ticket: u32,
    scan_up: bool,
}

/// The CRC that the board gives a frame of this picture.
pub fn crc(picture: &RgbImage) -> u32 {
    let mut crc = flate2::Crc::new();
    crc.update(picture.as_raw());
    crc.sum()
}

/// Up to `total` pixels of a frame. `shoot` gives the runs from one pixel on: `most_runs` of them,
/// or fewer if the frame ends first.
fn gather(
    total: usize,
    most_runs: usize,
    mut shoot: impl FnMut(usize) -> Result<Vec<u32>>,
) -> Result<Vec<[u8; 3]>> {
    let mut pixels = Vec::with_capacity(total);
    loop {
        // A shot must start on a pixel that exists, and a short frame may have ended with this one.
        pixels.pop();
        let runs = shoot(pixels.len())?;
        for run in &runs {
            let [red, green, blue, more] = run.to_le_bytes();
            pixels.extend(std::iter::repeat_n(
                [red, green, blue],
                usize::from(more) + 1,
            ));
        }
        if runs.len() < most_runs || pixels.len() >= total {
            pixels.truncate(total);
            return Ok(pixels);
        }
    }
}

impl Board {
    /// What the glass shows, as a PNG. It takes as many frames as it needs.
    pub fn screenshot(&mut self, progress: &dyn Progress) -> Result<Vec<u8>> {
        let (size, chip) = (self.size(), self.chip()?);
        let mut glass = self.glass()?;
        let mut picture = RgbImage::new(size.width, size.height);
        if !chip.awake && !chip.test_card {
            progress.notice("the chip is asleep, so the glass is black");
            return Ok(png(&picture).map_err(ToolError::message)?);
        }

        progress.stage("Reading the picture");
        let (total, most_runs) = (picture.pixels().len(), self.identity.picture_runs.into());
        let pixels = gather(total, most_runs, |first| {
            progress.advance(first as u64, total as u64);
            // It differs from the last, and most likely from one that another client left waiting.
            let ticket = (glass.ticket + 1 + std::process::id() % (TICKETS / 2)) % TICKETS;
            self.set(Setting::Shoot, ticket << (32 - TICKET_BITS) | first as u32)?;
            glass = self.await_glass(|it| it.ticket == ticket)?;
            self.read(Region::Runs, 0, glass.runs.max(1))
        })?;
        progress.advance(total as u64, total as u64);
        let rows = pixels.len().div_ceil(size.width as usize) as u32;
        let above = 3 * (size.width * ((size.height - rows) / 2)) as usize;
        picture.as_mut()[above..][..3 * pixels.len()].copy_from_slice(pixels.as_flattened());
        let frames = glass.frames;
        if rows < size.height {
            progress.notice(&format!(
                "the host's frame has only {rows} of the {} lines, so they are drawn in the middle",
                size.height
            ));
        } else if glass.crc != crc(&picture)
            && self.await_glass(|it| it.frames != frames)?.crc != crc(&picture)
        {
            progress.notice(
                "the picture changed while it was read, so parts are from different frames",
            );
        }
        if glass.scan_up {
            image::imageops::flip_vertical_in_place(&mut picture);
        }
        Ok(png(&picture).map_err(ToolError::message)?)
    }

    /// Shows the hardware's own test card in place of the picture, or takes it away.
    pub fn show_card(&mut self, shown: bool) -> Result<()> {
        self.require(self.identity.picture_runs > 0, "a test card")?;
        self.set(Setting::Card, shown.into())
    }

    /// The CRC of the last whole frame, if the board has had one and can tell.
    pub(super) fn last_crc(&mut self) -> Result<Option<u32>> {
        if self.identity.picture_runs == 0 {
            return Ok(None);
        }
        let glass = self.glass()?;
        Ok((glass.frames != 0 || glass.crc != 0).then_some(glass.crc))
    }

    pub(super) fn glass(&mut self) -> Result<Glass> {
        self.require(self.identity.picture_runs > 0, "reading the picture")?;
        let mut it = self.fields(Region::Glass, 0, 2)?;
        Ok(Glass {
            crc: it.take(32),
            frames: it.take(8) as u8,
            runs: it.take(16) as usize,
            ticket: it.take(TICKET_BITS),
            scan_up: it.flag(),
        })
    }

    pub(super) fn await_glass(&mut self, ready: impl Fn(&Glass) -> bool) -> Result<Glass> {
        let glass = self.poll(TIMEOUT, |board| Ok(Some(board.glass()?).filter(&ready)))?;
        glass.ok_or_else(|| {
            self.error("no whole frame is being scanned out; `ddic hil status` may say why")
        })
    }
}

#[cfg(test)]
mod tests {
    use super::gather;

    #[test]
    fn a_frame_is_gathered_whole_wherever_it_ends_in_a_shot() {
        for length in 1..=40 {
            let frame = Vec::from_iter(0..length);
            let pixels = gather(40, 8, |first| {
                assert!(first < frame.len(), "the board would wait for ever");
                Ok(frame[first..].iter().copied().take(8).collect())
            });
            let expected = Vec::from_iter(frame.iter().map(|&red| [red as u8, 0, 0]));
            assert_eq!(pixels.unwrap(), expected);
        }
    }
}
