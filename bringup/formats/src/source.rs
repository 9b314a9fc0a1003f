//! Opens a user's file, and undoes the way that it was saved.

use std::borrow::Cow;
use std::fs::File;
use std::io::{Cursor, Read};
use std::path::Path;

use encoding_rs::{Encoding, GBK, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;

use super::fault::Fault;

const GZIP_MARK: &[u8] = b"\x1f\x8b\x08";
const ESCAPE: &str = "\x1b";
const HEAD_BYTES: u64 = 16 << 10;
const MAX_TEXT_MIB: usize = 16;

/// An open file whose first bytes have been looked at. It is read once, so a pipe works.
pub struct Source {
    head: Vec<u8>,
    rest: Box<dyn Read + Send>,
    is_repeatable: bool,
    utf16: Option<&'static Encoding>,
}

impl Source {
    pub fn open(path: &Path) -> Result<Self, Fault> {
        if path.is_dir() {
            return Err(Fault::whole("this is a directory, not a file"));
        }
        let file = File::open(path)?;
        let is_repeatable = file.metadata().is_ok_and(|about| about.is_file());
        let (mut head, mut rest): (_, Box<dyn Read + Send>) = (Vec::new(), Box::new(file));
        rest.by_ref().take(HEAD_BYTES).read_to_end(&mut head)?;
        if head.starts_with(GZIP_MARK) {
            let packed = Cursor::new(std::mem::take(&mut head)).chain(rest);
            rest = Box::new(MultiGzDecoder::new(packed));
            rest.by_ref().take(HEAD_BYTES).read_to_end(&mut head)?;
        }
        if head.starts_with(b"\xff\xfe\0\0") || head.starts_with(b"\0\0\xfe\xff") {
            return Err(Fault::whole("this is UTF-32 text; save it as UTF-8"));
        }
        let utf16 = match Encoding::for_bom(&head) {
            Some((encoding, mark_length)) => {
                head.drain(..mark_length);
                (encoding != UTF_8).then_some(encoding)
            }
            None => unmarked_utf16(&head),
        };
        Ok(Self {
            head,
            rest,
            is_repeatable,
            utf16,
        })
    }

    /// The start of the file, decoded well enough to tell its kind.
    pub fn preview(&self) -> Cow<'_, str> {
        let encoding = self.utf16.unwrap_or(UTF_8);
        encoding.decode_without_bom_handling(&self.head).0
    }

    pub fn head(&self) -> &[u8] {
        &self.head
    }

    /// The whole of a binary file.
    pub fn into_bytes(self) -> Result<Vec<u8>, Fault> {
        read_limited(Cursor::new(self.head).chain(self.rest))
    }

    pub fn is_binary(&self) -> bool {
        let preview = self.preview();
        let content = preview.trim_end_matches(is_padding);
        // A stray zero is damaged text, and is better reported with its line.
        content.matches('\0').count() > 2 || (content.is_empty() && preview.contains('\0'))
    }

    /// Whether the file can be opened again and give the same bytes.
    pub fn is_repeatable(&self) -> bool {
        self.is_repeatable
    }

    /// The whole file as a stream in which ASCII is ASCII.
    pub fn into_stream(self) -> Box<dyn Read + Send> {
        let bytes = Cursor::new(self.head).chain(self.rest);
        match self.utf16 {
            None => Box::new(bytes),
            utf16 => Box::new(DecodeReaderBytesBuilder::new().encoding(utf16).build(bytes)),
        }
    }

    pub fn into_text(self) -> Result<String, Fault> {
        if self.is_binary() {
            return Err(Fault::whole("this is a binary file, not text"));
        }
        let bytes = read_limited(self.into_stream())?;
        // Line by line, because text pasted from several files mixes encodings.
        let decoded: String = bytes
            .split_inclusive(|byte| matches!(byte, b'\n' | b'\r'))
            .map(decode_line)
            .collect();
        let text: String = without_colours(&decoded)
            .trim_end_matches(is_padding)
            // The first is what converting line ends twice leaves behind.
            .replace("\r\r\n", "\n")
            .replace("\r\n", "\n")
            .chars()
            .filter_map(plain)
            .collect();
        match text.lines().position(|line| line.contains('\0')) {
            Some(index) => Err(Fault::at(index + 1, "a zero byte, which text never has")),
            None => Ok(text),
        }
    }
}

fn read_limited(stream: impl Read) -> Result<Vec<u8>, Fault> {
    let (limit, mut bytes) = (MAX_TEXT_MIB << 20, Vec::new());
    if stream.take(limit as u64 + 1).read_to_end(&mut bytes)? > limit {
        return Err(Fault::whole(format!(
            "larger than {MAX_TEXT_MIB} MiB, the limit for any file but a capture"
        )));
    }
    Ok(bytes)
}

/// Mostly-ASCII text in UTF-16 has a zero in every other byte, and hardly any elsewhere.
fn unmarked_utf16(head: &[u8]) -> Option<&'static Encoding> {
    let zeros = |first| head.iter().skip(first).step_by(2).filter(|&&b| b == 0);
    let (even, odd) = (zeros(0).count(), zeros(1).count());
    let mostly = |these: usize, others: usize| these * 8 > head.len() && these > others * 8;
    if mostly(odd, even) {
        Some(UTF_16LE)
    } else {
        mostly(even, odd).then_some(UTF_16BE)
    }
}

fn decode_line(line: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = str::from_utf8(line) {
        return text.into();
    }
    // Everyday Chinese is pairs of high bytes. Taking any valid GBK would let a Latin-1 `µ` or
    // no-break space swallow the letter after it.
    let paired = line
        .split(|&byte| byte <= 0xa0)
        .all(|run| run.len() % 2 == 0);
    let encoding = if paired && !line.contains(&0xa0) {
        GBK
    } else {
        WINDOWS_1252
    };
    encoding.decode_without_bom_handling(line).0
}

/// Without the escapes that `bat`, `grep` and `git` colour their output with.
fn without_colours(text: &str) -> String {
    let mut pieces = text.split(ESCAPE);
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let colour = piece.strip_prefix('[').and_then(|rest| {
            rest.trim_start_matches(|c| matches!(c, '0'..='9' | ';' | ':'))
                .strip_prefix(['m', 'K'])
        });
        // `tput sgr0` also selects the usual character set.
        match colour.or(piece.strip_prefix("(B")) {
            Some(rest) => plain += rest,
            None => plain.extend([ESCAPE, piece]),
        }
    }
    plain
}

/// What DOS editors and block-wise transfers leave at the end of a file.
fn is_padding(c: char) -> bool {
    matches!(c, '\0' | '\x1a')
}

fn plain(c: char) -> Option<char> {
    match c {
        // The others are the line breaks of word processors and web pages.
        '\r' | '\n' | '\x0b' | '\u{85}' | '\u{2028}' | '\u{2029}' => Some('\n'),
        '\t' => Some('\t'),
        // Byte-order marks of joined files, and the zero-width marks of web pages.
        '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{2060}' => None,
        _ if c.is_whitespace() => Some(' '),
        _ => Some(c),
    }
}
