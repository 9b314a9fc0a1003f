//! `ddic verilog --block rx`, and its pages of the manual.

use std::path::Path;
use std::process::Command;

use ddic_rx::{ComponentOrder, DdicRx, Register, RxConfig, VerilogOptions};

use crate::support::Desk;

#[test]
fn each_option_gives_the_hardware_of_its_field() {
    let desk = Desk::new();
    let options = "--lanes 3 --pixels 4 --order rbg --fifo-depth 512 --size 20x10 --core-clock 40 \
                   --phy-clock 80 --input-latency 8 --with packets --name camera";
    let ran = desk.run(&format!("verilog --block rx {options}"));
    assert_eq!(ran.status, 0, "{}", ran.stderr);
    let (mut config, mut options) = (RxConfig::new(3), VerilogOptions::default());
    (config.pixels_per_beat, config.order) = (4, ComponentOrder::Rbg);
    (config.fifo_pixels, config.window) = (512, "20x10".parse().unwrap());
    (config.core_hz, config.phy_hz) = (40_000_000, Some(80_000_000));
    (config.deserializer_latency, config.packets) = (1, true);
    options.name = Some("camera".to_owned());
    assert!(desk.read("out/camera.v") == DdicRx::sources(&config, &options).unwrap().verilog);
    assert!(!desk.path("out/camera.h").exists());
}

#[test]
fn a_plain_receiver_has_just_the_inputs_that_were_promised() {
    let desk = Desk::new();
    assert_eq!(desk.run("verilog --block rx --pixels 2").status, 0);
    let text = desk.read("out/ddic_rx.v");
    let ports = text.split_once("module ddic_rx (\n").unwrap().1;
    let ports = ports.split_once("\n);").unwrap().0;
    let inputs = ports
        .lines()
        .filter(|line| line.trim().starts_with("input"));
    let names = inputs.map(|line| {
        line.split([',', '/'])
            .next()
            .unwrap()
            .split_whitespace()
            .last()
    });
    assert_eq!(
        Vec::from_iter(names.flatten()).join(" "),
        "core_clk byte_clk clk_lp_p clk_lp_n lp_p lp_n hs_data contention aclk m_axis_video_tready rst"
    );
    assert!(
        ports.contains("[47:0] m_axis_video_tdata") && ports.contains("[5:0] m_axis_video_tkeep")
    );
}

#[test]
fn a_wrong_option_is_refused_and_nothing_is_written() {
    for (options, cause) in [
        ("--block rx --pixels 3", "1, 2 or 4 pixels, not 3"),
        ("--block rx --fifo-depth 1000", "power of two"),
        ("--block rx --panel st7102", "no --panel"),
        ("--block rx --phy ppi --input-latency 8", "no input latency"),
        ("--block rx --core-clock 60 --rate 500", "62.5 MHz"),
        ("--block rx --with dma", "registers"),
        ("--pixels 2", "--pixels needs --block rx"),
        (
            "--block link --core-clock 50 --phy-clock 100",
            "--phy-clock",
        ),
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
fn the_c_header_compiles_under_the_module_s_name() {
    let desk = Desk::new();
    assert_eq!(
        desk.run("verilog --block rx --lanes 1 --with registers --name dsi0")
            .status,
        0
    );
    let check = "DSI0_WIDTH == 0x28 && DSI0_IRQ_CHECKSUM == 0x400 && DSI0_COUNT_OVERFLOW == 0xc0";
    desk.write(
        "use.c",
        format!("#include \"out/dsi0.h\"\n_Static_assert({check}, \"\");\n"),
    );
    let mut compiler = Command::new("cc");
    compiler.args(["-Wall", "-Werror", "-fsyntax-only", "use.c"]);
    ddic_tools::run(compiler.current_dir(desk.path(""))).unwrap_or_else(|error| panic!("{error}"));
}

fn page_of_ports() -> String {
    let mut page = "# The receiver's ports and registers\n\n\
        This page lists the ports and registers of `ddic_rx`, and [How the receiver \
        behaves](receiver.md) explains them. It is generated from `hdl/rx` by \
        `DDIC_UPDATE_DOCS=1 cargo test -p ddic page_of_ports`.\n\n\
        ## Ports\n\n\
        Besides the ports in this table, every build has the input `rst`. It is active high, \
        may come from any clock, and resets everything.\n\n\
        The AXI ports are on `aclk`. Any other input may come from any clock, unless its row \
        names one. A port with nothing under *Comes with* is in every build. The row of a \
        `ppi_` port gives its signal's name in D-PHY's PHY-Protocol Interface. The video's \
        `tdata` and `tkeep` are shown at their widths for four pixels a beat.\n\n\
        | Port | Direction | Bits | Comes with | Meaning |\n|---|---|---|---|---|\n"
        .to_owned();
    type Choice = fn(&mut RxConfig);
    let options: [(&str, Choice); 4] = [
        ("`--phy ppi`", |config| config.ppi = true),
        ("`--phy-clock`", |config| config.phy_hz = Some(1)),
        ("`--with packets`", |config| config.packets = true),
        ("`--with registers`", |config| config.registers = true),
    ];
    for port in DdicRx::PORTS {
        let is_plain = port.exists_in(&RxConfig::new(4));
        let changes_it = options.iter().find(|(_, choose)| {
            let mut config = RxConfig::new(4);
            choose(&mut config);
            port.exists_in(&config) != is_plain
        });
        let condition = match changes_it {
            Some((option, _)) if is_plain => format!("No {option}"),
            Some((option, _)) => option.to_string(),
            None => String::new(),
        };
        let direction = if port.is_input { "in" } else { "out" };
        let (name, width) = (port.name, port.width);
        // The meanings are written for the header of the Verilog file.
        let in_header = "the frequency in the file's header";
        let meaning = port.meaning.replace("the frequency above", in_header);
        page += &format!("| `{name}` | {direction} | {width} | {condition} | {meaning} |\n");
    }
    page += "\n## Registers\n\n\
        `--with registers` adds these. Each has 32 bits, and its offset is in bytes.\n\n\
        | Offset | Name | Access | Meaning |\n|---|---|---|---|\n";
    for Register {
        offset,
        name,
        access,
        meaning,
        ..
    } in Register::all()
    {
        page += &format!("| {offset:#04x} | `{name}` | {access} | {meaning} |\n");
    }
    page
}

#[test]
fn the_manual_s_page_of_ports_is_current() {
    let page = "../docs/reference/receiver-ports.md";
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(page);
    if std::env::var_os("DDIC_UPDATE_DOCS").is_some() {
        std::fs::write(&path, page_of_ports()).unwrap();
    }
    assert!(
        std::fs::read_to_string(path).unwrap() == page_of_ports(),
        "run this test with DDIC_UPDATE_DOCS=1"
    );
}
