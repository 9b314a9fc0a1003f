//! Requests and their answers, over a line that loses and damages bytes.

use std::io::{self, ErrorKind};
use std::time::{Duration, Instant};

use ddic_protocol::debug::{self, FLAG, Verb};

use super::serial::Serial;
use super::{Error, Result};

/// How long a request may go unanswered, however often it is repeated.
const TIMEOUT: Duration = Duration::from_secs(4);
/// The first silence after which a request is repeated. A USB adapter holds bytes for 16 ms.
const FIRST_SILENCE: Duration = Duration::from_millis(40);
/// Added to that for each byte of the request. It allows for a simulated board.
const BYTE_TIME: Duration = Duration::from_micros(100);
/// Added to `TIMEOUT` for each byte that comes, up to as many as were asked for.
const ANSWER_BYTE_TIME: Duration = Duration::from_millis(2);
/// Only the first few attempts add that, so that a line that only babbles is given up on.
const EXTENDING_ATTEMPTS: usize = 8;
/// How often the silence may double.
const MOST_DOUBLINGS: usize = 3;
/// The bytes in one frame.
const SMALLEST_FRAME: usize = 16;
const FIRST_FRAME: usize = 256;
const LARGEST_FRAME: usize = 4096;

pub struct Request<'a> {
    pub verb: Verb,
    pub which: u8,
    pub argument: u32,
    pub data: &'a [u8],
    pub most_words: usize,
}

pub struct Connection {
    serial: Serial,
    pub device: String,
    /// The rates to try in turn, until one is answered.
    bauds: Vec<u32>,
    tag: u8,
    /// The bytes to put in one frame. It shrinks on a bad line, and grows again.
    size: usize,
    since_flag: Vec<u8>,
    was_answered: bool,
}

impl Connection {
    pub fn open(device: &str, bauds: &[u32]) -> Result<Self> {
        let serial = Serial::open(device, bauds[0]).map_err(|cause| {
            Error::Board(match cause.kind() {
                ErrorKind::NotFound => {
                    format!("{device}: no such device; is the board plugged in?")
                }
                ErrorKind::ResourceBusy => format!("{device}: another program is using it"),
                ErrorKind::PermissionDenied => {
                    format!("{device}: permission denied; on Linux, join the group that owns it")
                }
                _ => format!("{device}: cannot be opened as a serial port: {cause}"),
            })
        })?;
        Ok(Self {
            serial,
            device: device.to_owned(),
            bauds: bauds.to_vec(),
            // An answer that was meant for an earlier client is then unlikely to pass for ours.
            tag: std::process::id() as u8,
            size: FIRST_FRAME,
            since_flag: Vec::new(),
            was_answered: false,
        })
    }

    /// Sends what `request` makes for a frame of so many bytes, until an answer comes that `fits`.
    ///
    /// Every attempt has the same tag, so the board obeys at most one.
    pub fn ask<'a>(
        &mut self,
        request: impl Fn(usize) -> Request<'a>,
        fits: impl Fn(&[u32]) -> bool,
    ) -> Result<Vec<u32>> {
        self.tag = self.tag.wrapping_add(1);
        let mut deadline = Instant::now() + TIMEOUT;
        let (mut received, mut silences, mut attempts) = (0, 0, 0);
        while Instant::now() < deadline {
            let request = request(self.size);
            let frame = self.frame(&request);
            let line_time = BYTE_TIME * frame.len() as u32;
            let doublings = (silences / self.bauds.len()).min(MOST_DOUBLINGS);
            let silence = (FIRST_SILENCE + line_time) * (1 << doublings);
            if self.bauds.len() > 1 {
                // An adapter that lacks a rate keeps the last one, which does no harm.
                let _ = self
                    .serial
                    .set_baud(self.bauds[attempts % self.bauds.len()]);
            }
            self.serial
                .send(&frame, silence)
                .map_err(|cause| self.gone(&cause))?;
            deadline += line_time * u32::from(attempts == 0);

            let received_before = received;
            while Instant::now() < deadline {
                let bytes = self
                    .serial
                    .receive(silence)
                    .map_err(|cause| self.gone(&cause))?;
                if bytes.is_empty() {
                    break;
                }
                let due = (4 * request.most_words).saturating_sub(received - received_before);
                deadline += ANSWER_BYTE_TIME
                    * (bytes.len().min(due) * usize::from(attempts < EXTENDING_ATTEMPTS)) as u32;
                received += bytes.len();
                if let Some(words) = self.answer_in(&bytes, &fits) {
                    self.bauds = vec![self.bauds[attempts % self.bauds.len()]];
                    self.was_answered = true;
                    if request.data.len().max(4 * words.len()) >= self.size / 2 && attempts == 0 {
                        self.size = (self.size + self.size / 4).min(LARGEST_FRAME);
                    }
                    return Ok(words);
                }
            }
            silences += usize::from(received == received_before);
            attempts += 1;
            self.size = (self.size / 2).max(SMALLEST_FRAME);
        }
        Err(self.unanswered(received))
    }

    fn frame(&self, request: &Request) -> Vec<u8> {
        let header = [self.tag, request.which << 4 | request.verb as u8];
        debug::frame(&[&header[..], &request.argument.to_le_bytes(), request.data].concat())
    }

    fn answer_in(&mut self, bytes: &[u8], fits: impl Fn(&[u32]) -> bool) -> Option<Vec<u32>> {
        let mut answer = None;
        for &byte in bytes {
            if byte != FLAG {
                self.since_flag.push(byte);
            } else if let Some(contents) = debug::contents(&std::mem::take(&mut self.since_flag))
                && let Some((&tag, words)) = contents.split_first()
                && let (words @ [_, ..], []) = words.as_chunks()
                && tag == self.tag
            {
                let words: Vec<_> = words.iter().copied().map(u32::from_le_bytes).collect();
                answer = answer.or(fits(&words).then_some(words));
            }
        }
        answer
    }

    fn gone(&self, cause: &io::Error) -> Error {
        Error::Board(format!(
            "{}: the device has gone; was it unplugged? ({cause})",
            self.device
        ))
    }

    fn unanswered(&self, received: usize) -> Error {
        let bauds: Vec<_> = self.bauds.iter().map(u32::to_string).collect();
        let bauds = bauds.join(" or ");
        let cause = match (self.was_answered, received) {
            (false, 0) => format!(
                "nothing answers at {bauds} baud; check that the board holds a bitstream from \
                 `ddic build`, and that a serial adapter's TX goes to the board's RX"
            ),
            (false, _) => format!(
                "the device sends data, but not as ddic's debug port does at {bauds} baud; is this the right device?"
            ),
            (true, 0) => "the board has stopped answering".to_owned(),
            (true, _) => "every answer arrives damaged; check the cable and its ground".to_owned(),
        };
        Error::Board(format!("{}: {cause}", self.device))
    }
}
