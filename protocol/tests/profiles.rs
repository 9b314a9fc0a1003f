//! The profile format.

use std::path::Path;

use ddic_protocol::Profile;
use ddic_protocol::profile::BUILT_IN;

fn text_of(name: &str) -> &'static str {
    BUILT_IN.iter().find(|(known, _)| *known == name).unwrap().1
}

#[test]
fn every_built_in_profile_is_valid_and_has_its_own_name() {
    for (name, text) in BUILT_IN {
        assert_eq!(Profile::parse(Path::new(name), text).unwrap().name, *name);
    }
}

#[test]
fn a_mistake_is_refused_with_its_line_and_cause() {
    let cases = [
        (
            "jd9852",
            "format = 1",
            "format = 2\nnovelty = true",
            "this version of ddic reads 1",
        ),
        (
            "jd9852",
            "name = \"jd9852\"",
            "name = \"a\\n`endif\"",
            "letters, digits",
        ),
        (
            "jd9852",
            "\nsize = \"240x320\"",
            "\nsize = \"240 by 320\"",
            "such as 240x320",
        ),
        (
            "jd9852",
            "\nsize = \"240x320\"",
            "\nsize = \"241x320\"",
            "larger than `max_size`",
        ),
        (
            "jd9852",
            "channel_bits = 6",
            "channel_bits = 7",
            "4, 6 or 8",
        ),
        (
            "jd9852",
            "refresh_hz = 60",
            "refresh = 60",
            "unknown field `refresh`",
        ),
        ("jd9852", "sync = 10", "sync = 0", "1 to 1024"),
        (
            "st7102",
            "i2c_address = 0x55",
            "i2c_address = 0xaa",
            "8 to 119",
        ),
        ("jd9852", "max_lanes = 1", "max_lanes = 5", "1 to 4"),
        (
            "jd9852",
            "port = \"spi3-dual\"",
            "port = \"spi5\"",
            "unknown variant `spi5`",
        ),
        ("jd9852", "im = 0b1_0101", "im = 0b0101", "listed twice"),
        ("jd9852", "im = 0b1_0101", "im = 32", "over five bits"),
        (
            "jd9852",
            "port = \"spi3-dual\"",
            "port = \"i2c\"",
            "carries no pixels",
        ),
        ("jd9852", "write_ns = 16", "write_ns = 15", "16 to 50000"),
        (
            "jd9165",
            "i2c_address = 0x68",
            "i2c_address = 0xd0",
            "8 to 119",
        ),
        (
            "st7102",
            "port = \"spi4\", video = \"rgb\"",
            "port = \"spi4\"",
            "`[memory]`",
        ),
        (
            "nt35590",
            "hv_mode = 0x40",
            "hv_mode = 0x80",
            "one bit of the register's mask",
        ),
        (
            "jd9852",
            "max_mbps = 550",
            "max_mbps = \"fast\"",
            "invalid type",
        ),
        (
            "jd9852",
            "\"command\", \"burst\"",
            "\"burst\"",
            "`[memory]`",
        ),
        (
            "jd9852",
            "page_select = 0xde",
            "page_select = 0x36",
            "also listed",
        ),
        (
            "jd9852",
            "[[0xdf, 0x98, 0x51, 0xe9]]",
            "[[]]",
            "up to 7 parameters",
        ),
        (
            "jd9165",
            "page_select = 0x30",
            "page_select = 0x30\npaging.prefix = [0xff]",
            "together with",
        ),
        (
            "jd9165",
            "page_select = 0x30",
            "paging.prefix = []",
            "an opcode and up to 7",
        ),
        (
            "jd9165",
            "page_select = 0x30",
            "paging.prefix = [0x36, 0x01]",
            "also listed",
        ),
        (
            "jd9165",
            "page_select = 0x30",
            "paging = { prefix = [0xff, 0x98], parameter = 0 }",
            "must be 1 to 15",
        ),
        (
            "jd9165",
            "page_select = 0x30",
            "paging = { prefix = [0xff], home = [] }",
            "at least one page",
        ),
        (
            "jd9165",
            "page_select = 0x30",
            "paging = { prefix = [0xff], banks = [0] }",
            "also in `home`",
        ),
        (
            "jd9165",
            "page_select = 0x30",
            "paging = { prefix = [0xff], banks = 1 }",
            "a list of page numbers",
        ),
        (
            "jd9852",
            "refresh_hz = { min = 50",
            "refresh_hz = { min = 71",
            "above its `max`",
        ),
        (
            "jd9852",
            "after = \"reset\", ms",
            "after = \"boot\", ms",
            "or `reset`",
        ),
        (
            "jd9852",
            "waits = [",
            "waits = [{ after = \"4f\", ms = 1 },",
            "`[commands]` lacks",
        ),
        (
            "jd9852",
            "restrictions = [",
            "restrictions = [{ opcodes = [0x4f], not_in = \"awake\" },",
            "`[commands]` and `[reads]` lack",
        ),
        (
            "jd9852",
            "restrictions = [",
            "restrictions = [{ opcodes = [0x01] },",
            "one of `not_in`",
        ),
        (
            "jd9852",
            "fewest_parameters = 0",
            "fewest_parameters = 2",
            "to lie between",
        ),
        ("jd9852", "38 = {", "0x38 = {", "two hex digits"),
        (
            "jd9852",
            "mask = [0x77], reset = [0x06]",
            "mask = [0x77], reset = [0x86]",
            "outside its `mask`",
        ),
        (
            "jd9852",
            "\"CASET\", mask = [0xff, 0xff, ",
            "\"CASET\", mask = [",
            "4 byte(s)",
        ),
        (
            "jd9852",
            "register = 0x55",
            "register = 0x57",
            "not a command with parameters",
        ),
        (
            "jd9852",
            "\"RDID1\", value = [0x98]",
            "\"RDID1\"",
            "1 to 64 bytes",
        ),
        ("st7102", "[1, 2, 3, 0]", "[1, 2, 3, 3]", "once in each row"),
        (
            "st7102",
            "opcode = 0xf9, mask = 0x03",
            "opcode = 0xf9, mask = 0x07",
            "1 to 2 bits",
        ),
        (
            "st7102",
            "opcode = 0x4f",
            "page = 2, opcode = 0x4f",
            "neither",
        ),
        (
            "st7102",
            "opcode = 0x4f",
            "parameter = 1, opcode = 0x4f",
            "first parameter",
        ),
        ("jd9852", "[5_100_000]", "[]", "one frequency"),
        (
            "jd9852",
            "[5_100_000]",
            "[5_100_000, 200_000]",
            "`clock_select`",
        ),
        ("jd9852", "[5_100_000]", "[20_000]", "100000 to 50000000"),
        ("nt35590", "steps = 256", "steps = 1024", "255 to 256"),
        (
            "nt35590",
            "0x09, mask = 0x03",
            "0x09, mask = 0x07",
            "1 to 2 bits",
        ),
        ("jd9852", "2.5, 1.0]", "2.5, nan]", "0.5 to 4"),
        (
            "st7102",
            "0x55, mask = 0xf0",
            "0x55, mask = 0xf8",
            "1 to 4 bits",
        ),
        ("tftmd089030", "1, 2, 3, 3]", "1, 2, 3, 4]", "0 to 3"),
        ("st7102", "0x62, 0x63]", "0x62, 0x51]", "vendor registers"),
    ];
    for (name, right, wrong, cause) in cases {
        let text = text_of(name);
        let offset = text.find(right).expect(right) + usize::from(right.starts_with('\n'));
        let error =
            Profile::parse(Path::new("mine.toml"), &text.replacen(right, wrong, 1)).unwrap_err();
        assert_eq!(
            error.line,
            Some(text[..offset].matches('\n').count() + 1),
            "{error}"
        );
        assert!(
            error.to_string().starts_with("mine.toml:") && error.cause.contains(cause),
            "{error}"
        );
    }
}
