use ddic_formats::{self as read, Input};

use crate::support::*;

/// All that a file says, lines included.
fn meaning(content: &[u8]) -> String {
    let file = file(content);
    match read::open(file.path()).unwrap() {
        Input::Capture(it) => format!("{:?}", it.samples().unwrap().collect::<Vec<_>>()),
        other => format!("{other:?}"),
    }
}

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

fn gzipped(text: &str) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    std::io::Write::write_all(&mut encoder, text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|c| u8::try_from(c).unwrap()).collect()
}

#[test]
fn a_file_means_the_same_however_it_was_saved() {
    for fixture in FIXTURES.into_iter().chain(DRIVERS) {
        let marked = format!("\u{feff}{fixture}");
        let no_break = fixture.replace('\t', "\u{a0}").replace("  ", "\u{a0} ");
        let forms = [
            ("UTF-8 with a mark", marked.clone().into_bytes()),
            ("UTF-16LE with a mark", utf16(&marked, u16::to_le_bytes)),
            ("UTF-16BE with a mark", utf16(&marked, u16::to_be_bytes)),
            ("UTF-16LE", utf16(fixture, u16::to_le_bytes)),
            ("UTF-16BE", utf16(fixture, u16::to_be_bytes)),
            ("CR LF", fixture.replace('\n', "\r\n").into_bytes()),
            ("CR", fixture.replace('\n', "\r").into_bytes()),
            ("no last line end", fixture.trim_end().into()),
            ("DOS end mark", format!("{fixture}\x1a").into_bytes()),
            ("gzip", gzipped(fixture)),
            ("Latin-1 no-break spaces", latin1(&no_break)),
            ("UTF-8 no-break spaces", no_break.into_bytes()),
        ];
        let expected = meaning(fixture.as_bytes());
        for (form, content) in forms {
            assert_eq!(meaning(&content), expected, "{form}");
        }
    }
}

#[test]
fn a_terminal_s_colours_change_nothing_in_a_driver() {
    for driver in DRIVERS {
        let coloured = (driver.replace("0x", "\x1b[38;5;141m\x1b[K0x"))
            .replace('{', "\x1b[1m{\x1b(B\x1b[m")
            .replace('\n', "\x1b[0m\n");
        assert_eq!(meaning(coloured.as_bytes()), meaning(driver.as_bytes()));
    }
}

#[test]
fn gbk_and_latin_1_are_told_apart_line_by_line() {
    let content = b"# \xb8\xb4\xce\xbb\r\nwait\xa05\xb5s # caf\xe9\n# \xc3\xa9";
    let text = read::text(file(content).path()).unwrap();
    assert_eq!(text, "# 复位\nwait 5µs # café\n# é");
}

#[test]
fn what_is_no_input_is_refused_with_the_kinds_that_are() {
    assert_refused("Dear customer,\n", None, "VCD pin captures");
    assert_refused(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", None, "binary file; ddic");
    assert_refused("reset\nlp 05\0 11\n", 2, "a zero byte");
    assert_refused([0; 64], None, "binary file");
    assert_refused(b"\xff\xfe\0\0r\0\0\0", None, "UTF-32");
    assert_refused(vec![b'#'; (16 << 20) + 1], None, "16 MiB");

    let folder = tempfile::tempdir().unwrap();
    let error = read::open(folder.path()).unwrap_err();
    assert!(error.cause.contains("directory"), "{error}");
    let absent = folder.path().join("absent.toml");
    assert_eq!(read::text(&absent).unwrap_err().file, absent);
}
