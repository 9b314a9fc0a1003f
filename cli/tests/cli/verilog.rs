use std::collections::HashSet;

use ddic_hdl::{Config, Ddic, DdicLink, DdicTouch};
use ddic_protocol::Profile;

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
    let module = text.split_once(&format!("module {top} (\n")).unwrap().1;
    let declared = module.split_once("\n);").unwrap().0.lines().map(|line| {
        let declaration = line.split([',', '/']).next().unwrap();
        declaration.split_whitespace().last().unwrap().to_owned()
    });
    let (mut listed, mut declared): (Vec<_>, Vec<_>) = (listed.collect(), declared.collect());
    listed.sort();
    declared.sort();
    (listed, declared)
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
        ("--block link --reset --name left", "generic", "left", false),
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
        assert_eq!(
            listed.contains(&"rst".to_owned()),
            options.contains("--reset")
        );
        for port in ["bus_im", "spi_clk", "i80_db", "dpi_clk"] {
            assert_eq!(
                listed.contains(&port.to_owned()),
                options.contains("--bus"),
                "{port}"
            );
        }
    }
}

fn modules(text: &str) -> Vec<&str> {
    let starts = text.lines().filter_map(|line| line.strip_prefix("module "));
    starts.filter_map(|rest| rest.split(' ').next()).collect()
}

#[test]
fn designs_with_different_names_share_no_module() {
    let desk = Desk::new();
    let mut all = HashSet::new();
    for (options, top) in [
        ("--size 8x4", "ddic"),
        ("--block link", "ddic_link"),
        ("--block touch", "ddic_touch"),
        ("--size 16x4 --name rear", "rear"),
    ] {
        assert_eq!(desk.run(&format!("verilog {options}")).status, 0);
        for module in modules(&desk.read(&format!("out/{top}.v"))) {
            assert!(
                module.starts_with(top) && all.insert(module.to_owned()),
                "{module}"
            );
        }
    }
}

#[test]
fn a_wrong_option_is_refused_and_nothing_is_written() {
    for (options, cause) in [
        ("--name ../up", "cannot name"),
        ("--name wire", "cannot name"),
        ("--name a$b", "cannot name"),
        ("--input-latency 57", "--input-latency"),
        ("--core-clock fast", "MHz"),
        ("--core-clock 40", "50 to 400 MHz"),
        ("--core-clock 60 --rate 500", "62.5 MHz"),
        ("--side-by-side", "one port"),
        ("--coordinate-bits 4", "to 16 bits"),
    ] {
        let desk = Desk::new();
        let ran = desk.run(&format!("verilog {options}"));
        assert!(
            ran.status == 2 && ran.stderr.contains(cause),
            "{options}: {}",
            ran.stderr
        );
        assert!(!desk.path("out").exists(), "{options}");
    }
}

#[test]
fn each_option_gives_the_hardware_of_its_field_in_config() {
    let desk = Desk::new();
    let options = "--size 8x4 --input-latency 14 --core-clock 24.5 --phy-clock 98 \
                   --coordinate-bits 10 --areas-on-core-clock --video-via-gram";
    let ran = desk.run(&format!("verilog {options}"));
    assert_eq!(ran.status, 0, "{}", ran.stderr);
    let mut config = Config::new(&Profile::built_in("jd9852").unwrap());
    (config.size, config.deserializer_latency) = ("8x4".parse().unwrap(), 2);
    (config.core_hz, config.phy_hz) = (24_500_000, Some(98_000_000));
    (config.coordinate_bits, config.areas_on_core_clock) = (10, true);
    config.video_via_gram = true;
    assert!(desk.read("out/ddic.v") == Ddic::verilog(&config).unwrap());
}

