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

#[test]
fn the_header_lists_every_port_and_no_tool_is_needed() {
    for (options, top, has_second_port) in [
        ("", "ddic", false),
        ("--panel tftmd089030", "ddic", true),
        ("--block link --lanes 2", "ddic_link", false),
        ("--panel generic --bus spi4,8080-16,rgb", "ddic", false),
        ("--block touch", "ddic_touch", false),
    ] {
        let desk = Desk::new();
        let ran = desk.run_with(&format!("verilog {options}"), |command| {
            command.env_clear();
        });
        assert_eq!(ran.status, 0, "{}", ran.stderr);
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
