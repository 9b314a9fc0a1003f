use ddic_hdl::{Ddic, DdicLink, DdicTouch};

use crate::support::Desk;

/// The ports that the header lists, and those that the top module has.
fn ports(text: &str, top: &str) -> (Vec<String>, Vec<String>) {
    let listed = text.lines().filter_map(|line| {
        line.strip_prefix("// input")
            .or(line.strip_prefix("// output"))
    });
    let listed = listed.map(|rest| {
        rest.split_whitespace()
            .find(|word| !word.starts_with('['))
            .unwrap()
            .to_owned()
    });
    let declared = text
        .split_once(&format!("module {top}("))
        .unwrap()
        .1
        .split_once(')')
        .unwrap()
        .0;
    (
        listed.collect(),
        declared.split(',').map(str::to_owned).collect(),
    )
}

/// The core file must name the source and the top module that were written beside it.
fn check_core(core: &str, chip: &str, top: &str) {
    let lines: Vec<_> = core.lines().map(str::trim).collect();
    assert_eq!(lines[0], "CAPI=2:");
    for line in [
        format!("name: \"ddic:{chip}:{top}:{}\"", env!("CARGO_PKG_VERSION")),
        format!("files: [{top}.v]"),
        format!("toplevel: {top}"),
    ] {
        assert!(lines.contains(&line.as_str()), "no `{line}` in:\n{core}");
    }
}

#[test]
fn a_profiles_text_cannot_shape_the_core_file() {
    let desk = Desk::new();
    let generic = desk.run("panels generic").stdout;
    let write = |name: &str| {
        let text =
            generic
                .replacen("\"generic\"", name, 1)
                .replacen("Any size", "\\nscripts: $HOME", 1);
        desk.write("mine.toml", text);
        desk.run("verilog --block link --lanes 1 --panel mine.toml")
    };
    for name in [r#"'a"b'"#, "'a:b'", "'$HOME'", r#""a\nb""#] {
        let ran = write(name);
        assert!(ran.status == 2 && ran.stderr.contains("`name`"), "{name}");
    }
    assert_eq!(write("'-My_2'").status, 0);
    let core = desk.read("out/ddic_link.core");
    check_core(&core, "-My_2", "ddic_link");
    assert!(!core.contains("HOME"), "{core}");
}

#[test]
fn the_header_lists_every_port_and_no_tool_is_needed() {
    for (options, chip, top, has_second_port) in [
        ("", "jd9852", "ddic", false),
        ("--panel tftmd089030", "tftmd089030", "ddic", true),
        ("--block link --lanes 2", "generic", "ddic_link", false),
        (
            "--panel generic --bus spi4,8080-16,rgb",
            "generic",
            "ddic",
            false,
        ),
        ("--block touch", "st7102", "ddic_touch", false),
    ] {
        let desk = Desk::new();
        let ran = desk.run_with(&format!("verilog {options}"), |command| {
            command.env_clear();
        });
        assert_eq!(ran.status, 0, "{}", ran.stderr);
        check_core(&desk.read(&format!("out/{top}.core")), chip, top);
        let (listed, declared) = ports(&desk.read(&format!("out/{top}.v")), top);
        assert_eq!(listed, declared);
        assert!(listed.contains(&"core_clk".to_owned()) && !listed.concat().contains('$'));
        assert_eq!(listed.contains(&"b_hs_data".to_owned()), has_second_port);
        for port in ["bus_im", "spi_clk", "i80_db", "dpi_clk"] {
            assert_eq!(
                listed.contains(&port.to_owned()),
                options.contains("--bus"),
                "{port}"
            );
        }
    }
}

#[test]
fn the_port_reference_has_every_port_with_its_direction_and_width() {
    let page = include_str!("../../../docs/port-reference.md");
    for (top, ports) in [
        ("ddic", Ddic::PORTS),
        ("ddic_link", DdicLink::PORTS),
        ("ddic_touch", DdicTouch::PORTS),
    ] {
        let heading = format!("`{top}`\n");
        let section = page.split("\n## ").find(|it| it.starts_with(&heading));
        // A name with `$` is internal, and not among `PORTS`.
        let mut rows: Vec<_> = (section.unwrap().lines())
            .filter(|row| row.starts_with("| `") && !row.contains("$0` |"))
            .collect();
        for port in ports {
            let direction = if port.is_input { "in" } else { "out" };
            let start = format!("| `{}` | {direction} | {} |", port.name, port.width);
            let row = rows.iter().position(|row| row.starts_with(&start));
            rows.remove(row.unwrap_or_else(|| panic!("{top} lacks the row {start}")));
        }
        assert!(rows.is_empty(), "{top} has no such ports: {rows:#?}");
    }
}
