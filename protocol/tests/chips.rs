//! The built-in chips: their sources, how they are recognised, and the manual's page of them.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::Path;

use ddic_protocol::Profile;
use ddic_protocol::profile::{Bounds, Opcode, Register};

fn chip(name: &str) -> Profile {
    Profile::built_in(name).unwrap()
}

#[test]
fn every_chip_has_a_datasheet_or_two_drivers() {
    for chip in Profile::all_built_in().filter(|chip| !["generic", "bridge"].contains(&&*chip.name))
    {
        let sources = &chip.sources;
        let is_known = !sources.datasheets.is_empty() || sources.drivers.len() >= 2;
        assert!(is_known, "{}", chip.name);
    }
}

#[test]
fn a_name_mentions_its_own_chip_and_no_other() {
    for (text, expected) in [
        ("sitronix,st7789v", &["st7789"][..]),
        ("Panel_ST7796", &["st7796"]),
        ("Panel_ST77961", &[]),
        ("ILI9881C_SWITCH_PAGE", &["ili9881c"]),
        ("ili9881h_truly_720p", &[]),
        ("jadard,jd9365da-h3", &["jd9365"]),
        ("lcd_jd9365z_king", &[]),
        ("otm8009_init", &["otm8009a"]),
        ("qcom,mdss_dsi_hx8394f_720p_video", &["hx8394"]),
    ] {
        let named = Profile::all_built_in().filter(|chip| chip.is_named_in(text));
        let named: Vec<_> = named.map(|chip| chip.name.as_str()).collect();
        assert_eq!(named, expected, "{text}");
    }
}

#[test]
fn a_key_opens_its_own_chip_and_no_other() {
    let cases: [(&[&[u8]], &[&str]); 10] = [
        (&[&[0xb9, 0xff, 0x83, 0x94]], &["hx8394"]),
        (&[&[0xb9, 0xff, 0x83, 0x99]], &[]),
        (&[&[0xb9, 0xf1, 0x12, 0x83]], &["st7703"]),
        (&[&[0x60, 0x71, 0x21, 0xa2]], &["st7121"]),
        (&[&[0x11], &[0xff, 0x98, 0x81, 0x03]], &["ili9881c"]),
        (&[&[0xe1, 0x93], &[0xe2, 0x65], &[0xe3, 0xf8]], &["jd9365"]),
        (&[&[0xe1, 0x93], &[0xe2, 0x65]], &[]),
        (&[&[0xf0, 0xc3], &[0xf0, 0x96]], &["st7796"]),
        // Other chips of the same makers take these too.
        (&[&[0xfe], &[0xef]], &[]),
        (&[&[0xf0, 0x55, 0xaa, 0x52, 0x08, 0x01]], &[]),
    ];
    for (commands, expected) in cases {
        let opened = Profile::all_built_in().filter(|chip| chip.find_key(commands).is_some());
        let opened: Vec<_> = opened.map(|chip| chip.name.as_str()).collect();
        assert_eq!(opened, expected, "{commands:02x?}");
    }
}

/// The offsets that drivers of the 135x240 module use in its four rotations.
#[test]
fn a_module_s_window_moves_with_the_address_mode() {
    let mut module = chip("st7789");
    (module.panel.offset.column, module.panel.offset.row) = (52, 40);
    let origins = [0x00, 0x60, 0xc0, 0xa0];
    let origins = origins.map(|mode| module.window_origin("135x240".parse().unwrap(), mode));
    assert_eq!(origins, [[52, 40], [40, 53], [53, 40], [40, 52]]);
}

fn register(opcode: &Opcode, register: &Register) -> String {
    let Bounds { min, max, .. } = register.parameters;
    let length = match min.or(max) {
        None => String::new(),
        Some(count) if min == max => format!(" ({count})"),
        Some(_) => format!(" ({})", register.parameters),
    };
    let name = format!("`{:02X}` {}", opcode.0, register.name);
    name.trim_end().to_owned() + &length
}

fn section(chip: &Profile) -> String {
    let mut writes = BTreeMap::new();
    for (opcode, command) in &chip.commands {
        let count = Some(command.mask.len()).filter(|&count| count > 0);
        let count = count.map_or(String::new(), |count| format!(" ({count})"));
        writes.insert(opcode.0, format!("{}{count}", command.name));
    }
    if let Some(paging) = chip.paging() {
        let count = paging.number_index() + 1;
        writes.insert(paging.opcode(), format!("page select ({count})"));
    }
    let readable = chip.commands.iter().filter(|(_, it)| it.readable);
    let readable = readable.map(|(opcode, it)| (opcode, &it.name, it.mask.len()));
    let reads = (chip.reads.iter()).map(|(opcode, it)| (opcode, &it.name, it.length(chip)));
    let reads = readable
        .chain(reads)
        .map(|(opcode, name, length)| match length {
            0 => (opcode.0, name.clone()),
            _ => (opcode.0, format!("{name} ({length})")),
        });
    let listed = |items: BTreeMap<u8, String>| {
        let item = |(opcode, text)| format!("`{opcode:02X}` {text}");
        Vec::from_iter(items.into_iter().map(item)).join(", ")
    };
    let ports = Vec::from_iter(chip.buses().iter().map(|bus| format!("`{bus}`")));
    let mut rows = vec![
        ("Datasheet".to_owned(), chip.sources.datasheets.join("; ")),
        ("Drivers".into(), chip.sources.drivers.join("; ")),
        ("Ports".into(), ports.join(", ")),
        ("Usual port".into(), format!("`{}`", chip.usual_bus())),
        ("Writes".into(), listed(writes)),
        ("Reads".into(), listed(reads.collect())),
    ];
    for (page, registers) in chip.vendor.iter().flat_map(|vendor| &vendor.named) {
        let registers = Vec::from_iter(registers.iter().map(|(opcode, it)| register(opcode, it)));
        let title = format!("Vendor registers of page {:02X}h", page.0);
        rows.push((title, registers.join(", ")));
    }
    let mut text = format!("\n## `{}`\n\n{}.\n\n", chip.name, chip.description);
    for (title, row) in rows.iter().filter(|(_, row)| !row.is_empty()) {
        writeln!(text, "- **{title}:** {row}").unwrap();
    }
    text
}

#[test]
fn the_manual_s_page_of_chips_is_current() {
    let page = "# The built-in chips\n\n\
        Each chip has its sources, its ports and its commands here. A number in brackets is the \
        parameters of a write, or the bytes of a read; pixels are not counted. Any other opcode is \
        a vendor register, on a chip that has them. [Chips](../guides/chips.md) says how well each is known.\n\n\
        This page is generated from the profiles: `DDIC_UPDATE_DOCS=1 cargo test -p ddic-protocol`.\n"
        .to_owned()
        + &Profile::all_built_in().map(section).collect::<String>();
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/reference/chips.md");
    if std::env::var_os("DDIC_UPDATE_DOCS").is_some() {
        std::fs::write(&path, &page).unwrap();
    }
    assert!(
        std::fs::read_to_string(path).unwrap() == page,
        "run this test with DDIC_UPDATE_DOCS=1"
    );
}
