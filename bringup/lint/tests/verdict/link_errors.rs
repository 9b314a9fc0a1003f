//! What the bytes of a damaged packet tell of its cause.

use ddic_lint::setup::Setup;

use crate::support::{Run, WAKE, expect};

/// The NT35590's datasheet gives this packet the checksum 63 A5.
const PIXELS: &str = "39 03 00 09 2c 23 12";

#[test]
fn a_fault_is_told_with_the_bytes_that_show_it() {
    for (bytes, phrase) in [
        (
            "29 01 00 06 01 1e 0e",
            "it has 0E1Eh, and should have 1E0Eh",
        ),
        ("29 01 00 06 01 ff ff", "Make the host calculate checksums"),
        // The check value of CRC-16/IBM-3740, for "123456789", is 29B1h.
        (
            "29 09 00 23 31 32 33 34 35 36 37 38 39 b1 29",
            "high bit first",
        ),
        ("15 35 01 1d", "it reads 15 35 01 1D"),
        ("15 35", "stops inside its header, after 15 35"),
        ("39 05 00 36 2a 00", "stops short of the 5 bytes"),
        (
            "39 05 00 36 01 0e 1e",
            "a word count of 5, but a payload of 1 byte",
        ),
    ] {
        for speed in ["lp", "hs"] {
            let said = expect(&format!("raw {speed} {bytes}"), "", &["error link-error:1"]);
            assert!(said.contains(phrase), "{said}");
        }
    }
}

#[test]
fn a_checksum_of_zero_passes_only_where_the_profile_says_so() {
    let unchecked = "raw lp 29 01 00 06 01 00 00";
    expect(unchecked, "", &["warning zero-checksum:1"]);
    expect(unchecked, "--panel jd9852", &["error link-error:1"]);
    let recognised = format!("lp 39 df 98 51 e9; {unchecked}");
    expect(&recognised, "", &["error link-error:2"]);
}

#[test]
fn pixels_count_as_sent_though_their_packet_is_damaged() {
    for end in ["ff ff", "63"] {
        let script = format!("{WAKE}; raw hs {PIXELS} {end}");
        let said = expect(&script, "", &["error link-error:4"]);
        assert!(said.contains("shows the pixels all the same"), "{said}");
        assert!(
            Setup::new(&Run::new(&script, "").options)
                .unwrap()
                .has_pixels()
        );
    }
}