#[test]
fn the_constraints_have_each_clock_and_a_limit_on_each_crossing() {
    let desk = Desk::new();
    assert_eq!(desk.run("verilog --block link --rate 400").status, 0);
    let (sdc, xdc) = (
        desk.read("out/ddic_link.sdc"),
        desk.read("out/ddic_link.xdc"),
    );
    // 400 Mb/s is a byte every 20 ns, and the core clock for that rate is 100 MHz.
    for (clock, period) in [("core_clk", "10.000"), ("byte_clk", "20.000")] {
        let line =
            format!("create_clock -name {{{clock}}} -period {period} [get_ports {{{clock}}}]");
        assert!(sdc.contains(&line) && xdc.contains(&line), "{line}");
    }
    for (from, to) in [("core_clk", "byte_clk"), ("byte_clk", "core_clk")] {
        let line =
            format!("set_max_delay 10.000 -from [get_clocks {{{from}}}] -to [get_clocks {{{to}}}]");
        assert!(sdc.contains(&line), "{line}");
    }
    assert_eq!(xdc.matches("set_max_delay -datapath_only").count(), 2);
}

#[test]
fn the_port_reference_has_every_port_with_its_direction_and_width() {
    let page = include_str!("../../../docs/reference/ports.md");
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

#[test]
fn a_phy_has_the_other_end_of_each_of_ddic_s_pin_ports_and_constraints_for_each_pad() {
    let desk = Desk::new();
    assert_eq!(desk.run("verilog --size 8x4").status, 0);
    let chip = desk.read("out/ddic.v");
    for (options, constraints, lanes, trains) in [
        ("--family ecp5", "lpf", 4, true),
        (
            "--board butterstick --lanes 2 --input-delay 9",
            "lpf",
            2,
            false,
        ),
        ("--family ice40", "pcf", 1, false),
    ] {
        let ran = desk.run(&format!("verilog --block phy {options}"));
        assert_eq!(ran.status, 0, "{}", ran.stderr);
        let text = desk.read("out/ddic_phy.v");
        assert_eq!(text.contains("module ddic_phy_trainer"), trains);
        let mut modules = text.lines().filter(|line| line.starts_with("module "));
        assert_eq!(modules.find(|line| chip.contains(line)), None);
        let module = text.split_once("module ddic_phy (\n").unwrap().1;
        let declarations = module.split_once("\n);").unwrap().0.lines();
        let declarations =
            Vec::from_iter(declarations.map(|line| {
                Vec::from_iter(line.split([',', '/']).next().unwrap().split_whitespace())
            }));
        for name in "byte_clk clk_lp_p clk_lp_n lp_p lp_n hs_data contention clk_term hs_term \
                     lp_drive lp_out_p lp_out_n errors"
            .split(' ')
        {
            let port = Ddic::PORTS.iter().find(|port| port.name == name).unwrap();
            let range = format!("[{}:0]", port.width - 1);
            let mut expected = vec![if port.is_input { "output" } else { "input" }, "wire"];
            expected.extend((port.width > 1).then_some(range.as_str()));
            expected.push(name);
            assert!(declarations.contains(&expected), "{expected:?}");
        }

        let constraints = desk.read(&format!("out/ddic_phy.{constraints}"));
        let is_pad = |word: &&str| word.starts_with("pad_");
        let placed = HashSet::<_>::from_iter(constraints.split([' ', '"']).filter(is_pad));
        let pads = HashSet::from_iter(declarations.concat().into_iter().filter(is_pad));
        assert_eq!((pads.len(), &placed), (5 + 4 * lanes, &pads));
    }
}

#[test]
fn a_phy_that_cannot_work_is_refused() {
    let desk = Desk::new();
    for (options, cause) in [
        ("--block phy", "needs --family"),
        ("--family ecp5", "--family needs --block phy"),
        (
            "--block phy --family ice40 --lanes 2",
            "at most 1 data lane",
        ),
        ("--block phy --family ecp5 --rate 700", "rated for 624"),
        ("--block phy --family ecp5 --core-clock 20", "50 to 400 MHz"),
        ("--block phy --family ecp5 --input-delay 128", "127 steps"),
        ("--block phy --family ecp5 --reset", "--reset does not go"),
        ("--block phy --family ecp5 --name ../a", "cannot name"),
    ] {
        let ran = desk.run(&format!("verilog {options}"));
        assert!(
            ran.status == 2 && ran.stderr.contains(cause),
            "{}",
            ran.stderr
        );
        assert!(!desk.path("out").exists(), "{options}");
    }
}
